// The editor and the debugger. The expectations are model-derived.

import assert from "node:assert/strict";
import { test } from "node:test";
import { launch, Visitor } from "./visitor.ts";

const browser = await launch();

test("words are coloured and explained, and findings are marked as they are typed", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.writes('10 GOTO 99\n20 print "IF"+left$');
  await visitor.sees(/^GOTO\nprint\nleft\$$/, ".basic-keyword");
  await visitor.sees(/^99$/m, ".cm-lintRange-error");
  await visitor.page.getByText("GOTO").hover();
  await visitor.sees(/^GOTO line/, ".cm-tooltip .form");
});

test("a run's error is marked at its place, with its cause", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.writes('10 print "ä😀":dim tabelle(3)\n\n20 print "ö";tabelle(4)');
  await visitor.clicks("Run");
  await visitor.sees(/Subscript out of range in 20/);
  await visitor.sees(/^tabelle$/, ".failed");
  await visitor.sees(/^Subscript out of range in line 20 .*4/, ".explanation");
});

test("a syntax error is mended in the editor, or at the prompt with the cursor keys", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.enters("10 PRINT (1", "RUN");
  await visitor.sees(/Syntax error in 10\nOk\n10\n$/);
  await visitor.page.keyboard.press("End");
  await visitor.enters("+");
  await visitor.seesProgram("10 PRINT (1+");
  await visitor.enters("10 PRINT (2", "RUN");
  await visitor.sees(/\(2\nRUN\n.*Ok\n10\n$/s);
  await visitor.writes("10 PRINT (3)");
  await visitor.page.click("#glass");
  await visitor.enters("RUN");
  await visitor.sees(/RUN\n 3\n/);
});

test("the editor and the prompt show the same program", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.writes("10 print 1\n30 print 3");
  await visitor.page.click("#glass");
  await visitor.enters("20 ?2", "LIST");
  await visitor.sees(/10 PRINT 1\n20 PRINT 2\n30 PRINT 3\nOk\n$/);
  await visitor.seesProgram("10 print 1", "20 PRINT 2", "30 print 3");
  await visitor.enters("NEW");
  await visitor.seesProgram();
});

test("a program stops at a breakpoint, steps, and shows its variables", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.writes('10 DIM A(2):FOR I=1 TO 2\n20 GOSUB 50\n30 NEXT:PRINT "DONE"\n40 END\n50 A(I)=7*I:RETURN');
  await visitor.page.locator(".breakpoints .cm-gutterElement").nth(1).click();
  const stops = async (button: string, line: RegExp) => {
    await visitor.clicks(button);
    await visitor.sees(line, ".paused");
  };
  await stops("Run", /^20 /);
  await stops("Step", /^50 /);
  await stops("Step", /^30 /);
  await stops("Continue", /^20 /);
  await visitor.sees(/^I!? = 2$/, "#locals");
  await stops("Over", /^30 /);
  await visitor.clicks("Variables");
  await visitor.page.fill("#expression", "A(1)+A(2)");
  await visitor.sees(/^21$/, "#value");
  await visitor.clicks("Continue");
  await visitor.sees(/^DONE\nOk\n$/);
});

test("a program that waits for an answer can be stepped, and a long one scrolls to its line", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  const remarks = Array.from({ length: 200 }, (_, index) => `${index + 1} REM\n`).join("");
  await visitor.picks("ask.bas", `${remarks}500 INPUT A\n510 PRINT A\n520 GOTO 500`);
  await visitor.sees(/^\?\n$/);
  await visitor.clicks("Step");
  await visitor.page.click("#glass");
  await visitor.enters("1");
  await visitor.sees(/^510 /, ".paused");
  const [line, hint] = await Promise.all([".paused", "#hint"].map((it) => visitor.page.locator(it).boundingBox()));
  assert.ok(line && hint && line.y < hint.y);
});

test("an example does not cost the visitor's own program", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.writes("10 REM MINE");
  await visitor.picks("other.bas", '10 PRINT "OTHER"');
  await visitor.sees(/^OTHER\n/);
  await visitor.clicks("Bring mine back");
  await visitor.seesProgram("10 REM MINE");
  assert.equal(await visitor.page.locator(".notice").count(), 0);
});
