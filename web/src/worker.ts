// The worker: it answers requests, gives the program its turns, and reports whenever the page is ready for that.

import { Core } from "./core.ts";
import { type FromWorker, type Name, type ToWorker, unwrap } from "./protocol.ts";

/** The requests after which a program has nothing new to do or show. */
const QUIET: Name[] = ["about", "admit", "analyse", "complete", "fetch", "hear", "help", "inspect", "listen", "pipe"];

let core: Core | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let isHeld = false;
let isTurnDue = false;
let isPageLooking = false;
let hasNews = false;

const send = (message: FromWorker) => postMessage(message);

/** A core that has trapped is of no more use. */
function guarded(work: (core: Core) => void) {
  try {
    if (core) work(core);
  } catch (error) {
    core = undefined;
    send({ kind: "crash", cause: String(error) });
  }
}

function report(core: Core) {
  if (!isPageLooking || !hasNews || isHeld) return;
  isPageLooking = hasNews = false;
  send({ kind: "report", report: unwrap(core.ask("report", {})) });
}

// A message to itself lets the page's messages through, and unlike a timer it takes no time.
const turns = new MessageChannel();

function wake() {
  clearTimeout(timer);
  if (!isTurnDue) turns.port1.postMessage(null);
  isTurnDue = true;
}

turns.port2.onmessage = () =>
  guarded((core) => {
    isTurnDue = false;
    if (isHeld) return;
    const turn = unwrap(core.ask("turn", {}));
    const { rest } = turn;
    if (rest === 0) wake();
    else if (rest !== null) timer = setTimeout(wake, Math.min(Math.ceil(rest), 1000));
    hasNews ||= turn.hasNews;
    report(core);
  });

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data.kind === "start") core = new Core(data.module);
  guarded((core) => {
    if (data.kind === "ask") {
      send({ kind: "answer", result: core.ask(data.name, data.takes) });
      if (QUIET.includes(data.name)) return;
      hasNews = true;
      wake();
    } else if (data.kind === "look") {
      isPageLooking = true;
      report(core);
    } else if (data.kind === "hold") {
      isHeld = data.isHeld;
      wake();
    }
  });
};
