// Measures the built page in Chromium: `npm run bench -- MUNDART`, with the path of a release build to compare with.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import type { Page } from "playwright-core";
import { HOME, inProject } from "./test/built.ts";
import { startChromium } from "./test/chromium.ts";

const PROGRAMS = ["sieve", "mandel", "queens", "matrix", "sort", "series", "strings"];
const RUNS = 3;
/** A program repeats its work until it takes the command line so many seconds. */
const SECONDS = 1;

const mundart = process.argv[2] ?? inProject("target/release/mundart");
const folder = mkdtempSync(`${tmpdir()}/mundart-bench-`);
const file = `${folder}/bench.bas`;
const browser = await startChromium();

/** Gives the page's milliseconds at which the screen's text fits `pattern`. */
function timeOf(page: Page, pattern: string): Promise<unknown> {
  return page.evaluate(`new Promise((resolve) => {
    const look = () => ${pattern}.test(document.getElementById("log")?.textContent) && resolve(performance.now());
    new MutationObserver(look).observe(document, { childList: true, subtree: true });
    look();
  })`);
}

/** A new profile at its prompt, and how long that took to show. */
async function visit(): Promise<[Page, number]> {
  const page = await browser.newPage();
  await page.goto(HOME, { waitUntil: "commit" });
  return [page, Number(await timeOf(page, "/Ok/"))];
}

function onCommandLine(): number {
  const script = 'TIMEFORMAT=%U+%S; time "$0" run -d scp --engine vm "$1"';
  const { status, stderr } = spawnSync("bash", ["-c", script, mundart, file], { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return stderr.split("+").reduce((sum, part) => sum + Number(part), 0);
}

/** The processor time of all the page's threads, from picking the file to the next prompt. */
async function onPage(): Promise<number> {
  const [[page], system] = [await visit(), await browser.newBrowserCDPSession()];
  const used = async () => {
    const { processInfo } = await system.send("SystemInfo.getProcessInfo");
    return processInfo.reduce((sum, it) => sum + (it.type === "renderer" ? it.cpuTime : 0), 0);
  };
  const before = await used();
  await page.setInputFiles("#file", file);
  // The first prompt has the dialect's title above it, and a run starts on a clear screen.
  await timeOf(page, "/^(?!.*BASIC).*Ok/s");
  const seconds = (await used()) - before;
  await page.close();
  return seconds;
}

async function best(measure: () => number | Promise<number>): Promise<number> {
  let least = Infinity;
  for (let run = 0; run < RUNS; run++) least = Math.min(least, await measure());
  return least;
}

const start = await best(() => visit().then(([page, time]) => page.close().then(() => time)));
console.log(`prompt   ${start.toFixed(0)} ms`);
let product = 1;
for (const name of PROGRAMS) {
  const text = readFileSync(inProject(`benches/programs/${name}.bas`), "utf8");
  for (let repeats = 64; repeats === 64 || onCommandLine() < SECONDS; repeats *= 2) {
    writeFileSync(file, text.replace("R=1\n", `R=${repeats}\n`));
  }
  const ratio = (await best(onPage)) / (await best(onCommandLine));
  console.log(`${name.padEnd(8)} ${ratio.toFixed(2)} times the virtual machine`);
  product *= ratio;
}
console.log(`mean     ${(product ** (1 / PROGRAMS.length)).toFixed(2)}`);
await browser.close();
rmSync(folder, { recursive: true });
