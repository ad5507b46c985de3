// The screen and the keyboard. The expectations are model-derived.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { newCore, PAGE } from "./built.ts";
import { launch, Visitor } from "./visitor.ts";

const browser = await launch();

test("the page is at most 2 MB gzipped, and its policy allows no connection", () => {
  const page = readFileSync(PAGE);
  assert.ok(gzipSync(page).length <= 2_000_000);
  assert.match(page.toString(), /Content-Security-Policy" content="default-src 'none'; connect-src 'none'/);
});

test("a program is typed, corrected and run", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.enters('10 INPUT "NAME";N$');
  await visitor.page.keyboard.type("20 PRNT N$;1/3x");
  for (const key of ["Backspace", "Home", ...Array(5).fill("ArrowRight"), "I", "Enter"])
    await visitor.page.keyboard.press(key);
  await visitor.enters("RUN", "<b>Ada</b>");
  await visitor.sees(/NAME\? <b>Ada<\/b>\n<b>Ada<\/b> \.333333\nOk\n$/);
  await visitor.seesProgram('10 INPUT "NAME";N$', "20 PRINT N$;1/3");
  await visitor.page.keyboard.press("ArrowUp");
  await visitor.sees(/Ok\nRUN\n$/);
});

test("HELP answers at the prompt, and EDIT says how to go on", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.enters("help");
  await visitor.sees(/\nhelp\nA line that starts with a number is stored.* WHILE /s);
  await visitor.enters("HELP MID$", "10 PRINT 5", "EDIT 10");
  await visitor.sees(/HELP MID\$\nMID\$\(text\$,start/);
  await visitor.sees(/open for editing/, ".notice");
  await visitor.enters("", "QUIT");
  await visitor.sees(/^Syntax error .*close the page$/, ".notice");
});

test("a game that always deals the same can be made to vary", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.picks("dice.bas", "10 PRINT RND;RND;RND:INPUT A");
  const usual = / \.245121 +\.305003 +\.311866/;
  await visitor.sees(usual);
  await visitor.clicks("Vary them");
  await visitor.sees(new RegExp(`^(?!${usual.source}) .+\\n\\?\\n$`));
});

test("an endless flood leaves the page alive, and Break ends it", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.enters("10 I=I+1:PRINT I:GOTO 10", "RUN");
  await visitor.sees(/\d{4}\n|E\+\d\d\n/);
  await visitor.clicks("Break");
  await visitor.sees(/Break in 10\nOk\n$/);
  await visitor.enters("10 GOTO 10", "RUN");
  await visitor.sees(/Running/, "#state");
  await visitor.page.keyboard.press("Control+c");
  await visitor.sees(/RUN\n\^C\nBreak in 10\nOk\n$/);
});

test("pasted lines and dead keys arrive", async (t) => {
  const visitor = await Visitor.arrive(browser, t, { permissions: ["clipboard-read", "clipboard-write"] });
  await visitor.page.evaluate(() =>
    navigator.clipboard.writeText('10 PRINT "Grüße"\r\n20 PRINT LEN(INPUT$(1))\r\nRUN\r\n'),
  );
  await visitor.page.keyboard.press("Control+v");
  await visitor.sees(/RUN\nGrüße\n$/);
  const input = await visitor.page.context().newCDPSession(visitor.page);
  for (const letter of ["é", "á"]) {
    await input.send("Input.imeSetComposition", { text: "´", selectionStart: 1, selectionEnd: 1 });
    await input.send("Input.insertText", { text: letter });
  }
  await visitor.sees(/Grüße\n 1\nOk\ná\n$/);
});

test("a phone's keyboard, which composes and corrects whole words, types", async (t) => {
  const visitor = await Visitor.arrive(browser, t, {
    viewport: { width: 360, height: 740 },
    hasTouch: true,
    isMobile: true,
  });
  const letters = await visitor.page.locator("#log").evaluate((it) => getComputedStyle(it).fontSize);
  assert.ok(Number.parseFloat(letters) >= 12, letters);
  await visitor.page.tap("#glass");
  const input = await visitor.page.context().newCDPSession(visitor.page);
  await input.send("Input.imeSetComposition", { text: "prnt", selectionStart: 4, selectionEnd: 4 });
  await visitor.sees(/Ok\nprnt\n$/);
  await input.send("Input.insertText", { text: "print 6*7" });
  await visitor.page.getByRole("button", { name: "Return" }).tap();
  await visitor.sees(/print 6\*7\n 42\nOk\n$/);
  assert.equal(await visitor.page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("a BASICODE program draws in colour and sounds, at the speed of its day", async (t) => {
  const visitor = await Visitor.of(browser, t);
  await visitor.page.addInitScript(`OscillatorNode.prototype.start = new Proxy(OscillatorNode.prototype.start, {
    apply: (start, wave, rest) => (document.title = Math.round(wave.frequency.value), start.apply(wave, rest)) })`);
  await (await visitor.visit()).clicks("Rose");
  await visitor.sees(/^415$/, "title");
  assert.equal(await visitor.page.getAttribute("#period", "aria-pressed"), "true");
  assert.ok(await visitor.page.isVisible("#picture"));
  const colours = await visitor.page.locator("#picture").evaluate((canvas: HTMLCanvasElement) => {
    const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    return [...new Set(new Uint32Array(Uint8Array.from(pixels).buffer))].map((it) => it.toString(16)).sort();
  });
  // Opacity, blue, green and red: black, yellow, cyan and white.
  assert.deepEqual(colours, ["ff000000", "ff00ffff", "ffffff00", "ffffffff"]);
});

test("every dialect can be chosen, and every example runs", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  for (const { name, title } of newCore()("about", {}).dialects) {
    await visitor.page.selectOption("#dialect", name);
    await visitor.page
      .getByRole("log")
      .filter({ hasText: title.replace(/ \(.*/, "") })
      .waitFor();
  }
  await visitor.clicks("Examples");
  await visitor.page.waitForFunction(() => !document.querySelector(".thumb:empty"));
  await visitor.page.locator(".card", { hasText: "Easter" }).click();
  await visitor.sees(/1990/);
  assert.equal(await visitor.page.inputValue("#dialect"), "pc100");
});

test("typing reaches the screen after a button has been clicked", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.clicks("Variables");
  await visitor.enters("PRINT 6*7");
  await visitor.sees(/\nPRINT 6\*7\n 42\n/);
});

test("an error is explained in full screen too, where the editor is out of sight", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.enters("10 RETURN");
  await visitor.clicks("Full screen");
  await visitor.page.waitForSelector(":fullscreen");
  await visitor.clicks("Run");
  await visitor.sees(/^RETURN without GOSUB in line 10/, "#monitor:fullscreen .notice");
  await visitor.clicks("Show");
  await visitor.page.waitForSelector("#monitor:not(:fullscreen)");
});

test("the printer has paper", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.enters('LPRINT "ON PAPER";1+1');
  await visitor.clicks("Paper");
  await visitor.sees(/^ON PAPER 2 \n$/, "#sheet");
  assert.equal(readFileSync(await visitor.downloads("Download"), "utf8"), "ON PAPER 2 \n");
});
