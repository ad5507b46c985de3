//! The tones that wait to be heard, shared between the program and the sound system.

use mundart_display::{Samples, Tone};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

const CAPACITY: usize = 256;
/// The seconds of silence after which a stream is not worth keeping open.
const LINGER: f64 = 3.0;

/// A handle to the queue. Its clones share it.
#[derive(Clone, Debug, Default)]
pub(super) struct Queue(Arc<Mutex<State>>);

#[derive(Debug, Default)]
struct State {
    waiting: VecDeque<Tone>,
    sounding: Option<Samples>,
    /// The seconds of silence that are still to be played before the queue counts as quiet.
    lingering: f64,
}

impl Queue {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn push(&self, tone: Tone) {
        let mut state = self.lock();
        if state.waiting.len() == CAPACITY {
            state.waiting.pop_front();
        }
        state.waiting.push_back(tone);
        state.lingering = LINGER;
    }

    pub(super) fn stop(&self) {
        let mut state = self.lock();
        state.waiting.clear();
        state.sounding.iter_mut().for_each(Samples::fade_out);
    }

    /// Forgets everything, because it cannot be played.
    pub(super) fn abandon(&self) {
        *self.lock() = State::default();
    }

    /// Whether there has been nothing to play for a while.
    pub(super) fn is_quiet(&self) -> bool {
        self.lock().lingering <= 0.0
    }

    /// The next `count` samples at `rate` a second, with silence after the last tone.
    pub(super) fn take(&self, count: usize, rate: u32) -> Vec<f32> {
        let mut state = self.lock();
        let mut samples = Vec::with_capacity(count);
        loop {
            samples.extend(state.sounding.iter_mut().flatten().take(count - samples.len()));
            if samples.len() == count {
                return samples;
            }
            state.sounding = state.waiting.pop_front().map(|tone| tone.samples(rate));
            if state.sounding.is_none() {
                state.lingering -= (count - samples.len()) as f64 / f64::from(rate);
                samples.resize(count, 0.0);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    const RATE: u32 = 1000;

    fn tone(frequency: f64) -> Tone {
        Tone { frequency, duration: Duration::from_millis(50), volume: 1.0 }
    }

    #[test]
    fn tones_follow_without_a_gap_and_then_silence_lingers() {
        let queue = Queue::default();
        queue.push(tone(100.0));
        queue.push(tone(150.0));
        let expected = tone(100.0).samples(RATE).chain(tone(150.0).samples(RATE)).chain([0.0; 20]);
        assert!(expected.eq([queue.take(30, RATE), queue.take(90, RATE)].concat()));
        assert!(!queue.is_quiet());
        queue.take(3000, RATE);
        assert!(queue.is_quiet());
    }

    #[test]
    fn the_backlog_is_bounded_and_can_be_stopped() {
        let queue = Queue::default();
        (0..1000).for_each(|_| queue.push(tone(100.0)));
        assert_eq!(queue.lock().waiting.len(), CAPACITY);
        queue.take(20, RATE);
        queue.stop();
        assert_eq!(queue.take(100, RATE)[4..], [0.0; 96]);
    }
}
