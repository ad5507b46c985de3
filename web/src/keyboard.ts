// The screen's keyboard: an unseen text field at the cursor, so that dead keys, pasting and a phone's keyboard work.
//
// A phone tells of no keys, only of what has become of the text. So the field is compared with its last state, and the
// difference is typed. It starts with some padding, or there would be nothing for the erasing key to change.

import { byId } from "./dom.ts";
import type { Keys } from "./protocol.ts";

const PADDING = " ".repeat(8);
const RUB_OUT = "\x7F";
const CODES: Record<string, string> = { Enter: "\r", Backspace: RUB_OUT, Escape: "\x1B", Pause: "\x03" };
const NAMED = /^(Arrow\w+|Home|End|Delete|F[1-46-9]|F10)$/;
/** With Ctrl, these stay the browser's: the address, reloading and pasting. */
const BROWSERS = "lrv";

const isPhone = () => matchMedia("(pointer: coarse)").matches;

function keysOf(name: string): Keys | undefined {
  const text = CODES[name];
  return text ? { text } : NAMED.test(name) ? { named: name } : undefined;
}

function keysOfEvent({ key, ctrlKey, altKey, metaKey, shiftKey }: KeyboardEvent): Keys | undefined {
  if (altKey || metaKey) return undefined;
  if (!ctrlKey) return keysOf(key);
  const isControl = /^[a-z]$/i.test(key) && !shiftKey && !BROWSERS.includes(key.toLowerCase());
  return isControl ? { text: String.fromCharCode(key.charCodeAt(0) & 0x1f) } : undefined;
}

export class Keyboard {
  readonly #field = byId("keys", HTMLTextAreaElement);
  readonly #press: (keys: Keys) => void;
  #typed: string[] = [];

  constructor(press: (keys: Keys) => void) {
    this.#press = press;
    this.#reset();
    const field = this.#field;
    field.onkeydown = (event) => {
      const keys = event.isComposing ? undefined : keysOfEvent(event);
      if (keys) this.#take(event, keys);
    };
    field.onpaste = (event) => this.#take(event, { text: event.clipboardData?.getData("text/plain") ?? "" });
    field.addEventListener("input", (event) => {
      const isComposing = event instanceof InputEvent && event.isComposing;
      // A phone composes whole words, which must show as they grow. Elsewhere it is an accent that waits for its letter.
      if (!isComposing || isPhone()) this.#catchUp(isComposing);
    });
    field.addEventListener("compositionend", () => this.#catchUp(false));

    byId("glass").onclick = () => {
      if (getSelection()?.toString()) return;
      // A phone's keyboard comes up only when it is asked for, since it hides half of the page.
      if (field.inputMode === "none") field.blur();
      field.inputMode = "text";
      this.focus();
    };
    const retire = () => field.setAttribute("inputmode", isPhone() ? "none" : "text");
    field.onblur = retire;
    retire();
    // After a selection or a click on nothing, typing goes to the screen again. A button keeps the keys that press it.
    document.addEventListener("keydown", ({ target, key, ctrlKey, metaKey }) => {
      const isLoose = target === document.body || target === byId("scroller");
      const isButton = target instanceof HTMLButtonElement && !target.closest("dialog");
      const isTyping = isButton ? /^\S$/u.test(key) : isLoose && (key.length === 1 || key in CODES);
      if (isTyping && !ctrlKey && !metaKey) this.focus();
    });
    for (const key of byId("keypad").querySelectorAll("button")) {
      key.onpointerdown = (event) => event.preventDefault();
      key.onclick = () => press(keysOf(key.value) ?? { text: key.value });
    }
  }

  focus() {
    this.#field.focus({ preventScroll: true });
  }

  #take(event: Event, keys: Keys) {
    event.preventDefault();
    this.#reset();
    this.#press(keys);
  }

  #catchUp(isComposing: boolean) {
    const [old, now] = [this.#typed, [...this.#field.value]];
    const differs = old.findIndex((character, index) => character !== now[index]);
    const same = differs < 0 ? old.length : differs;
    const text = RUB_OUT.repeat(old.length - same) + now.slice(same).join("");
    this.#typed = now;
    if (!isComposing && (now.length < PADDING.length || now.includes("\n") || now.length > 200)) this.#reset();
    const hasCapitals = byId("capitals").ariaPressed === "true";
    if (text) this.#press({ text: hasCapitals ? text.replace(/[a-zäöü]/g, (it) => it.toUpperCase()) : text });
  }

  #reset() {
    this.#field.value = PADDING;
    this.#field.setSelectionRange(PADDING.length, PADDING.length);
    this.#typed = [...PADDING];
  }
}
