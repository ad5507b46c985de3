//! The `disk` commands.

mod support;

use support::Sandbox;

const PROGRAM: &str = "10 PRINT \"on disk\"\r\n";

#[track_caller]
fn succeed(sandbox: &Sandbox, arguments: &str) -> support::Ran {
    let ran = sandbox.mundart(arguments, "");
    assert_eq!(ran.status, Some(0), "{ran:?}");
    ran
}

#[test]
fn a_program_goes_onto_a_new_disk_and_comes_back() {
    let sandbox = Sandbox::with_program(PROGRAM);
    assert!(succeed(&sandbox, "disk new scp.img").err.contains("the format is scp-780k"));
    succeed(&sandbox, "disk put scp.img P.BAS --name game.bas --user 2");
    assert_eq!(succeed(&sandbox, "disk list scp.img").out, "SCP 780K, raw: 1 files\nGAME.BAS            20  user 2\n");
    succeed(&sandbox, "disk new kaypro.img P.BAS --format kpii");
    assert_eq!(succeed(&sandbox, "kaypro.img").out, "on disk\n");
}

#[test]
fn nothing_is_replaced_unseen() {
    let sandbox = Sandbox::with_program(PROGRAM);
    succeed(&sandbox, "disk new d.img P.BAS -f ibm-3740");
    let first = sandbox.read("d.img");
    for harmless in ["disk get d.img", "disk put d.img P.BAS", "disk new d.img P.BAS -f ibm-3740"] {
        assert_eq!(succeed(&sandbox, harmless).err, "");
    }

    sandbox.write("P.BAS", "10 REM EDITED\r\n");
    assert!(
        succeed(&sandbox, "disk put d.img P.BAS")
            .err
            .contains("this replaces P.BAS; the old file is kept as d.img.~1~")
    );
    assert!(sandbox.read("d.img.~1~") == first);
    assert!(succeed(&sandbox, "disk get d.img.~1~").err.contains("kept as P.BAS.~1~"));
    assert_eq!((sandbox.read("P.BAS"), sandbox.read("P.BAS.~1~")), (PROGRAM.into(), b"10 REM EDITED\r\n".into()));
    assert!(succeed(&sandbox, "disk new d.img").err.contains("kept as d.img.~2~"));
}

#[test]
fn a_refusal_leaves_the_image_as_it_was() {
    let sandbox = Sandbox::with_program(PROGRAM);
    sandbox.write("hammurabi.bas", PROGRAM);
    sandbox.write("BIG", vec![1; 250_000]);
    sandbox.write("blank.img", vec![0xE5; 819_200]);
    succeed(&sandbox, "disk new d.img -f ibm-3740");
    let before = sandbox.read("d.img");
    for (arguments, reason) in [
        ("disk put d.img P.BAS hammurabi.bas", "--name gives it another"),
        ("disk put d.img P.BAS BIG", "too full"),
        ("disk put d.img P.BAS BIG --name A", "a single file"),
        ("disk put d.img", "<FILE>"),
        ("disk new d.img d.img", "its own source"),
        ("disk new d.img -f kaypro-9", "no such format"),
        ("disk new d.imd", "a new image is raw"),
        ("disk put blank.img P.BAS", "scp-780k or scp-800k, so it must be named with --format"),
    ] {
        let ran = sandbox.mundart(arguments, "");
        assert!(ran.status == Some(2) && ran.err.contains(reason) && sandbox.read("d.img") == before, "{ran:?}");
    }
}

#[test]
fn a_text_gets_cp_m_s_line_ends_on_request() {
    let sandbox = Sandbox::with_program("10 A=1\n20 B=2\n");
    assert!(succeed(&sandbox, "disk new plain.img P.BAS -f ibm-3740").err.contains("use --text"));
    assert_eq!(succeed(&sandbox, "disk new text.img P.BAS -f ibm-3740 --text").err, "");
    succeed(&sandbox, "disk get text.img -o out");
    assert_eq!(sandbox.read("out/P.BAS"), b"10 A=1\r\n20 B=2\r\n");
}

#[test]
fn a_guess_flags_every_file_until_a_diskdef_settles_it() {
    let sandbox = Sandbox::with_program(PROGRAM);
    let odd = "diskdef odd\n seclen 256\n tracks 40\n sectrk 17\n blocksize 2048\n maxdir 64\n boottrk 3\nend\n";
    sandbox.write("Q.BAS", PROGRAM);
    sandbox.write("one", odd);
    sandbox.write("diskdefs", [&succeed(&sandbox, "disk formats kaypro-4").out, odd].concat());
    succeed(&sandbox, "disk new d.img P.BAS Q.BAS -f one");

    let guessed = sandbox.mundart("disk list d.img", "");
    assert!(guessed.status == Some(1) && guessed.err.contains("--format"), "{guessed:?}");
    assert!(guessed.out.starts_with("unknown format") && guessed.out.matches("may be damaged").count() == 2);
    for format in ["one", "diskdefs:odd", "odd"] {
        assert!(succeed(&sandbox, &format!("disk list d.img --format {format}")).out.starts_with("odd, raw: 2 files"));
    }
    assert!(
        sandbox.command(support::MUNDART, &["disk", "list", "d.img", "-f", odd]).output().unwrap().status.success()
    );
    assert!(succeed(&sandbox, "disk formats").out.contains("kaypro-2, kpii        40x1x10x512    Kaypro II\n"));
}
