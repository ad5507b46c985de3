// Files: opened, dropped, kept and downloaded. The expectations are model-derived.

import assert from "node:assert/strict";
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { HOME } from "./built.ts";
import { launch, sample, scratch, Visitor } from "./visitor.ts";

const browser = await launch();

/** An 8-inch floppy, whose files have one record each. */
function floppy(files: Record<string, string>): Uint8Array {
  const image = Buffer.alloc(77 * 26 * 128, 0xe5);
  const skewed = (sector: number) => ((sector * 6) % 26) + Math.floor(sector / 13);
  const start = (record: number) => (52 + record - (record % 26) + skewed(record % 26)) * 128;
  for (const [index, [name, text]] of Object.entries(files).entries()) {
    const [stem = "", type] = name.split(".");
    const entry = `\0${stem.padEnd(8)}${type}\0\0\0\x01${String.fromCharCode(2 + index)}`;
    image.write(entry.padEnd(32, "\0"), start(0) + 32 * index);
    image.write(text.replaceAll("\n", "\r\n").padEnd(128, "\x1A"), start(8 * (2 + index)));
  }
  return image;
}

const READER = '10 OPEN "I",1,"NOTE.TXT":INPUT#1,A$:PRINT A$\n';

test("a picked program runs, and has the keyboard, even if the page had not yet come up", async (t) => {
  const visitor = await Visitor.of(browser, t);
  await visitor.page.goto(HOME);
  await visitor.picks("ask.bas", "10 INPUT A:PRINT A*2");
  await visitor.sees(/^\?\n$/);
  await visitor.enters("21");
  await visitor.sees(/^\? 21\n 42\n/);
});

test("a dropped floppy shows its programs, which can read its files", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.drops(
    "games.dsk",
    floppy({ "ONE.BAS": '10 CHAIN "TWO"\n', "TWO.BAS": READER, "NOTE.TXT": "FROM THE FLOPPY\n" }),
  );
  await visitor.sees(/^ONE.BAS\nTWO.BAS$/, "#programs .name");
  await visitor.clicks("ONE.BAS");
  await visitor.sees(/^FROM THE FLOPPY\nOk\n$/);
  await visitor.seesProgram(READER.trim());
});

test("bad and oversized files get the command line's messages, and cost nothing", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.enters("10 PRINT 5");
  await visitor.picks("<img src=x>.txt", "Dear reader");
  await visitor.sees(/^<img src=x>.txt: not a BASIC program: it has no numbered lines$/, ".notice.error");
  writeFileSync(`${scratch}/huge.bas`, "");
  truncateSync(`${scratch}/huge.bas`, 2 ** 26 + 1);
  await visitor.page.setInputFiles("#file", `${scratch}/huge.bas`);
  await visitor.sees(/^huge.bas: it is larger than 64 MB$/m, ".notice.error");
  await visitor.enters("RUN");
  await visitor.sees(/RUN\n 5\n/);
});

test("saved files and the editor's program survive a reload, and can be downloaded", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.enters(READER.trim(), 'SAVE "READER"', 'OPEN "O",1,"NOTE.TXT":PRINT#1,"KEPT":CLOSE', "10 REM DRAFT");
  await visitor.seesProgram("10 REM DRAFT");
  await visitor.sees(/^2$/, "#file-count");
  await visitor.page.reload();
  await visitor.seesProgram("10 REM DRAFT");
  await visitor.enters('RUN "READER"');
  await visitor.sees(/KEPT\nOk\n$/);
  await visitor.clicks("Files");
  assert.match(readFileSync(await visitor.downloads("Download READER.BAS"), "latin1"), /^\xFF.*NOTE\.TXT/s);
});

test("saving over a forgotten file keeps it, and deleting can be undone", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.enters("10 REM OLD", 'SAVE "P"');
  await visitor.sees(/^1$/, "#file-count");
  await (await visitor.visit()).enters("10 REM NEW", 'SAVE "P"');
  await visitor.sees(/the old file is kept as P.BAS.~1~/, ".notice");
  await visitor.clicks("Files");
  await visitor.clicks("Delete P.BAS");
  await visitor.sees(/^P.BAS.~1~$/, "#own .name");
  await visitor.clicks("Undo");
  await visitor.sees(/^P.BAS\nP.BAS.~1~$/, "#own .name");
});

test("the page says so if the browser will not keep files", async (t) => {
  const visitor = await Visitor.of(browser, t);
  await visitor.page.addInitScript(`indexedDB.open = () => { throw new DOMException("no", "SecurityError") }`);
  await (await visitor.visit()).enters("10 PRINT 7", 'SAVE "P"', "NEW", 'RUN "P"');
  await visitor.sees(/ 7\nOk\n$/);
  await visitor.sees(/will not keep your files/, ".notice.error");
});

test("what version 1 has stored still opens", async (t) => {
  const visitor = await Visitor.of(browser, t);
  writeFileSync(`${scratch}/earlier.html`, sample("stored-1.html"));
  await visitor.page.goto(`file://${scratch}/earlier.html`);
  await visitor.sees(/stored/, "body");
  await visitor.visit(HOME, /READY:\n$/);
  await visitor.seesProgram('10 PRINT "A DRAFT"');
  await visitor.clicks("Files");
  await visitor.clicks("KEPT.BAS");
  await visitor.sees(/^A FILE\n/);
});
