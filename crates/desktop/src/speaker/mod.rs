//! Tones on the computer's loudspeaker.
//!
//! The caller only ever adds to a [`Queue`]. All talk with the sound system happens on a thread of its own, so a slow
//! or dead one cannot hold a program up. That thread sleeps until there is a tone, opens a stream, and closes it
//! again after some seconds of silence. A quiet program thus costs nothing, and a sound system that was restarted is
//! found again.
//!
//! Each system's `output` module has the same two functions: `may_exist`, which must answer at once, and
//! `play_until_quiet`.

#[cfg(target_os = "linux")]
mod address;
#[cfg_attr(target_os = "linux", path = "pulse.rs")]
#[cfg_attr(any(target_os = "macos", windows), path = "device.rs")]
#[cfg_attr(not(any(target_os = "linux", target_os = "macos", windows)), path = "mute.rs")]
mod output;
mod queue;

use mundart_display::Tone;
use queue::Queue;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, SyncSender};
use std::thread;
use std::time::Duration;

/// A loudspeaker. No method waits for it, and dropping it stops the sound.
#[derive(Debug)]
pub struct Speaker {
    queue: Queue,
    /// Wakes the thread, which ends when this is dropped.
    bell: SyncSender<()>,
    has_failed: Arc<AtomicBool>,
}

impl Speaker {
    /// The default loudspeaker, unless there plainly is none. One that turns out not to work stays silent.
    pub fn open() -> Option<Self> {
        if !output::may_exist() {
            return None;
        }
        let (bell, rings) = mpsc::sync_channel(1);
        let speaker = Self { queue: Queue::default(), bell, has_failed: Arc::default() };
        let (queue, has_failed) = (speaker.queue.clone(), speaker.has_failed.clone());
        let serve = move || {
            for () in rings {
                if !queue.is_quiet() && output::play_until_quiet(&queue).is_none() {
                    has_failed.store(true, Relaxed);
                    queue.abandon();
                }
            }
        };
        thread::Builder::new().name("speaker".into()).spawn(serve).ok()?;
        Some(speaker)
    }

    /// Plays a [`Tone`] after those that are still sounding. A caller that gets far ahead loses the oldest of them.
    pub fn play(&self, frequency: f64, duration: Duration, volume: f64) {
        self.queue.push(Tone { frequency, duration, volume });
        let _ = self.bell.try_send(());
    }

    /// Has it turned out not to work?
    pub fn has_failed(&self) -> bool {
        self.has_failed.load(Relaxed)
    }

    /// Fades out the current tone, and forgets those that wait.
    pub fn stop(&self) {
        self.queue.stop();
    }
}

impl Drop for Speaker {
    fn drop(&mut self) {
        self.stop();
    }
}
