//! What users have stored with each release still opens. The files in `stored` were written by that release, and never
//! change. `LINKED` is the end of a linked program, from its payload on.

mod support;

use support::Sandbox;

fn of_release(version: &str) -> Sandbox {
    let (sandbox, folder) = (Sandbox::new(), format!("{}/tests/stored/{version}", env!("CARGO_MANIFEST_DIR")));
    for file in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), sandbox.path(file.file_name())).unwrap();
    }
    sandbox
}

fn shown(sandbox: &Sandbox, arguments: &str, keys: &str) -> String {
    String::from_utf8(sandbox.mundart(arguments, keys).out.chars().map(|it| it as u8).collect()).unwrap()
}

#[test]
fn programs_and_tapes() {
    let sandbox = of_release("0.1.0");
    for name in ["TEXT", "TOKENS", "SECRET"] {
        assert_eq!(shown(&sandbox, &format!("{name}.BAS"), ""), "Größe 5  1.5  2 \n");
        assert!(shown(&sandbox, "-q", &format!("RUN \"{name}\"\n")).contains("Größe 5  1.5  2 \n"));
    }
    assert!(shown(&sandbox, "-q -d tdl", "LOAD T\nRUN\n").contains("\nTAPE\n"));
    assert!(shown(&sandbox, "-q -d pc100", "LOAD\nTC\n1\nRUN\n").contains("\nCASSETTE\n"));
}

#[test]
fn data_files_and_the_common_area() {
    let sandbox = of_release("0.1.0");
    sandbox.write("P.BAS", "10 OPEN \"I\",1,\"ITEMS.DAT\":INPUT#1,A$,N:OPEN \"R\",2,\"RECORDS.DAT\",8:FIELD 2,8 AS F$:GET 2,2\n20 PRINT A$;N;CVD(F$)");
    assert_eq!(shown(&sandbox, "P.BAS", ""), "ä,b 1.25  1.5 \n");
    sandbox.write("P.BAS", "10 COMMON a,b$\n20 DISP b$;a\n30 END");
    assert_eq!(shown(&sandbox, "-d eumel P.BAS", "").replace(' ', "").trim(), "x1.5");
}

#[test]
fn objects_and_linked_programs() {
    let sandbox = of_release("0.1.0");
    assert_eq!(shown(&sandbox, "link SECOND/G", "").trim_end(), "Größe 0");
    sandbox.write("FIRST.BAS", "10 COMMON N\n20 N=7:CHAIN \"LINKED\"");
    sandbox.mundart("basc FIRST=FIRST", "");
    assert_eq!(shown(&sandbox, "link FIRST/G", "").trim_end(), "Größe 7");
}
