//! Sound on macOS and Windows, through `cpal`. The device calls for samples from a thread of its own.

use super::Queue;
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// How often to look whether the stream is still needed.
const WATCH: Duration = Duration::from_millis(250);

/// Finding out for certain could take time.
pub(super) fn may_exist() -> bool {
    true
}

/// Gives `None` if the device fails.
pub(super) fn play_until_quiet(queue: &Queue) -> Option<()> {
    let device = cpal::default_host().default_output_device()?;
    let config = device.default_output_config().ok()?.config();
    let (rate, channels) = (config.sample_rate, usize::from(config.channels).max(1));

    let source = queue.clone();
    let fill = move |buffer: &mut [f32], _: &cpal::OutputCallbackInfo| {
        let samples = source.take(buffer.len() / channels, rate);
        buffer.chunks_mut(channels).zip(samples).for_each(|(frame, sample)| frame.fill(sample));
    };
    let (report, failures) = mpsc::channel();
    let fail = move |error: cpal::Error| {
        use cpal::ErrorKind::{DeviceChanged, RealtimeDenied, Xrun};
        if !matches!(error.kind(), DeviceChanged | RealtimeDenied | Xrun) {
            let _ = report.send(());
        }
    };
    let stream = device.build_output_stream(config, fill, fail, None).ok()?;
    stream.play().ok()?;

    while !queue.is_quiet() {
        if failures.recv_timeout(WATCH) != Err(RecvTimeoutError::Timeout) {
            return None;
        }
    }
    Some(())
}
