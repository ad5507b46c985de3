//! Program files, drives and the printer. The bytes of saved programs are recorded from BASIC-80 5.21; the other
//! expectations are our own choices.

mod support;

use support::Sandbox;

#[test]
fn programs_are_saved_as_the_original_saves_them() {
    let sandbox = Sandbox::new();
    sandbox.mundart("--quiet", "10 a=1\nSAVE \"T\"\nSAVE \"P\",P\nSAVE \"A\",A\n");
    assert!(sandbox.read("T.BAS").starts_with(b"\xFF\xD2\x61\x0A\x00\x41\xF0\x12\0\0\0\x1A"));
    assert!(sandbox.read("P.BAS").starts_with(b"\xFE\x16\x1D\x2B\xC1\xEB\x07\x95\xA8\xA8\xAF\x1A"));
    assert!(sandbox.read("A.BAS").starts_with(b"10 A=1\r\n\x1A"));
    assert_eq!(sandbox.read("T.BAS").len(), 128);
}

#[test]
fn convert_goes_round_all_three_forms_and_opens_a_protected_program() {
    let listing = "10 PRINT \"two\n\";1.5#;&HFF\n20 IF A THEN 10 ELSE END 'done\n";
    let sandbox = Sandbox::with_program(&listing.replacen("two\n", "two\n\r", 1));
    for step in ["P.BAS --to protected -o 1", "1 --to tokenised -o 2", "2 --to text -o 3"] {
        assert_eq!(sandbox.mundart(&format!("convert {step}"), "").status, Some(0));
    }
    assert_eq!([sandbox.read("1")[0], sandbox.read("2")[0], sandbox.read("3")[0]], [0xFE, 0xFF, b'1']);
    for name in ["1", "2", "3"] {
        assert_eq!(sandbox.mundart(&format!("list {name}"), "").out, listing);
    }
}

#[test]
fn a_tokenised_program_that_is_cut_short_is_listed_but_not_run() {
    let sandbox = Sandbox::with_program("10 PRINT 1\n20 PRINT 2\n");
    sandbox.mundart("convert P.BAS --to tokenised -o whole", "");
    sandbox.write("cut", &sandbox.read("whole")[..14]);
    let listed = sandbox.mundart("list cut", "");
    assert_eq!((listed.status, &*listed.out), (Some(1), "10 PRINT 1\n"));
    assert_eq!(sandbox.mundart("run cut", "").status, Some(2));
}

#[test]
fn names_match_without_regard_to_case_and_drives_lead_to_their_folders() {
    let sandbox = Sandbox::with_program(
        "10 OPEN \"I\",1,\"b:NAMES.txt\":INPUT #1,A$,B$:PRINT A$;B$:OPEN \"O\",2,\"c:new\":PRINT #2,1",
    );
    sandbox.write("second/Names.TXT", "one\ntwo\n");
    sandbox.write("first/other", "");
    assert_eq!(sandbox.mundart("run P.BAS --dir first --drive B=second", "").out, "onetwo\n");
    assert!(sandbox.read("first/NEW").starts_with(b" 1 \r\n\x1A"));
}

#[test]
fn a_program_reaches_nothing_outside_its_drives() {
    let sandbox = Sandbox::new();
    sandbox.write("SECRET", "secret\n");
    sandbox.write("inner/file", "");
    let absolute = sandbox.path("SECRET").display().to_string();
    #[cfg(unix)]
    std::os::unix::fs::symlink("../SECRET", sandbox.path("inner/LINK")).unwrap();
    for name in ["../SECRET", "..\\SECRET", "..", &absolute].into_iter().chain(cfg!(unix).then_some("LINK")) {
        for statement in
            ["OPEN \"I\",1,N$", "OPEN \"O\",1,N$", "OPEN \"R\",1,N$", "KILL N$", "NAME N$ AS \"X\"", "LOAD N$+\".\""]
        {
            sandbox.write("P.BAS", format!("10 N$=\"{name}\":{statement}"));
            assert_eq!(sandbox.mundart("run P.BAS --dir inner", "").status, Some(1), "{statement} with {name}");
        }
    }
    assert_eq!(sandbox.read("SECRET"), b"secret\n");
}

