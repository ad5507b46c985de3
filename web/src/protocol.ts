// What the page and the core say to each other. The other side, which explains it, is `crates/web`.

export type Bytes = Uint8Array<ArrayBuffer>;
/** From one place in the editor's text to another. */
export type Span = [number, number];
export type Result<T> = { Ok: T } | { Err: string };

export interface NamedFile {
  name: string;
  bytes: Bytes;
}

/** A program with all that it needs. */
export interface Parcel {
  program: NamedFile;
  dialect: string | null;
  terminal: string | null;
  beside: NamedFile[];
}

export interface Dialect {
  name: string;
  title: string;
  hasPrompt: boolean;
  hasColour: boolean;
  hasLines: boolean;
}

export interface About {
  version: string;
  dialects: Dialect[];
}

export type Row = { text: string; ink: number; paper: number; emphasis: string[] }[];

export interface TextScreen {
  columns: number;
  height: number;
  past: Row[];
  rows: Row[];
  paper: number;
  cursor: [number, number] | null;
}

export interface Picture {
  width: number;
  pixels: Bytes;
  border: [number, number, number];
}

export interface Tone {
  frequency: number;
  seconds: number;
  volume: number;
}

export interface Failure {
  title: string;
  cause: string;
  span: Span | null;
}

export interface Medium {
  name: string;
  description: string;
  entries: { name: string; title: string | null; size: number; isProgram: boolean; damage: string | null }[];
}

export interface Change {
  drive: string;
  name: string;
  bytes: Bytes | null;
}

export type State = "ready" | "running" | "asking" | "paused" | "held";

export interface Report {
  dialect: string;
  name: string;
  state: State;
  isPeriod: boolean;
  isNew: boolean;
  screen: TextScreen | null;
  picture: Picture | null;
  showsPicture: boolean;
  isTyping: boolean;
  isHushed: boolean;
  tones: Tone[];
  rings: boolean;
  text: string | null;
  pausedAt: number | null;
  failures: Failure[];
  notices: string[];
  repeatsItself: boolean;
  medium?: Medium | null;
  files: Change[];
  printed: string;
}

export interface Mark {
  span: Span;
  isError: boolean;
  reason: string;
  remedy: string | null;
}

export interface Help {
  span: Span;
  code: string;
  meaning: string | null;
}

export interface Job {
  parcel?: Parcel;
  dialect?: string;
  keys: Bytes;
  steps?: number;
  memory?: number;
  width?: number;
  printer?: string;
}

export type Keys = { text: string } | { named: string };
export type Gait = "step" | "over" | "on";
type Nothing = Record<string, never>;

/** For each request, what it takes and what it gives. */
export interface Requests {
  about: [Nothing, About];
  admit: [{ name: string; size: number; head: Bytes }, null];

  boot: [{ dialect: string; text: string; seed: number }, null];
  insert: [{ files: NamedFile[] }, boolean];
  choose: [{ name: string }, null];
  load: [{ name: string }, null];
  play: [Parcel, null];
  parcel: [Nothing, Parcel];
  edit: [{ text: string }, null];
  run: [Nothing, null];
  press: [{ keys: Keys }, null];
  stop: [Nothing, null];
  speed: [{ isPeriod: boolean }, null];
  shuffle: [Nothing, null];
  turn: [Nothing, { rest: number | null; hasNews: boolean }];
  report: [Nothing, Report];

  breakpoints: [{ places: number[] }, null];
  go: [{ how: Gait }, null];
  inspect: [{ expression: string }, { variables: string[]; stack: string[]; value: Result<string> | null }];

  mount: [{ drive: string; files: NamedFile[] }, null];
  adopt: [{ changes: Change[] }, null];
  put: [NamedFile, null];
  remove: [{ name: string }, null];
  fetch: [{ name: string; isOwn: boolean }, Bytes];
  tearOff: [Nothing, null];

  analyse: [{ dialect: string; text: string }, { colours: [Span, string][]; marks: Mark[] }];
  help: [{ place: number }, Help | null];
  complete: [{ place: number }, { word: string; form: string; meaning: string | null }[]];

  listen: [Nothing, null];
  hear: [{ samples: Bytes; rate: number }, { isReceiving: boolean; hasArrived: boolean }];
  receive: [Nothing, boolean];
  record: [Nothing, { format: string; file: NamedFile }];

  pipe: [Job, { dialect: string; output: Bytes; screen: TextScreen | null; picture: Picture | null }];
}

export type Name = keyof Requests;
export type Takes<N extends Name> = Requests[N][0];
export type Gives<N extends Name> = Requests[N][1];

export type ToWorker =
  | { kind: "start"; module: WebAssembly.Module }
  | { kind: "ask"; name: Name; takes: Takes<Name> }
  /** The page is ready for the next report. */
  | { kind: "look" }
  /** While it is held, no program runs. */
  | { kind: "hold"; isHeld: boolean };

export type FromWorker =
  /** Answers come in the order of the requests. */
  { kind: "answer"; result: Result<unknown> } | { kind: "report"; report: Report } | { kind: "crash"; cause: string };

export function unwrap<T>(result: Result<T>): T {
  if ("Err" in result) throw new Error(result.Err);
  return result.Ok;
}
