// The editor. It knows nothing of BASIC: the core tells it what to colour and to mark.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type StateEffect, Transaction } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap } from "@codemirror/view";
import { byId } from "../dom.ts";
import type { Failure } from "../protocol.ts";
import type { Remote } from "../remote.ts";
import { Adviser } from "./adviser.ts";
import { breakpoints, clearBreakpoints, marks, showFailures, showPause, toggleBreakpoint } from "./marks.ts";

interface Listener {
  /** The visitor has changed the text. */
  edited(text: string): unknown;
  breakpoints(places: number[]): unknown;
  run(): unknown;
}

/** Marks the changes that come from the machine. */
const FOLLOWING = "follow";

export class Editor {
  readonly #view: EditorView;
  readonly #adviser: Adviser;
  #pausedAt: number | null = null;

  constructor(desk: Remote, listener: Listener) {
    this.#adviser = new Adviser(desk);
    const run = () => {
      listener.run();
      return true;
    };
    const tell = EditorView.updateListener.of(({ state, startState, transactions }) => {
      byId("welcome").hidden = state.doc.length > 0;
      if (transactions.some((it) => it.docChanged && !it.isUserEvent(FOLLOWING))) listener.edited(this.text);
      if (state.field(breakpoints) !== startState.field(breakpoints)) listener.breakpoints(state.field(breakpoints));
    });
    const extensions = [
      // A CR stays a character, since after an LF it means that the line goes on.
      EditorState.lineSeparator.of("\n"),
      EditorView.clipboardInputFilter.of((text) => text.replace(/\r\n|(?<!\n)\r/g, "\n")),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.lineWrapping,
      // A dropped file is the page's to open.
      EditorView.domEventHandlers({ drop: ({ dataTransfer }) => !!dataTransfer?.files.length }),
      keymap.of([
        { key: "Mod-Enter", run },
        { key: "F9", run: (view) => toggleBreakpoint(view, view.state.selection.main.head) },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
      ]),
      history(),
      highlightActiveLine(),
      highlightSpecialChars(),
      marks,
      this.#adviser.extension(),
      tell,
    ];
    this.#view = new EditorView({ parent: byId("editor"), extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  setDialect(dialect: string) {
    this.#adviser.dialect = dialect;
    void this.#adviser.analyse(this.#view);
  }

  /** Changes only what differs, so that the cursor and the breakpoints stay. It can be undone. */
  follow(text: string, isAnother: boolean) {
    const old = this.text;
    const most = Math.min(old.length, text.length);
    let [from, kept] = [0, 0];
    while (from < most && old[from] === text[from]) from++;
    from = from && old.lastIndexOf("\n", from - 1) + 1;
    while (kept < most - from && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    this.#view.dispatch({
      changes: old === text ? [] : { from, to: old.length - kept, insert: text.slice(from, text.length - kept) },
      annotations: [Transaction.userEvent.of(FOLLOWING), isolateHistory.of("full")],
      ...(isAnother && { selection: { anchor: 0 }, effects: clearBreakpoints(), scrollIntoView: true }),
    });
  }

  markFailures(failures: Failure[]) {
    this.#mark(showFailures(this.#view.state, failures), failures.find((it) => it.span)?.span?.[0] ?? null);
  }

  markPause(place: number | null) {
    if (place !== this.#pausedAt) this.#mark(showPause(this.#view.state, place), place);
    this.#pausedAt = place;
  }

  /** Brings `place` into view, and leaves the rest of the page where it is. */
  #mark(effect: StateEffect<unknown>, place: number | null) {
    const view = this.#view;
    view.dispatch({ effects: effect });
    if (place === null) return;
    const { top, bottom } = view.lineBlockAt(Math.min(place, view.state.doc.length));
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || bottom + 80 > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 3;
  }
}