#[test]
fn written_data_survives_an_error_and_system() {
    for ending in ["ERROR 5", "SYSTEM", "STOP", "INPUT A"] {
        let sandbox = Sandbox::with_program(&format!("10 OPEN \"O\",1,\"D\":PRINT #1,\"kept\":{ending}"));
        sandbox.mundart("run P.BAS", "");
        assert!(sandbox.read("D").starts_with(b"kept\r\n\x1A"), "{ending}");
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_is_the_basic_error_and_leaves_a_saved_program_alone() {
    let padding = format!("20 REM {}\n", "x".repeat(1500));
    for statement in
        ["OPEN \"O\",1,\"D\":WHILE 1:PRINT #1,\"more\":WEND", "OPEN \"R\",1,\"D\":PUT 1,100", "SAVE \"OLD\""]
    {
        let sandbox = Sandbox::with_program(&format!("10 {statement}\n{padding}"));
        sandbox.write("OLD.BAS", "10 REM old");
        let limited = format!("ulimit -f 1; exec {} run P.BAS", support::MUNDART);
        assert_eq!(
            support::finish(sandbox.command("sh", &["-c", &limited]), b"").out.lines().next(),
            Some("Disk full in 10")
        );
        assert_eq!(sandbox.read("OLD.BAS"), b"10 REM old");
    }
}

#[test]
fn the_printer_is_a_file_that_is_named_to_the_user() {
    let sandbox = Sandbox::with_program("10 LPRINT USING \"#.#\";1.25:LLIST");
    let paper = b"1.3\r\n10 LPRINT USING \"#.#\";1.25:LLIST\r\n";
    assert_eq!(sandbox.mundart("run P.BAS --printer out", "").err, "");
    assert_eq!(sandbox.read("out"), paper);
    sandbox.mundart("run P.BAS", "");
    assert!(sandbox.mundart("run P.BAS", "").err.contains("PRINTER.TXT"));
    assert_eq!(sandbox.read("PRINTER.TXT"), paper.repeat(2));
}

#[test]
fn machine_code_can_use_the_console() {
    // Read a key with echo, print the next letter, and then the text at C020.
    let code = "0E,01,CD,05,00,3C,5F,0E,02,CD,05,00,11,20,C0,0E,09,C3,05,00";
    let program = format!(
        "10 A=&HC000:FOR I=0 TO 19:READ B$:POKE A+I,VAL(\"&H\"+B$):NEXT:POKE A+32,33:POKE A+33,36:CALL A:DATA {code}"
    );
    assert_eq!(Sandbox::with_program(&program).mundart("run P.BAS", "H").out, "HI!");
}

/// An 8-inch disk with one file of one record. The directory is in the first sector of track 2; with the skew,
/// block 2 starts in that track's twentieth.
fn disk_with(name: &[u8; 11], contents: &[u8]) -> Vec<u8> {
    let (mut image, track) = (vec![0xE5; 77 * 26 * 128], 2 * 26 * 128);
    let entry = [&[0], &name[..], &[0, 0, 0, 1, 2], &[0; 15]].concat();
    image[track..][..32].copy_from_slice(&entry);
    image[track + 19 * 128..][..contents.len()].copy_from_slice(contents);
    image
}

#[test]
fn a_floppy_image_can_be_listed_copied_and_used_as_a_drive_that_cannot_be_written() {
    let sandbox = Sandbox::new();
    let image = disk_with(b"GAME    BAS", b"10 PRINT \"on disk\":SAVE \"B:NEW\"\r\n\x1A");
    sandbox.write("disk", &image);
    assert!(sandbox.mundart("disk list disk", "").out.contains("GAME.BAS"));
    assert_eq!(sandbox.mundart("disk get disk *.bas -o out", "").status, Some(0));
    assert!(sandbox.read("out/GAME.BAS").starts_with(b"10 PRINT"));
    assert_eq!(sandbox.mundart("disk get disk OTHER -o out", "").status, Some(2));
    assert_eq!(sandbox.mundart("run B:game --drive B=disk", "").out, "on disk\nDisk I/O error in 10\n");
    assert_eq!(sandbox.read("disk"), image);

    sandbox.write("cut", &image[..2 * 26 * 128 + 19 * 128 + 10]);
    let damaged = sandbox.mundart("disk get cut -o saved", "");
    assert!(
        damaged.status == Some(1) && damaged.err.contains("GAME.BAS") && sandbox.path("saved/GAME.BAS").exists(),
        "{damaged:?}"
    );
}
