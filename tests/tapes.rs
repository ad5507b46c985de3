//! Cassettes and paper tapes: the `tape` commands, and the dialects' own.

mod support;

use support::{Sandbox, latin1};

const BASICODE: &str = "1000 A=100:GOTO 20:REM TAPE\n1010 PRINT \"heard\"\n1020 GOTO 950\n";
const HEADER: usize = 44;

/// The same 16-bit WAV file with its samples changed.
fn rework(wav: &[u8], change: impl FnOnce(Vec<f64>) -> Vec<f64>) -> Vec<u8> {
    let samples = change(wav[HEADER..].chunks(2).map(|it| i16::from_le_bytes([it[0], it[1]]).into()).collect());
    let mut wav: Vec<u8> =
        wav[..HEADER].iter().copied().chain(samples.iter().flat_map(|&it| (it as i16).to_le_bytes())).collect();
    let length = wav.len();
    wav[4..8].copy_from_slice(&(length as u32 - 8).to_le_bytes());
    wav[HEADER - 4..HEADER].copy_from_slice(&((length - HEADER) as u32).to_le_bytes());
    wav
}

#[test]
fn a_recorded_program_is_listed_decoded_and_run() {
    let sandbox = Sandbox::with_program(BASICODE);
    assert_eq!(sandbox.mundart("tape encode P.BAS -o tape.wav", "").status, Some(0));
    assert!(sandbox.mundart("tape list tape.wav", "").out.contains("BASICODE program"));
    assert_eq!(sandbox.mundart("tape decode tape.wav -o out", "").status, Some(0));
    assert_eq!(latin1(&sandbox.read("out/01.bas")), BASICODE);
    assert_eq!(sandbox.mundart("tape.wav", "").out, "heard\n");
}

#[test]
fn the_pc100_loads_what_it_saved_despite_noise_and_a_wrong_speed() {
    let sandbox = Sandbox::new();
    sandbox.mundart("-q -d pc100 --tape c.wav", "10 PRINT 1\nSAVE\nTONE\n1\n10 PRINT 2\nSAVE\nTTWO\n1\n");
    let mut noise = fastrand::Rng::with_seed(1);
    let worn = rework(&sandbox.read("c.wav"), |samples| {
        let slowed = (0..).map_while(|index| samples.get((f64::from(index) / 1.05) as usize));
        slowed.map(|sample| sample * 0.5 + (noise.f64() - 0.5) * 8000.0).collect()
    });
    sandbox.write("worn.wav", worn);
    let ran = sandbox.mundart("-q -d pc100 --tape worn.wav", "20 PRINT 3\nLOAD\nTONE\n1\nRUN\nSAVE\nTX\n1\n");
    assert!(ran.out.contains("RUN\n 1 \n 3 \n") && ran.err.contains("will not change it"), "{ran:?}");
}

#[test]
fn a_damaged_recording_is_reported_with_its_place_and_not_run() {
    let sandbox = Sandbox::with_program(&(1..40).map(|line| format!("{line} PRINT {line}\n")).collect::<String>());
    sandbox.mundart("tape encode -d pc100 P.BAS -o tape.wav", "");
    let holed = rework(&sandbox.read("tape.wav"), |mut samples| {
        let length = samples.len();
        samples[length * 4 / 10..length * 6 / 10].fill(0.0);
        samples
    });
    sandbox.write("tape.wav", holed);
    let ran = sandbox.mundart("run tape.wav", "");
    assert!(ran.status == Some(1) && ran.out.is_empty() && ran.err.contains("at 0:0"), "{ran:?}");
    assert_eq!(sandbox.mundart("tape decode tape.wav", "").status, Some(1));
    assert!(sandbox.read("01-P.damaged.bas").starts_with(b"1 PRINT 1\n"));
}

#[test]
fn tdl_punches_and_reads_paper_tape() {
    let sandbox = Sandbox::new();
    sandbox.mundart("-q -d tdl --punch tape", "10 PRINT 1\nSAVE A\n10 PRINT 2\nSAVE B\n");
    let ran = sandbox.mundart("-q -d tdl --reader tape", "LOADGO A\nLOAD? B\nLOAD B\nRUN\n");
    let places =
        [" 1 \n", "FILES DIFFERENT", " 2 \n"].map(|text| ran.out.find(text).unwrap_or_else(|| panic!("{ran:?}")));
    assert!(places.is_sorted());
    sandbox.mundart("-q -d tdl", "20 PRINT 4\nASAVE\n");
    assert!(sandbox.mundart("-q -d tdl", "10 PRINT 3\nAMERGE\nRUN\n").out.contains(" 3 \n 4 \n"));
    assert_eq!(sandbox.mundart("run tape", "").out, " 1 \n");
}

#[test]
fn a_basicode_data_file_goes_to_the_cassette_and_back() {
    let sandbox = Sandbox::with_program(
        "1000 A=1:GOTO 20\n1010 NF=1:NF$=\"\":GOSUB 500:SR$=\"kept\":GOSUB 560:GOSUB 580\n\
         1020 NF=0:GOSUB 500:GOSUB 540:PRINT IN$;IN:GOSUB 500:PRINT IN",
    );
    assert_eq!(sandbox.mundart("P.BAS --tape c.wav", "").out, "kept 1 \n-1 \n");
}

#[test]
fn several_files_make_one_tape_that_lists_their_titles() {
    let sandbox = Sandbox::with_program(BASICODE);
    sandbox.write("moon.bas", "10 REM ** MOON LANDING **\n");
    assert_eq!(sandbox.mundart("tape encode -d pc100 P.BAS moon.bas -o tape.wav", "").status, Some(0));
    let listed = sandbox.mundart("tape list tape.wav", "").out;
    let rows: Vec<_> = listed.lines().filter_map(|row| Some(row.split_once("bytes  ")?.1)).collect();
    assert_eq!(rows, ["01-P.bas      TAPE", "02-MOON.bas   MOON LANDING"]);
}

#[test]
fn a_tape_is_refused_under_a_false_name_or_for_one_bad_file() {
    let sandbox = Sandbox::with_program(BASICODE);
    sandbox.write("bad.bas", "1000 REM Ä\n");
    for (arguments, reason) in [
        ("P.BAS -o tape.mp3", "only WAV"),
        ("P.BAS bad.bas -o tape.wav", "bad.bas: line 1"),
        ("P.BAS P.BAS --name A -o tape.wav", "a single file"),
    ] {
        let ran = sandbox.mundart(&format!("tape encode {arguments}"), "");
        assert!(ran.status == Some(2) && ran.err.contains(reason), "{ran:?}");
    }
    assert!(!sandbox.path("tape.mp3").exists() && !sandbox.path("tape.wav").exists());
}
