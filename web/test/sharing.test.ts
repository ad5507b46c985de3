// Links and saved pages. The expectations are model-derived.

import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import { HOME } from "./built.ts";
import { launch, sample, Visitor } from "./visitor.ts";

const browser = await launch();

/** Gives the link to the editor's program. */
async function share(visitor: Visitor): Promise<string> {
  await visitor.clicks("Share");
  await visitor.page.locator("#link").waitFor();
  return visitor.page.inputValue("#link");
}

test("a link plays its program in its dialect", async (t) => {
  const author = await Visitor.arrive(browser, t);
  await author.page.selectOption("#dialect", "pc100");
  await author.sees(/PC 100/);
  await author.writes('10 PRINT "</script>";1/3');
  const friend = await Visitor.of(browser, t);
  await friend.visit(await share(author), /<\/script> \.333333333/);
  await friend.seesProgram('10 PRINT "</script>";1/3');
});

test("a link reaches neither the visitor's files nor the draft, until it is let", async (t) => {
  const author = await Visitor.arrive(browser, t);
  await author.writes('10 ON ERROR GOTO 30:KILL "MINE.BAS":PRINT "KILLED":END\n30 SAVE "MINE":PRINT "NOT THERE"');
  const link = await share(author);
  const friend = await Visitor.arrive(browser, t);
  await friend.enters('10 PRINT "MY OWN"', 'SAVE "MINE"');
  await friend.sees(/^1$/, "#file-count");
  await friend.page.goto(link);
  await friend.sees(/^NOT THERE\n/);
  await friend.picks("bad.txt", "no program");
  await friend.sees(/not a BASIC program/, ".notice");
  assert.ok(await friend.page.isVisible("#guest"));

  await (await friend.visit()).seesProgram('10 PRINT "MY OWN"');
  await friend.enters('RUN "MINE"');
  await friend.sees(/MY OWN\nOk\n$/);
  // It has its own file of that name by now.
  await friend.visit(link, /^KILLED\n/);
  await friend.sees(/^$/, "#file-count");
  await friend.clicks("Run it with my files");
  await friend.page.locator("#guest").waitFor({ state: "hidden" });
  await friend.sees(/^KILLED\n/);
});

test("a saved page plays its program, with the files that came with it", async (t) => {
  const author = await Visitor.arrive(browser, t);
  await author.clicks("Examples");
  await author.page.locator(".card", { hasText: "Invoice" }).click();
  await author.sees(/Customer/);
  await share(author);
  const friend = await Visitor.of(browser, t);
  await friend.visit(pathToFileURL(await author.downloads("Save as a page")).href, /Customer/);
  await friend.enters("Ada", "3,Floppy,4.5", "");
  await friend.sees(/13\.50/);
});

test("a link and a saved page of version 1 still open", async (t) => {
  const visitor = await Visitor.of(browser, t);
  await visitor.visit(`${HOME}#${sample("link-1.txt")}`, /Grüße from version 1/);
  await (await visitor.visit()).picks("saved.html", sample("page-1.html"));
  await visitor.sees(/Grüße from version 1/);
});

test("a link that is cut, too new or too large says so", async (t) => {
  const visitor = await Visitor.of(browser, t);
  const links = [
    [sample("link-1.txt").slice(0, -20), /The link is damaged/],
    ["v2.AAAA", /newer mundart/],
    [`v1.${deflateSync(Buffer.alloc(2 ** 27)).toString("base64url")}`, /the link: it is larger than 64 MB/],
    [`v1.${deflateSync("*").toString("base64url")}`, /The link is damaged/],
  ] as const;
  for (const [packed, message] of links)
    await (await visitor.visit(`${HOME}#${packed}`)).sees(message, ".notice.error");
});
