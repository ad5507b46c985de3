//! Each error and warning, with a program that has it and one that has not. The expectations are model-derived from
//! what BASCOM 5.30a says of such programs.

use mundart_basc::{Compilation, Compile};

fn codes(source: &str, switches: &str) -> Vec<&'static str> {
    let switches = Compile::parse(&format!("=P{switches}")).unwrap().switches;
    let mut read = |name: &str| match name {
        "P" => Ok(source.replace(" | ", "\n").into_bytes()),
        "PART" => Ok(b"15 REM".to_vec()),
        _ => Err(std::io::ErrorKind::NotFound.into()),
    };
    Compilation::new("P", switches, &mut read).unwrap().findings.iter().map(|it| it.code.letters()).collect()
}

#[test]
fn each_fault_has_its_code() {
    let nested = |depth| format!("10 A={}1{}", "(".repeat(depth), ")".repeat(depth));
    let long = |length| format!("10 REM {}", "X".repeat(length));
    for (code, faulty, sound) in [
        ("SN", "10 PRINT 1+*2", "10 PRINT 1+2"),
        ("SN", "10 CHAIN \"A\",20", "10 CHAIN \"A\""),
        ("SN", "10 RUN \"A\",R", "10 RUN \"A\""),
        ("OM", "10 DIM A(9999,9999)", "10 DIM A(99,9)"),
        ("SQ", "20 END | 10 END", "10 END | 20 END"),
        ("TM", "10 A=\"X\"", "10 DEFSTR A:A=\"X\""),
        ("TC", &nested(40), &nested(20)),
        ("BS", "10 DIM A(N)", "10 DIM A(5)"),
        ("BS", "10 DIM A(5):A(1,1)=0", "10 DIM A(5,5):A(1,1)=0"),
        ("LL", &long(260), &long(200)),
        ("UC", "10 LIST", "10 CLEAR"),
        ("UC", "10 LOAD \"A\",R", "10 SYSTEM"),
        ("OV", "10 A=1E39", "10 A=1E38"),
        ("OV", "10 A=1E30*1E30", "10 A=1E30*1E-30"),
        ("OV", "10 A=32767+1", "10 A=32767+1!"),
        ("OV", "10 A%=32767+1!", "10 A%=32766+1!"),
        ("OV", "10 A=40000 AND 1", "10 A=30000 AND 1"),
        ("/0", "10 A=B/0", "10 A=0/B"),
        ("DD", "10 DIM A(1):DIM A(1)", "10 DIM A(1):DIM B(1)"),
        ("FN", "10 FOR I=1 TO 2", "10 FOR I=1 TO 2:NEXT"),
        ("FN", "10 FOR I=1 TO 2:NEXT J", "10 FOR I=1 TO 2:NEXT I"),
        ("FD", "10 DEF FNA=1:DEF FNA=2", "10 DEF FNA=1:DEF FNB=2"),
        ("UF", "10 B=FNA | 20 DEF FNA=1", "10 DEF FNA=1 | 20 B=FNA"),
        ("WE", "10 WEND", "10 WHILE 0:WEND"),
        ("ND", "10 A(1)=2", "10 DIM A(1):A(1)=2"),
        ("SI", "10 DIM A(1):ERASE A", "10 TROFF"),
        ("CO", "10 PRINT:COMMON A", "10 COMMON A:PRINT"),
        ("IN", "10 %INCLUDE NONE", "10 %INCLUDE PART"),
        ("UL", "10 GOTO 20", "10 GOTO 10"),
    ] {
        assert_eq!((codes(faulty, ""), codes(sound, "")), (vec![code], vec![]), "{faulty}");
    }
}

#[test]
fn switches_allow_what_is_a_fault_without_them() {
    for (code, source, without, with) in [
        ("/E", "10 ON ERROR GOTO 10", "", "/E"),
        ("/X", "10 ON ERROR GOTO 10:RESUME NEXT", "/E", "/X"),
        ("SI", "10 TRON", "", "/D"),
        ("SN", "PRINT", "", "/C"),
        ("SQ", "20 END | 10 END", "", "/C"),
    ] {
        assert_eq!((codes(source, without), codes(source, with)), (vec![code], vec![]), "{source}");
    }
}
