// Puts the page together: `tsx build.ts CORE.wasm OUT.html`. It is the last step of `cargo xtask web`.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import gallery from "./gallery.json";
import type { Example } from "./src/gallery.ts";

const EXAMPLES = "../examples";
const packages = new Set<string>();

async function bundle(entry: string, define: Record<string, unknown> = {}): Promise<string> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    define: Object.fromEntries(Object.entries(define).map(([name, value]) => [name, JSON.stringify(value)])),
    loader: { ".woff2": "dataurl" },
    target: ["chrome123", "firefox120", "safari17.5"],
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const name = /node_modules\/((@[^/]+\/)?[^/]+)/.exec(input)?.[1];
    if (name) packages.add(name);
  }
  return outputFiles.map((file) => file.text).join("");
}

/** Those that `gallery.json` describes, and then any others. */
function examples(): Example[] {
  const described = gallery.flatMap(({ file, beside = [] }) => [file, ...beside]);
  const others = readdirSync(EXAMPLES).filter((name) => /\.(bas|mini|elan)$/.test(name) && !described.includes(name));
  const read = (name: string) => ({ name, text: readFileSync(`${EXAMPLES}/${name}`, "utf8") });
  return [
    ...gallery.map(({ file, beside = [], ...rest }) => ({ ...rest, program: read(file), beside: beside.map(read) })),
    ...others.map((name) => ({ title: name, blurb: "", program: read(name), beside: [] })),
  ];
}

/** The licences of what has been bundled, each once. */
function licences(): string {
  const read = (name: string) => readFileSync(`node_modules/${name}/LICENSE`, "utf8").trim();
  const users = new Map<string, string[]>([[readFileSync("../LICENSE-MIT", "utf8").trim(), ["mundart"]]]);
  for (const name of [...packages].sort()) users.set(read(name), [...(users.get(read(name)) ?? []), name]);
  const text = [...users].map(([licence, names]) => `== ${names.join(", ")} ==\n\n${licence}`).join("\n\n");
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

const [wasm, out] = process.argv.slice(2);
if (!wasm || !out) throw new Error("usage: tsx build.ts CORE.wasm OUT.html");

const built = { BUILT_WORKER: await bundle("src/worker.ts"), BUILT_EXAMPLES: examples() };
const script = await bundle("src/main.ts", built);
const parts: Record<string, string> = {
  script,
  hash: createHash("sha256").update(script).digest("base64"),
  style: await bundle("src/style/index.css"),
  core: gzipSync(readFileSync(wasm), { level: 9 }).toString("base64"),
  licences: licences(),
};
const page = readFileSync("src/page.html", "utf8").replace(/\/\*(\w+)\*\//g, (all, name: string) => parts[name] ?? all);
mkdirSync(dirname(out), { recursive: true });
writeFileSync(out, page);
console.log(`${out}: ${page.length} bytes, ${gzipSync(page).length} gzipped`);
