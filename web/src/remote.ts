// The page's end of a worker.

import {
  type FromWorker,
  type Gives,
  type Name,
  type Report,
  type Result,
  type Takes,
  type ToWorker,
  unwrap,
} from "./protocol.ts";

declare const BUILT_WORKER: string;

const WORKER = URL.createObjectURL(new Blob([BUILT_WORKER], { type: "text/javascript" }));

export class Remote {
  onReport?: (report: Report) => void;
  /** By the time of this call, a new core has taken the place of the one that failed. */
  onCrash?: (cause: string) => void;

  readonly #module: WebAssembly.Module;
  #worker: Worker;
  #waiting: ((result: Result<unknown>) => void)[] = [];
  #held: Promise<unknown> = Promise.resolve();

  constructor(module: WebAssembly.Module) {
    this.#module = module;
    this.#worker = this.#start();
  }

  async ask<N extends Name>(name: N, takes: Takes<N>): Promise<Gives<N>> {
    this.#send({ kind: "ask", name, takes });
    return unwrap(await new Promise<Result<unknown>>((resolve) => this.#waiting.push(resolve))) as Gives<N>;
  }

  /** Asks for the next report. */
  look() {
    this.#send({ kind: "look" });
  }

  /** Does `work` while no program runs, after any other such work. */
  holding<T>(work: () => Promise<T>): Promise<T> {
    const hold = (isHeld: boolean) => this.#send({ kind: "hold", isHeld });
    const result = this.#held
      .then(() => hold(true))
      .then(work)
      .finally(() => hold(false));
    this.#held = Promise.allSettled([result]);
    return result;
  }

  #send(message: ToWorker) {
    this.#worker.postMessage(message);
  }

  #start(): Worker {
    const worker = new Worker(WORKER);
    worker.postMessage({ kind: "start", module: this.#module } satisfies ToWorker);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (data.kind === "answer") this.#waiting.shift()?.(data.result);
      else if (data.kind === "report") this.onReport?.(data.report);
      else this.#replace(data.cause);
    };
    return worker;
  }

  #replace(cause: string) {
    this.#worker.terminate();
    this.#worker = this.#start();
    for (const resolve of this.#waiting.splice(0)) resolve({ Err: `mundart has failed (${cause})` });
    this.onCrash?.(cause);
  }
}
