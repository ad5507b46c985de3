// The buttons below the screen, and the choice of a dialect.

import { byId, make, onClick } from "./dom.ts";
import type { About, Dialect, Gait, Report, State } from "./protocol.ts";
import type { Remote } from "./remote.ts";
import type { Speaker } from "./speaker.ts";

const WORDS: Record<State, string> = {
  ready: "Ready",
  running: "Running",
  asking: "Your turn",
  paused: "Paused",
  held: "Held by Ctrl+S",
};

interface Listener {
  run(): unknown;
  switchTo(dialect: string): unknown;
  /** The screen is to have the keyboard again. */
  focus(): void;
}

export class Controls {
  readonly #dialects: Dialect[];
  readonly #choice = byId("dialect", HTMLSelectElement);
  #shown = "";

  constructor({ dialects, version }: About, machine: Remote, speaker: Speaker, listener: Listener) {
    this.#dialects = dialects;
    this.#choice.append(...dialects.map(({ name, title }) => new Option(`${name} · ${title}`, name)));
    this.#choice.onchange = () => listener.switchTo(this.#choice.value);
    byId("version").textContent = version;
    byId("dialects").append(...dialects.flatMap(({ name, title }) => [make("dt", "", name), make("dd", "", title)]));

    const go = (how: Gait) => () => machine.ask("go", { how });
    const actions: Record<string, () => unknown> = {
      run: listener.run,
      continue: go("on"),
      step: go("step"),
      over: go("over"),
      break: () => machine.ask("stop", {}),
      period: () => machine.ask("speed", { isPeriod: true }),
      full: () => machine.ask("speed", { isPeriod: false }),
      capitals: () => Object.assign(byId("capitals"), { ariaPressed: String(byId("capitals").ariaPressed !== "true") }),
      sound: () => Object.assign(byId("sound"), { ariaPressed: String(speaker.toggle()) }),
      "full-screen": () =>
        document.fullscreenElement ? document.exitFullscreen() : byId("monitor").requestFullscreen(),
    };
    for (const [id, action] of Object.entries(actions)) {
      onClick(id, action);
      // Who has come to the button by keyboard stays there, and a phone's keyboard would hide the screen.
      byId(id).onpointerup = ({ pointerType }) => pointerType === "mouse" && setTimeout(listener.focus);
    }
    byId("full-screen").hidden = !document.fullscreenEnabled;
  }

  has(dialect: string): boolean {
    return this.#dialects.some(({ name }) => name === dialect);
  }

  show({ dialect, state, isPeriod, name }: Report) {
    const shown = JSON.stringify([dialect, state, isPeriod, name]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const { hasColour = false, hasLines = true } = this.#dialects.find(({ name }) => name === dialect) ?? {};
    this.#choice.value = dialect;
    byId("monitor").dataset.state = state;
    byId("glass").classList.toggle("colour", hasColour);
    byId("state").textContent = WORDS[state];
    byId("program-name").textContent = name;
    byId("period").ariaPressed = String(isPeriod);
    byId("full").ariaPressed = String(!isPeriod);
    byId("run").hidden = state === "paused";
    for (const id of ["continue", "over", "locals"]) byId(id).hidden = state !== "paused";
    byId("break", HTMLButtonElement).disabled = state === "ready";
    byId("step", HTMLButtonElement).disabled = !hasLines;
  }
}
