// Cassettes, live: from the microphone or line input into the machine, and from the machine to the loudspeaker.

import { byId, download, onClick } from "./dom.ts";
import { messageOf } from "./notices.ts";
import type { Remote } from "./remote.ts";

/** Whatever a browser does to improve a voice ruins a tape. */
const RAW = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
/** The samples that are handed over at a time. So many outlast any pause of the page. */
const PIECE = 16_384;

export class Cassette {
  readonly #machine: Remote;
  readonly #receive: () => Promise<boolean>;
  readonly #dialog = byId("cassette", HTMLDialogElement);
  readonly #inputs = byId("inputs", HTMLSelectElement);
  readonly #player = byId("player", HTMLAudioElement);
  #listening: AbortController | undefined;

  /** `receive` says whether the last recording is a program that now runs. */
  constructor(machine: Remote, receive: () => Promise<boolean>) {
    [this.#machine, this.#receive] = [machine, receive];
    onClick("show-cassette", () => this.#dialog.showModal());
    onClick("listen", () => (this.#listening ? this.#stop("") : this.#listen()));
    onClick("play-tape", () => this.#play());
    onClick("save-tape", () => this.#record().then((file) => file && download(file)));
    this.#inputs.onchange = () => this.#listening && this.#listen();
    this.#dialog.onclose = () => {
      this.#stop("");
      this.#player.pause();
      this.#player.hidden = true;
    };
  }

  async #listen() {
    this.#stop("Waiting for permission…");
    this.#listening = new AbortController();
    const { signal } = this.#listening;
    byId("listen").textContent = "Stop listening";
    try {
      const device = this.#inputs.value ? { deviceId: { exact: this.#inputs.value } } : {};
      if (!navigator.mediaDevices) throw new Error("a browser allows it only over https or from a file");
      const stream = await navigator.mediaDevices.getUserMedia({ audio: { ...RAW, ...device } });
      const context = new AudioContext({ latencyHint: "playback" });
      const release = () => {
        for (const track of stream.getTracks()) track.stop();
        void context.close();
      };
      if (signal.aborted) return release();
      signal.onabort = release;
      await this.#machine.ask("listen", {});
      // A worklet would need a script of its own, which a page that is one file may not load.
      const tap = context.createScriptProcessor(PIECE, 1, 1);
      tap.onaudioprocess = ({ inputBuffer }) => this.#hear(inputBuffer, signal);
      context.createMediaStreamSource(stream).connect(tap).connect(context.destination);
      await this.#offerInputs(stream.getAudioTracks()[0]?.getSettings().deviceId);
    } catch (error) {
      this.#stop(`The page cannot listen: ${messageOf(error)}.`);
    }
  }

  async #offerInputs(current: string | undefined) {
    const inputs = (await navigator.mediaDevices.enumerateDevices()).filter((it) => it.kind === "audioinput");
    this.#inputs.replaceChildren(
      ...inputs.map((it) => new Option(it.label, it.deviceId, false, it.deviceId === current)),
    );
    this.#inputs.hidden = inputs.length < 2;
  }

  async #hear(piece: AudioBuffer, signal: AbortSignal) {
    const samples = piece.getChannelData(0).slice();
    const heard = await this.#machine.ask("hear", { samples: new Uint8Array(samples.buffer), rate: piece.sampleRate });
    if (signal.aborted) return;
    byId("level", HTMLMeterElement).value = Math.sqrt(samples.reduce((peak, it) => Math.max(peak, Math.abs(it)), 0));
    byId("listening").textContent = heard.isReceiving ? "A recording is arriving…" : "Listening. Start the tape.";
    this.#dialog.classList.toggle("turning", heard.isReceiving);
    try {
      if (heard.hasArrived && (await this.#receive())) this.#dialog.close();
      else if (heard.hasArrived) byId("heard").textContent = "A data file has arrived, and is among the files.";
    } catch (error) {
      byId("heard").textContent = `${messageOf(error)}. What is left is among the files.`;
    }
  }

  #stop(status: string) {
    this.#listening?.abort();
    this.#listening = undefined;
    byId("listen").textContent = "Listen";
    byId("listening").textContent = status;
    byId("heard").textContent = "";
    byId("level", HTMLMeterElement).value = 0;
    this.#dialog.classList.remove("turning");
  }

  /** Gives the program as sound, or else shows why not. */
  async #record() {
    try {
      const { format, file } = await this.#machine.ask("record", {});
      byId("recorded").textContent = `Recorded as: ${format}.`;
      return file;
    } catch (error) {
      byId("recorded").textContent = messageOf(error);
      return undefined;
    }
  }

  async #play() {
    const file = await this.#record();
    if (!file) return;
    URL.revokeObjectURL(this.#player.src);
    this.#player.src = URL.createObjectURL(new Blob([file.bytes], { type: "audio/wav" }));
    this.#player.hidden = false;
    await this.#player.play();
  }
}
