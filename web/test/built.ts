// The page that `cargo xtask web` has built, and the core within it.

import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { Core } from "../src/core.ts";
import { type Gives, type Name, type Takes, unwrap } from "../src/protocol.ts";

/** A path from the top of the repository. */
export const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const PAGE = inProject("target/web/index.html");
export const HOME = pathToFileURL(PAGE).href;

const packed = /<script id="core"[^>]*>([^<]*)/.exec(readFileSync(PAGE, "utf8"))?.[1] ?? "";
const module = new WebAssembly.Module(new Uint8Array(gunzipSync(Buffer.from(packed, "base64"))));

/** Gives the way to ask a new core. */
export function newCore() {
  const core = new Core(module);
  return <N extends Name>(name: N, takes: Takes<N>): Gives<N> => unwrap(core.ask(name, takes));
}

export const bytesOf = (text: string | Buffer) => new Uint8Array(Buffer.from(text));
