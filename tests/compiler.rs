//! `basc` and `link`: the command lines of the manual's 12.3 and 12.4, and what a linked program does.

mod support;

use support::{Sandbox, finish};

const PROGRAM: &str = "10 DEFINT I\n20 %INCLUDE PR.BAS\n40 FOR I=1 TO 2:PRINT I;:NEXT\n";
const PRINTED: &str = "hello 1  2 \n";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for folder in ["", "b/"] {
        sandbox.write(&format!("{folder}TEST.BAS"), PROGRAM);
    }
    sandbox.write("PR.BAS", "30 PRINT \"hello\";\n");
    sandbox
}

fn succeed(sandbox: &Sandbox, arguments: &str) -> String {
    let ran = sandbox.mundart(arguments, "");
    assert_eq!(ran.status, Some(0), "{arguments}: {ran:?}");
    ran.out
}

fn compiled(source: &str, switches: &str) -> (Option<i32>, String) {
    let sandbox = Sandbox::with_program(source);
    succeed(&sandbox, &format!("basc P=P{switches}"));
    let ran = sandbox.mundart("link P/G", "");
    (ran.status, ran.out)
}

#[test]
fn an_object_file_and_a_listing_file() {
    let sandbox = sandbox();
    assert_eq!(succeed(&sandbox, "basc TEST,PROT=TEST/Z"), "\n00000 Fatal Error(s)\n");
    let listing = support::latin1(&sandbox.read("PROT.PRN"));
    assert!(listing.contains("30 PRINT \"hello\"") && listing.contains("\t** "), "{listing}");
    succeed(&sandbox, "basc test,prot=test/n");
    assert!(!support::latin1(&sandbox.read("PROT.PRN")).contains("**"));
    assert!(sandbox.read("TEST.REL").starts_with(b"MUNDART OBJECT 1\r\n"));
}

#[test]
fn no_listing_or_no_object_file() {
    let sandbox = sandbox();
    succeed(&sandbox, "basc ,=TEST");
    assert!(!sandbox.path("TEST.REL").exists());
    succeed(&sandbox, "basc TEST=TEST/Z");
    assert!(sandbox.path("TEST.REL").exists() && !sandbox.path("TEST.PRN").exists());
}

#[test]
fn a_listing_on_the_console_or_the_printer() {
    let sandbox = sandbox();
    std::fs::remove_file(sandbox.path("TEST.BAS")).unwrap();
    assert!(succeed(&sandbox, "basc TEST,TTY:=B:TEST/Z/X/D --drive B=b").contains("10 DEFINT I"));
    assert!(!succeed(&sandbox, "basc TEST,LST:=B:TEST/Z/S --drive B=b --printer paper").contains("DEFINT"));
    assert!(support::latin1(&sandbox.read("paper")).contains("10 DEFINT I"));
}

#[test]
fn link_and_go() {
    let sandbox = sandbox();
    succeed(&sandbox, "basc PRGQ=TEST");
    assert_eq!(succeed(&sandbox, "link PRG/N, PRGQ/G"), PRINTED);
    assert_eq!(finish(sandbox.command(sandbox.path("PRG"), &[]), b"").out, PRINTED);
}

#[test]
fn call_reaches_a_routine_in_a_library() {
    let sandbox = Sandbox::new();
    sandbox.write("TEST.BAS", "10 DIM A(2):A(1)=1.5:A(2)=2:T$=\"abc\"\n20 CALL SUM(A(1),S#,T$):PRINT S#;T$");
    let routine = "#[repr(C)] pub struct Text(u8, *mut u8);
        #[no_mangle] pub unsafe extern \"C\" fn sum(a: *const f32, s: *mut f64, t: *const Text) {
            *s = (*a + *a.add(1)).into();
            *(*t).1 = b'0' + (*t).0;
        }";
    sandbox.write("up.rs", routine);
    let built = finish(sandbox.command("rustc", &["--crate-type=cdylib", "up.rs", "-o", "UP.so"]), b"");
    assert_eq!(built.status, Some(0), "{built:?}");
    succeed(&sandbox, "basc TEST=TEST");

    let ran = sandbox.mundart("link TEST,PROG/N/E", "");
    assert!(ran.status == Some(1) && ran.err.contains("undefined global SUM") && !sandbox.path("PROG").exists());
    succeed(&sandbox, "link TEST, UP, PROG/N/E");
    std::fs::remove_file(sandbox.path("UP.so")).unwrap();
    assert_eq!(finish(sandbox.command(sandbox.path("PROG"), &[]), b"").out, " 3.5 3bc\n\n");
}

#[test]
fn chain_goes_on_in_another_linked_program() {
    let sandbox = Sandbox::with_program("10 COMMON A\n20 A=7:B=8:CHAIN \"NEXT\"");
    sandbox.write("NEXT.BAS", "10 COMMON A\n20 PRINT A;B");
    ["basc =P", "basc =NEXT", "link NEXT/E"].iter().for_each(|line| drop(succeed(&sandbox, line)));
    std::fs::remove_file(sandbox.path("NEXT.BAS")).unwrap();
    assert_eq!(succeed(&sandbox, "link P/G"), " 7  0 \n\n");
}

