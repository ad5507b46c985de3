// The loudspeaker. Like the command line's, it plays the first harmonics of a square wave, and swells and fades.

import type { Report, Tone } from "./protocol.ts";

const HARMONICS = [0, 1, 0, 1 / 3, 0, 1 / 5];
const LOUDEST = 0.25;
const RAMP = 0.004;
const BELL: Tone = { frequency: 880, seconds: 0.08, volume: 0.5 };
/** A tone that would come later than this many seconds has lost its meaning. */
const LATEST = 0.5;

export class Speaker {
  #context: AudioContext | undefined;
  #isOn = true;
  readonly #sounding = new Set<OscillatorNode>();
  /** When the last tone ends. */
  #end = 0;

  /** Says whether it is on now. */
  toggle(): boolean {
    this.#hush();
    this.#isOn = !this.#isOn;
    return this.#isOn;
  }

  play({ isHushed, tones, rings }: Report) {
    if (isHushed) this.#hush();
    // A browser lets a page be heard only after it has been touched.
    if (!this.#isOn || !navigator.userActivation.hasBeenActive) return;
    for (const tone of rings && !this.#sounding.size ? [BELL, ...tones] : tones) this.#sound(tone);
  }

  #sound({ frequency, seconds, volume }: Tone) {
    this.#context ??= new AudioContext();
    const context = this.#context;
    void context.resume();
    const start = Math.max(context.currentTime, this.#end);
    if (start > context.currentTime + LATEST || frequency >= context.sampleRate / 2) return;
    this.#end = start + Math.max(seconds, 2 * RAMP);
    const wave = new OscillatorNode(context, {
      frequency,
      periodicWave: new PeriodicWave(context, { imag: HARMONICS }),
    });
    const level = new GainNode(context, { gain: 0 });
    const loudness = LOUDEST * Math.min(Math.max(volume, 0), 1);
    level.gain.setValueAtTime(0, start).linearRampToValueAtTime(loudness, start + RAMP);
    level.gain.setValueAtTime(loudness, this.#end - RAMP).linearRampToValueAtTime(0, this.#end);
    wave.connect(level).connect(context.destination);
    wave.onended = () => this.#sounding.delete(wave);
    wave.start(start);
    wave.stop(this.#end);
    this.#sounding.add(wave);
  }

  #hush() {
    for (const wave of this.#sounding) wave.stop();
    this.#end = 0;
  }
}
