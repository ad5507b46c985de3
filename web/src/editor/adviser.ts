// What the core has to say about the editor's text: colours, findings, help and completions.

import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip } from "@codemirror/view";
import { byId, make, prose } from "../dom.ts";
import type { Help, Mark } from "../protocol.ts";
import type { Remote } from "../remote.ts";
import { showColours, within } from "./marks.ts";

/** The milliseconds for which typing must rest before findings are shown, since half a line is always wrong. */
const PATIENCE = 500;

const explain = ({ code, meaning }: Help) =>
  make("div", "help", make("code", "form", code), " ", ...prose(meaning ?? ""));

const describe = ({ reason, remedy }: Mark) =>
  make("div", "help", make("strong", "", ...prose(reason)), " ", make("span", "remedy", ...prose(remedy ?? "")));

export class Adviser {
  dialect = "";
  readonly #desk: Remote;
  #marks: Mark[] = [];
  #isBusy = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(desk: Remote) {
    this.#desk = desk;
  }

  extension(): Extension {
    return [
      EditorView.updateListener.of(({ view, docChanged, selectionSet }) => {
        if (docChanged) void this.analyse(view);
        else if (selectionSet) void this.#hint(view);
      }),
      hoverTooltip(async (view, place, side) => {
        const help = await this.#desk.ask("help", { place: side < 0 ? Math.max(0, place - 1) : place });
        if (!help) return null;
        const { from, to } = within(view.state, help.span);
        return { pos: from, end: to, above: true, create: () => ({ dom: explain(help) }) };
      }),
      autocompletion({ override: [(context) => this.#complete(context)], activateOnTyping: false, icons: false }),
    ];
  }

  /** While one text is being analysed, only the newest of the later ones waits for its turn. */
  async analyse(view: EditorView): Promise<void> {
    clearTimeout(this.#timer);
    if (this.#isBusy || !this.dialect) return;
    const [{ doc }, dialect] = [view.state, this.dialect];
    this.#isBusy = true;
    const { colours, marks } = await this.#desk.ask("analyse", { dialect, text: doc.toString() }).finally(() => {
      this.#isBusy = false;
    });
    if (doc !== view.state.doc || dialect !== this.dialect) return this.analyse(view);
    view.dispatch({ effects: showColours(view.state, colours) });
    this.#timer = setTimeout(() => this.#find(view, marks), view.hasFocus && marks.length ? PATIENCE : 0);
  }

  #find(view: EditorView, marks: Mark[]) {
    this.#marks = marks;
    const diagnostics = marks.map((mark) => ({
      ...within(view.state, mark.span),
      severity: mark.isError ? ("error" as const) : ("warning" as const),
      message: mark.reason,
      renderMessage: () => describe(mark),
    }));
    view.dispatch(setDiagnostics(view.state, diagnostics));
    Object.assign(byId("findings"), {
      hidden: !marks.length,
      className: marks.some((it) => it.isError) ? "chip error" : "chip warning",
      textContent: marks.length === 1 ? "1 finding" : `${marks.length} findings`,
      onclick: () => nextDiagnostic(view) && view.focus(),
    });
    void this.#hint(view);
  }

  /** Says below the editor what there is to say at the cursor, which needs no mouse. */
  async #hint({ state }: EditorView) {
    const place = state.selection.main.head;
    const { from, to } = state.doc.lineAt(place);
    const help = await this.#desk.ask("help", { place });
    const mark = this.#marks.find(({ span: [start] }) => from <= start && start <= to);
    byId("hint").replaceChildren(...(mark ? [describe(mark)] : help ? [explain(help)] : []));
  }

  async #complete(context: CompletionContext) {
    const options = (await this.#desk.ask("complete", { place: context.pos })).map(({ word, form, meaning }) => ({
      label: word,
      info: () => explain({ span: [0, 0], code: form, meaning }),
    }));
    return { from: context.matchBefore(/[a-z][\w$]*/i)?.from ?? context.pos, options };
  }
}
