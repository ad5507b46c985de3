//! The build script chooses the threaded form only where it is safe.

#[path = "../build/flags.rs"]
mod flags;

#[test]
fn only_harmless_flags_keep_tail_calls() {
    let harmless = ["", "-C target-cpu=native", "-Copt-level=3 -D warnings", "--cap-lints=warn -Clink-arg=-Wl,-z,now"];
    for words in harmless {
        assert!(flags::keep_tail_calls(words.split(' ')), "{words}");
    }
    let harmful = [
        "-C opt-level=0",
        "-Copt-level=3 -Copt-level=1",
        "--codegen=opt-level=z",
        "--codegen opt_level=0",
        "-C instrument-coverage",
        "-Cno-prepopulate-passes",
        "-Zsanitizer=address",
        "@flags.txt",
    ];
    for words in harmful {
        assert!(!flags::keep_tail_calls(words.split(' ')), "{words}");
    }
}
