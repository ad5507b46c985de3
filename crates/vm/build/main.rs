//! Tells the virtual machine whether the compiler will turn a call at the end of a function into a jump.

mod flags;

use std::env;

fn main() {
    let is = |name, values: &[&str]| env::var(name).is_ok_and(|value| values.contains(&value.as_str()));
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    println!("cargo::rerun-if-changed=build");
    println!("cargo::rustc-check-cfg=cfg(tail_calls)");
    if is("OPT_LEVEL", &["2", "3"])
        && is("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none()
        && flags::keep_tail_calls(flags.split('\x1F'))
    {
        println!("cargo::rustc-cfg=tail_calls");
    }
}
