// One instance of the WebAssembly core. The other side is `crates/web/src/abi.rs`.

import { decode, encode } from "@msgpack/msgpack";
import type { Gives, Name, Result, Takes } from "./protocol.ts";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): number;
  buffer(): number;
}

export class Core {
  readonly #exports: Exports;

  constructor(module: WebAssembly.Module) {
    const origin = performance.timeOrigin - new Date().getTimezoneOffset() * 60_000;
    const page = { milliseconds: () => origin + performance.now() };
    this.#exports = new WebAssembly.Instance(module, { page }).exports as unknown as Exports;
  }

  ask<N extends Name>(name: N, takes: Takes<N>): Result<Gives<N>> {
    const { memory, reserve, answer, buffer } = this.#exports;
    // A call can move the memory, so it is looked at only afterwards. Addresses arrive with a sign.
    const bytes = (address: number, length: number) => new Uint8Array(memory.buffer, address >>> 0, length);
    const request = encode({ [name]: takes });
    bytes(reserve(request.length), request.length).set(request);
    const length = answer();
    return decode(bytes(buffer(), length).slice()) as Result<Gives<N>>;
  }
}
