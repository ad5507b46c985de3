//! What `RUSTFLAGS` may hold. Rust does not promise tail calls, so any flag that is not known to be harmless rules them out.

/// Options of `-C` that leave the optimiser as it is.
const HARMLESS_CODE_OPTIONS: [&str; 17] = [
    "codegen-units",
    "debuginfo",
    "embed-bitcode",
    "force-frame-pointers",
    "force-unwind-tables",
    "link-arg",
    "link-args",
    "link-self-contained",
    "linker",
    "linker-flavor",
    "panic",
    "relocation-model",
    "relro-level",
    "split-debuginfo",
    "strip",
    "target-cpu",
    "target-feature",
];

/// Flags that take a value, and are about lints, paths or configuration.
const HARMLESS: [&str; 13] = [
    "-A",
    "-D",
    "-F",
    "-L",
    "-W",
    "-l",
    "--allow",
    "--cap-lints",
    "--cfg",
    "--check-cfg",
    "--deny",
    "--remap-path-prefix",
    "--warn",
];

pub fn keep_tail_calls<'a>(words: impl Iterator<Item = &'a str>) -> bool {
    let mut words = words.filter(|word| !word.is_empty());
    while let Some(word) = words.next() {
        let mut flags = HARMLESS.into_iter().chain(["-C", "--codegen"]);
        let Some((flag, rest)) = flags.find_map(|flag| Some((flag, word.strip_prefix(flag)?))) else { return false };
        let value = if rest.is_empty() { words.next().unwrap_or_default() } else { rest.trim_start_matches('=') };
        let (option, setting) = value.split_once('=').unwrap_or((value, ""));
        let is_optimised = option == "opt-level" && matches!(setting, "2" | "3");
        if !(HARMLESS.contains(&flag) || HARMLESS_CODE_OPTIONS.contains(&option) || is_optimised) {
            return false;
        }
    }
    true
}
