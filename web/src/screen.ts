// The monitor: text as elements, so that it is crisp and can be read aloud and copied, and the picture on a canvas.

import { byId, make } from "./dom.ts";
import type { Picture, Report, Row, TextScreen } from "./protocol.ts";

/** The most rows that can be scrolled back to. */
const MOST_PAST = 1000;
/** On a narrow screen, the letters are as large as the longest row allows, in steps of so many columns. */
const ZOOM = { least: 40, step: 8 };
/** Characters that the page's font lacks. Another font's are not as wide as a cell. */
const FOREIGN = /([^ -\u00FF])/u;

export function paintRow(row: Row, paper: number): HTMLElement {
  const runs = row.map(({ text, ink, paper: own, emphasis }) => {
    const parts = text.split(FOREIGN).map((part, index) => (index % 2 ? make("span", "cell", part) : part));
    return make(
      "span",
      [`ink-${ink}`, ...(own === paper ? [] : [`paper-${own}`, "filled"]), ...emphasis].join(" "),
      ...parts,
    );
  });
  return make("span", "", ...runs, "\n");
}

export function paintPicture(canvas: HTMLCanvasElement, { width, pixels }: Picture) {
  const image = new ImageData(new Uint8ClampedArray(pixels), width);
  Object.assign(canvas, { width, height: image.height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

export const widthOf = (row: Row) => row.reduce((sum, run) => sum + run.text.length, 0);

export class Screen {
  readonly #glass = byId("glass");
  readonly #scroller = byId("scroller");
  readonly #log = byId("log");
  readonly #cursor = byId("cursor");
  readonly #canvas = byId("picture", HTMLCanvasElement);
  /** The rows that can still change, each with what it was made from. */
  #live: { element: HTMLElement; source: string }[] = [];
  #widest = 0;
  #isFollowing = true;

  constructor() {
    new ResizeObserver(() => this.#follow()).observe(this.#scroller);
    // Only a person can mean to look back. Scrolling also happens when the letters change their size.
    const look = () => {
      const { scrollTop, scrollHeight, clientHeight } = this.#scroller;
      this.#isFollowing = scrollTop >= Math.min(this.#target(), scrollHeight - clientHeight) - 8;
    };
    for (const type of ["wheel", "touchmove", "pointerup"]) {
      this.#scroller.addEventListener(type, () => setTimeout(look, 100), { passive: true });
    }
  }

  show({ isNew, screen, picture, showsPicture, isTyping }: Report) {
    if (isNew) {
      this.#log.replaceChildren();
      [this.#live, this.#widest, this.#isFollowing] = [[], 0, true];
    }
    if (picture) {
      paintPicture(this.#canvas, picture);
      this.#glass.style.setProperty("--border", `rgb(${picture.border.join()})`);
    }
    this.#glass.classList.toggle("drawing", showsPicture);
    this.#glass.classList.toggle("typing", isTyping);
    if (screen) this.#write(screen);
    this.#follow();
  }

  /** Comes back from looking at earlier rows. */
  jumpToCursor() {
    this.#isFollowing = true;
    this.#follow();
  }

  #write({ columns, height, past, rows, paper, cursor }: TextScreen) {
    // A row that has only scrolled keeps its element, so that it is not read aloud again.
    const all = [...past, ...rows].map((row, index) => {
      const [old, source] = [this.#live[index], JSON.stringify([row, paper])];
      if (old?.source === source) return old;
      const element = paintRow(row, paper);
      if (old) old.element.replaceWith(element);
      else this.#log.append(element);
      return { element, source };
    });
    for (const { element } of this.#live.slice(all.length)) element.remove();
    this.#live = all.slice(past.length);
    for (let extra = this.#log.childElementCount - rows.length - MOST_PAST; extra > 0; extra--) {
      this.#log.firstElementChild?.remove();
    }

    const [column, row] = cursor ?? [0, rows.length - 1];
    this.#widest = Math.max(this.#widest, ZOOM.least, column + 1, ...rows.map(widthOf));
    const used = Math.min(columns, Math.ceil(this.#widest / ZOOM.step) * ZOOM.step);
    const spare = Math.max(0, height - rows.length);
    const measures = { columns, height, used, spare, column, below: spare + rows.length - 1 - row };
    for (const [name, value] of Object.entries(measures)) this.#glass.style.setProperty(`--${name}`, String(value));
    this.#glass.style.setProperty("--paper", `var(--colour-${paper})`);
    this.#cursor.classList.toggle("unseen", !cursor);
  }

  /** Where to scroll to: the whole screen if there is room for it, and else the cursor. */
  #target(): number {
    const { offsetTop, offsetHeight } = this.#cursor;
    const firstRow = this.#log.offsetHeight - offsetHeight * Number(this.#glass.style.getPropertyValue("--height"));
    const forCursor = offsetTop + offsetHeight - this.#scroller.clientHeight;
    return this.#glass.classList.contains("drawing") ? forCursor : Math.max(firstRow, forCursor);
  }

  #follow() {
    if (this.#isFollowing) this.#scroller.scrollTop = this.#target();
  }
}