#[test]
fn common_goes_by_position_unless_the_lists_differ() {
    let chained = |next: &str| {
        let first = "10 DEFINT I:DIM V(2),W(1):COMMON A,B,I,V(),T$\n20 A=1:B=2:I=3:V(2)=4:T$=\"five\":CHAIN \"NEXT\"";
        let sandbox = Sandbox::with_program(first);
        sandbox.write("NEXT.BAS", next);
        ["basc =P", "basc =NEXT", "link NEXT/E"].iter().for_each(|line| drop(succeed(&sandbox, line)));
        succeed(&sandbox, "link P/G")
    };
    let renamed = "10 DIM W(2),V(5):COMMON B,A,N%,W(),U$\n20 PRINT A;B;N%;W(2);V(2);U$;T$";
    assert_eq!(chained(renamed), " 2  1  3  4  0 five\n\n");
    assert_eq!(chained("10 COMMON T$,B\n20 PRINT T$;B"), "five 2 \n\n");
}

#[test]
fn records_can_be_long() {
    let source = "10 OPEN \"R\",9,\"R\",600:FIELD 9,250 AS A$,250 AS B$,100 AS C$:LSET C$=\"end\":PUT 9,2\n\
                  20 OPEN \"R\",1,\"S\",300:LSET C$=\"\":GET 9,2:PRINT LEFT$(C$,4)";
    assert_eq!(compiled(source, ""), (Some(0), "end \n\n".into()));
}

#[test]
fn an_object_that_would_no_longer_compile_still_links() {
    let sandbox = Sandbox::new();
    sandbox.write("OLD.REL", "MUNDART OBJECT 1\r\n10 DIM A(2.6):PRINT 24*60*60\r\n");
    assert_eq!(succeed(&sandbox, "link OLD/G"), " 20864 \n\n");
}

#[test]
fn the_compiled_language_differs_from_the_interpreted_one() {
    let source = "10 GOTO 30\n20 DEFINT A:DIM B(20)\n30 A=1.6:B(20)=1:FOR D#=1 TO 2:NEXT:PRINT A;FRE(0);D#";
    assert_eq!(compiled(source, ""), (Some(0), " 2  0  3 \n\n".into()));
    assert_eq!(compiled("PRINT 1:GOTO 5\n9 END\n5 PRINT 2", "/C").1, " 1 \n 2 \n\n");
    assert_eq!(compiled("10 A%=32767:A%=A%+1:PRINT A%", "").1, "-32768 \n\n");
    assert_eq!(compiled("10 A%=32767:A%=A%+1:PRINT A%", "/D"), (Some(1), "\nOverflow at line 10\n".into()));
    assert_eq!(compiled("10 TRON\n20 PRINT", "/D").1, "[20]\n\n");
    assert_eq!(compiled("10 RETURN", "").1, "\nRETURN without GOSUB at line 10\n");
}

#[test]
fn a_faulty_source_or_command_line_writes_nothing() {
    let sandbox = Sandbox::with_program("10 PRINT 1+*2\n20 GOTO 50");
    let ran = sandbox.mundart("basc P=P", "");
    let shown = "         1\t10 PRINT 1+*2\n\t\t           ^ SN\nLine 00050 is undefined\n\n00002 Fatal Error(s)\n";
    assert_eq!((ran.status, ran.out.as_str()), (Some(1), shown));
    assert!(!sandbox.path("P.REL").exists());
    for line in ["basc P=P/Q", "basc P=", "basc P=NONE", "basc ,P.BAS=P", "link P.BAS/E", "link NONE/E", "link /E"] {
        assert_eq!(sandbox.mundart(line, "").status, Some(2), "{line}");
    }
    assert!(sandbox.read("P.BAS").starts_with(b"10 PRINT"));
}

/// It needs a C compiler, as linking object files does.
#[cfg(unix)]
#[test]
fn only_the_routines_that_were_linked_are_found() {
    let sandbox = Sandbox::with_program("10 CALL UP(N%):CALL RANDOM(N%):PRINT N%");
    sandbox.write("up.c", "int puts(const char *); void up(short *n) { *n = *n ? puts(\"\") : 1; }");
    sandbox.write("own.c", "void random(short *n) { *n += 10; }");
    let made =
        finish(sandbox.command("sh", &["-c", "cc -shared -fPIC up.c -o UP.so && cc -w -fPIC -c own.c -o OWN.o"]), b"");
    assert_eq!(made.status, Some(0), "{made:?}");
    succeed(&sandbox, "basc P=P");
    let ran = sandbox.mundart("link P,UP/G", "");
    assert!(ran.status == Some(1) && ran.err.contains("undefined global RANDOM"), "{ran:?}");
    let mut link = sandbox.command(support::MUNDART, &["link", "P,UP,OWN/G"]);
    link.env("CC", "cc -O1 '-DA=1 2'");
    assert_eq!(finish(link, b"").out.trim(), "11");
}
