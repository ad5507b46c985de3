// What the editor shows on top of its text: colours, a run's error, the line that is next, and breakpoints.

import { type EditorState, type Extension, type Range, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, GutterMarker, gutter, WidgetType } from "@codemirror/view";
import { make, prose } from "../dom.ts";
import type { Failure, Span } from "../protocol.ts";

/** Decorations that are replaced as a whole. An edit moves them along if they are `lasting`, and else ends them. */
function layer(isLasting: boolean) {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes, docChanged }) =>
      effects.findLast((it) => it.is(replace))?.value ??
      (docChanged && !isLasting ? Decoration.none : old.map(changes)),
    provide: (field) => EditorView.decorations.from(field),
  });
  return { field, set: (ranges: Range<Decoration>[]) => replace.of(Decoration.set(ranges, true)) };
}

const [colours, failures, pause] = [layer(true), layer(false), layer(true)];

/** The part of `span` that is within the text. */
export function within({ doc }: EditorState, [from, to]: Span): { from: number; to: number } {
  return { from: Math.min(from, doc.length), to: Math.min(to, doc.length) };
}

function marked(state: EditorState, span: Span, name: string): Range<Decoration>[] {
  const { from, to } = within(state, span);
  return from < to ? [Decoration.mark({ class: name }).range(from, to)] : [];
}

export function showColours(state: EditorState, parts: [Span, string][]) {
  return colours.set(parts.flatMap(([span, colour]) => marked(state, span, `basic-${colour}`)));
}

class Explanation extends WidgetType {
  readonly #failure: Failure;

  constructor(failure: Failure) {
    super();
    this.#failure = failure;
  }

  toDOM() {
    const { title, cause } = this.#failure;
    return Object.assign(make("div", "explanation", make("strong", "", title), " ", ...prose(cause)), {
      role: "alert",
    });
  }
}

export function showFailures(state: EditorState, all: Failure[]) {
  const ranges = all.flatMap((failure) => {
    if (!failure.span) return [];
    const below = Decoration.widget({ widget: new Explanation(failure), block: true, side: 1 });
    const line = state.doc.lineAt(within(state, failure.span).from);
    return [...marked(state, failure.span, "failed"), below.range(line.to)];
  });
  return failures.set(ranges);
}

export function showPause({ doc }: EditorState, place: number | null) {
  const start = place === null ? [] : [doc.lineAt(Math.min(place, doc.length)).from];
  return pause.set(start.map((it) => Decoration.line({ class: "paused" }).range(it)));
}

const DOT = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

const replaceBreakpoints = StateEffect.define<number[]>();

/** The starts of the rows that have a breakpoint. */
export const breakpoints = StateField.define<number[]>({
  create: () => [],
  update(old, { effects, changes, docChanged, newDoc, startState }) {
    const replaced = effects.findLast((it) => it.is(replaceBreakpoints));
    if (replaced || !docChanged || !old.length) return replaced?.value ?? old;
    // One goes with its row when all of that is deleted.
    const kept = old.filter((start) => changes.mapPos(start, 1) < changes.mapPos(startState.doc.lineAt(start).to, -1));
    return [...new Set(kept.map((start) => newDoc.lineAt(changes.mapPos(start, 1)).from))];
  },
});

export const clearBreakpoints = () => replaceBreakpoints.of([]);

export function toggleBreakpoint(view: EditorView, place: number): boolean {
  const [old, { from, length }] = [view.state.field(breakpoints), view.state.doc.lineAt(place)];
  const changed = old.includes(from) || !length ? old.filter((it) => it !== from) : [...old, from];
  view.dispatch({ effects: replaceBreakpoints.of(changed) });
  return true;
}

export const marks: Extension = [
  colours.field,
  failures.field,
  pause.field,
  breakpoints,
  gutter({
    class: "breakpoints",
    renderEmptyElements: true,
    markers: ({ state }) =>
      RangeSet.of(
        state.field(breakpoints).map((it) => DOT.range(it)),
        true,
      ),
    domEventHandlers: { mousedown: (view, line) => toggleBreakpoint(view, line.from) },
  }),
];
