// Cassettes, through the microphone that Chromium fakes from a file. The expectations are model-derived.

import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { newCore } from "./built.ts";
import { launch, scratch, Visitor } from "./visitor.ts";

const core = newCore();
core("boot", { dialect: "basicode", text: '1000 A=100:GOTO 20\n1010 PRINT "HEARD";6*7\n1020 GOTO 950\n', seed: 0 });
writeFileSync(`${scratch}/tape.wav`, core("record", {}).file.bytes);

const browser = await launch(
  "--use-fake-ui-for-media-stream",
  "--use-fake-device-for-media-stream",
  `--use-file-for-fake-audio-capture=${scratch}/tape.wav`,
);

test("a tape that is heard through the microphone runs", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.clicks("Cassette");
  await visitor.clicks("Listen");
  await visitor.sees(/HEARD 42/);
});

test("a program is played as sound, which loads again", async (t) => {
  const visitor = await Visitor.arrive(browser, t);
  await visitor.page.selectOption("#dialect", "pc100");
  await visitor.sees(/PC 100/);
  await visitor.writes("10 PRINT 1/3");
  await visitor.clicks("Cassette");
  await visitor.clicks("Play the program");
  await visitor.page.waitForFunction(() => (document.querySelector("audio")?.currentTime ?? 0) > 0);
  const sound = readFileSync(await visitor.downloads("Download as WAV"));
  const other = await Visitor.arrive(browser, t);
  await other.drops("side-a.wav", sound);
  await other.sees(/^ \.333333333\n/);
});
