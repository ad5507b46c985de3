// The cases of `tests/cases`, or of the folder that CASES names, through the core that is in the page.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { parseArgs } from "node:util";
import type { Job } from "../src/protocol.ts";
import { bytesOf, inProject, newCore } from "./built.ts";

const CASES = process.env.CASES ?? inProject("tests/cases");
/** This folder's cases name no dialect, and those of `basc` need the compiler. */
const [DETECTED, COMPILED] = ["auto", "basc"];

const contents = (path: string) => (existsSync(path) ? readFileSync(path) : Buffer.alloc(0));
const trimmed = (bytes: Uint8Array) =>
  Buffer.from(bytes)
    .toString("latin1")
    .replace(/^\n+|\n+$/g, "");

function jobOf(folder: string, stem: string, name: string, kin = folder): Job {
  const beside = (extension: string) => contents(`${CASES}/${folder}/${stem}.${extension}`);
  const text = { type: "string" } as const;
  const { extensions, memory, width, printer } = parseArgs({
    args: beside("opts").toString().split(/\s+/).filter(Boolean),
    options: { extensions: { type: "boolean" }, memory: text, width: text, printer: text },
  }).values;
  const dialect = extensions ? `${kin}/extended` : kin;
  const options = { ...(memory && { memory: +memory }), ...(width && { width: +width }), ...(printer && { printer }) };
  if (name.endsWith(".keys")) return { ...options, dialect, keys: bytesOf(beside("keys")) };
  const program = { name, bytes: bytesOf(contents(`${CASES}/${folder}/${name}`)) };
  const parcel = { program, dialect: folder === DETECTED ? null : dialect, terminal: null, beside: [] };
  return { ...options, parcel, keys: bytesOf(beside("in")) };
}

for (const folder of readdirSync(CASES).filter((name) => !name.includes(".") && name !== COMPILED)) {
  const names = readdirSync(`${CASES}/${folder}`);
  for (const expected of names) {
    // `NAME.DIALECT.out` is what a kindred dialect shows.
    const [, stem, kin] = /^([^.]*)(?:\.(.*))?\.out$/.exec(expected) ?? [];
    if (!stem) continue;
    test(`${folder}/${expected}`, () => {
      const name = ["bas", "elan", "keys"].map((kind) => `${stem}.${kind}`).find((it) => names.includes(it));
      assert.ok(name, "the case has no input");
      const { output } = newCore()("pipe", jobOf(folder, stem, name, kin));
      assert.equal(trimmed(output), trimmed(contents(`${CASES}/${folder}/${expected}`)));
    });
  }
}
