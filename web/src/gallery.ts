// The examples. Each card's picture is made by running its program.

import { button, byId, make, onClick, utf8 } from "./dom.ts";
import type { Parcel } from "./protocol.ts";
import type { Remote } from "./remote.ts";
import { paintPicture, paintRow, widthOf } from "./screen.ts";

interface Text {
  name: string;
  text: string;
}

export interface Example {
  title: string;
  blurb: string;
  program: Text;
  beside: Text[];
  dialect?: string;
  /** What is typed for its picture. */
  keys?: string;
}

declare const BUILT_EXAMPLES: Example[];

/** The most statements that run for one picture. */
const STEPS = 500_000;
/** So many examples are offered in the empty editor. */
const SUGGESTED = 3;

function parcelOf({ program, beside, dialect }: Example): Parcel {
  const file = ({ name, text }: Text) => ({ name, bytes: utf8(text) });
  return { program: file(program), beside: beside.map(file), dialect: dialect ?? null, terminal: null };
}

async function portray(desk: Remote, example: Example, frame: HTMLElement, label: HTMLElement) {
  const job = { parcel: parcelOf(example), keys: utf8(example.keys ?? ""), steps: STEPS };
  const { dialect, screen, picture } = await desk.ask("pipe", job);
  label.textContent = dialect;
  if (picture) {
    paintPicture(frame.appendChild(make("canvas")), picture);
  } else if (screen) {
    const text = frame.appendChild(make("pre", "", ...screen.rows.map((row) => paintRow(row, screen.paper))));
    text.style.setProperty("--used", String(Math.max(24, ...screen.rows.map(widthOf))));
    text.style.setProperty("--height", String(screen.rows.length));
  }
}

export function setUpGallery(desk: Remote, play: (parcel: Parcel) => unknown) {
  const [dialog, cards] = [byId("gallery", HTMLDialogElement), byId("cards")];
  const start = (example: Example) => () => {
    dialog.close();
    return play(parcelOf(example));
  };
  const card = (example: Example) => {
    const [frame, label] = [Object.assign(make("span", "thumb"), { ariaHidden: "true" }), make("span", "tag")];
    void portray(desk, example, frame, label);
    const heading = make("span", "heading", make("strong", "", example.title), label);
    return button("card", start(example), frame, heading, make("span", "blurb", example.blurb));
  };
  const show = () => {
    if (!cards.hasChildNodes()) cards.append(...BUILT_EXAMPLES.map(card));
    dialog.showModal();
  };
  onClick("show-gallery", show);
  const suggestions = BUILT_EXAMPLES.slice(0, SUGGESTED).map((it) => button("chip", start(it), it.title));
  byId("suggestions").append(...suggestions, button("chip", show, "More…"));
}
