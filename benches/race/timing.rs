//! Measuring the processor time of other processes.

use crate::Result;
use std::process::{Command, Stdio};

/// The smallest dialects count no further.
const MOST_REPEATS: u32 = 32_000;
/// Of this many runs, the fastest counts.
const TRIES: usize = 3;

#[cfg(unix)]
fn spent_by_children() -> Result<f64> {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;

    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6)
}

/// Windows counts processor time only in steps of 16 ms, so the time that passes stands in for it.
#[cfg(windows)]
fn spent_by_children() -> Result<f64> {
    static START: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    Ok(START.elapsed().as_secs_f64())
}

/// Runs `command`, which must succeed, and gives the seconds that it took.
pub fn run(command: &mut Command) -> Result<f64> {
    let before = spent_by_children()?;
    let status = command.stdin(Stdio::null()).stdout(Stdio::null()).status();
    match status.map_err(|error| format!("{command:?}: {error}"))? {
        status if status.success() => Ok(spent_by_children()? - before),
        status => Err(format!("{command:?}: {status}").into()),
    }
}

/// The seconds that one more repeat adds to `time`, from runs of about `seconds`.
pub fn per_repeat(seconds: f64, time: impl Fn(u32) -> Result<f64>) -> Result<f64> {
    let best = |repeats| (0..TRIES).try_fold(f64::INFINITY, |best, _| time(repeats).map(|it| it.min(best)));
    let (base, mut repeats) = (best(1)?, 2);
    while let added = time(repeats)? - base
        && added < seconds
        && repeats < MOST_REPEATS
    {
        let growth = (1.2 * seconds / added.max(1e-3)).min(30.0);
        repeats = ((f64::from(repeats) * growth).ceil() as u32).min(MOST_REPEATS);
    }
    Ok((best(repeats)? - base) / f64::from(repeats - 1))
}
