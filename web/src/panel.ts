// The tabs beside the screen, and the two that are small: the variables and the printer's paper.

import { byId, download, make, onClick, utf8 } from "./dom.ts";
import type { Remote } from "./remote.ts";

const TABS = ["program", "variables", "files", "paper"] as const;
type Tab = (typeof TABS)[number];
/** The milliseconds between two looks at the variables. */
const GLANCE = 150;

export class Panel {
  readonly #machine: Remote;
  readonly #expression = byId("expression", HTMLInputElement);
  readonly #paper = byId("sheet");
  #tab: Tab = "program";
  #isGlanceDue = false;
  #variables = new Set<string>();

  constructor(machine: Remote) {
    this.#machine = machine;
    for (const [index, tab] of TABS.entries()) {
      onClick(`tab-${tab}`, () => this.open(tab));
      byId(`tab-${tab}`).onkeydown = ({ key }) => {
        const next = TABS.at((index + ({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0)) % TABS.length) ?? tab;
        if (next !== tab) this.open(next).focus();
      };
    }
    this.#expression.oninput = () => this.glance();
    onClick("save-paper", () => download({ name: "printer.txt", bytes: utf8(this.#paper.textContent) }));
    onClick("tear-off", () => {
      this.#paper.replaceChildren();
      byId("paper").classList.add("blank");
      return machine.ask("tearOff", {});
    });
    onClick("toggle-panel", () => this.fold(this.#isOpen()));
  }

  /** Gives the tab's button. */
  open(tab: Tab): HTMLElement {
    this.#tab = tab;
    for (const other of TABS) {
      Object.assign(byId(`tab-${other}`), { ariaSelected: String(other === tab), tabIndex: other === tab ? 0 : -1 });
      byId(other).hidden = other !== tab;
    }
    byId(`tab-${tab}`).classList.remove("news");
    this.fold(false);
    this.glance();
    return byId(`tab-${tab}`);
  }

  fold(isFolded: boolean) {
    byId("panel").hidden = isFolded;
    byId("toggle-panel").ariaPressed = String(!isFolded);
  }

  /** Is `tab` on view beside the screen, and not below it? */
  shows(tab: Tab): boolean {
    const isBeside = !document.fullscreenElement && byId("panel").offsetLeft > byId("monitor").offsetLeft;
    return this.#tab === tab && this.#isOpen() && isBeside;
  }

  print(text: string) {
    this.#paper.append(text.replace(/[\r\0]/g, ""));
    byId("paper").classList.remove("blank");
    byId("tab-paper").classList.toggle("news", this.#tab !== "paper");
    byId("roll").scrollTop = byId("roll").scrollHeight;
  }

  /** Brings the variables up to date soon, wherever they are on view. */
  glance() {
    if (this.#isGlanceDue || (this.#tab !== "variables" && byId("locals").hidden)) return;
    this.#isGlanceDue = true;
    setTimeout(() => this.#inspect(), GLANCE);
  }

  #isOpen(): boolean {
    return !byId("panel").hidden;
  }

  async #inspect() {
    this.#isGlanceDue = false;
    const { variables, stack, value } = await this.#machine.ask("inspect", { expression: this.#expression.value });
    const rows = () => variables.map((it) => make("li", this.#variables.has(it) ? "" : "changed", it));
    for (const id of ["values", "locals"]) byId(id).replaceChildren(...rows());
    this.#variables = new Set(variables);
    byId("no-values").hidden = variables.length > 0;
    byId("stack").replaceChildren(...stack.slice(0, 100).map((it) => make("li", "", it)));
    byId("stack-title").hidden = !stack.length;
    byId("value").textContent = !value ? "" : "Ok" in value ? value.Ok : value.Err;
    byId("value").classList.toggle("refused", !!value && "Err" in value);
  }
}
