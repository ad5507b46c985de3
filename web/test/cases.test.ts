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

function jobOf(folder: string, stem: string, name: string): Job {
  const beside = (extension: string) => contents(`${CASES}/${folder}/${stem}.${extension}`);
  const text = { type: "string" } as const;
  const { extensions, memory, width, printer } = parseArgs({
    args: beside("opts").toString().split(/\s+/).filter(Boolean),
    options: { extensions: { type: "boolean" }, memory: text, width: text, printer: text },
  }).values;
  const dialect = extensions ? `${folder}/extended` : folder;
  const options = { ...(memory && { memory: +memory }), ...(width && { width: +width }), ...(printer && { printer }) };
  if (name.endsWith(".keys")) return { ...options, dialect, keys: bytesOf(beside("keys")) };
  const program = { name, bytes: bytesOf(contents(`${CASES}/${folder}/${name}`)) };
  const parcel = { program, dialect: folder === DETECTED ? null : dialect, terminal: null, beside: [] };
  return { ...options, parcel, keys: bytesOf(beside("in")) };
}

for (const folder of readdirSync(CASES).filter((name) => !name.includes(".") && name !== COMPILED)) {
  for (const name of readdirSync(`${CASES}/${folder}`)) {
    const stem = /^(.*)\.(bas|elan|keys)$/.exec(name)?.[1];
    const expected = `${CASES}/${folder}/${stem}.out`;
    if (!stem || !existsSync(expected)) continue;
    test(`${folder}/${name}`, () => {
      assert.equal(trimmed(newCore()("pipe", jobOf(folder, stem, name)).output), trimmed(contents(expected)));
    });
  }
}
