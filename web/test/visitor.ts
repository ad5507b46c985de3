// Someone who uses the page.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, type TestContext } from "node:test";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { HOME, inProject } from "./built.ts";
import { startChromium } from "./chromium.ts";

/** The milliseconds after which something is taken not to come. */
const PATIENCE = 60_000;

export const scratch = mkdtempSync(join(tmpdir(), "mundart-web-"));
after(() => rmSync(scratch, { recursive: true }));

export const sample = (name: string) => readFileSync(inProject(`web/test/samples/${name}`), "utf8").trim();

/** It is closed when the file's tests are done. */
export async function launch(...args: string[]): Promise<Browser> {
  const browser = await startChromium(...args);
  after(() => browser.close());
  return browser;
}

export class Visitor {
  readonly page: Page;

  private constructor(page: Page) {
    this.page = page;
  }

  /** With a profile of its own. The test fails if the page asks the network for anything, or logs an error. */
  static async of(browser: Browser, test: TestContext, options: BrowserContextOptions = {}): Promise<Visitor> {
    const context = await browser.newContext(options);
    const complaints: string[] = [];
    context.on("request", (request) => /^(file|blob|data):/.test(request.url()) || complaints.push(request.url()));
    context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    context.on("weberror", (error) => complaints.push(String(error.error())));
    test.after(async () => {
      await context.close();
      assert.deepEqual(complaints, []);
    });
    return new Visitor(await context.newPage());
  }

  /** The same, at the page's prompt. */
  static async arrive(browser: Browser, test: TestContext, options: BrowserContextOptions = {}): Promise<Visitor> {
    return (await Visitor.of(browser, test, options)).visit();
  }

  /** Comes to `address` afresh, and waits for `greeting` on the screen. */
  async visit(address = HOME, greeting = /Ok\n$/): Promise<this> {
    await this.page.goto("about:blank");
    await this.page.goto(address);
    await this.sees(greeting);
    return this;
  }

  /** Waits until the text of the screen, or of another element, fits `pattern`. */
  async sees(pattern: RegExp, selector = "[role=log]") {
    const element = this.page.locator(selector);
    let text = "";
    for (const end = Date.now() + PATIENCE; Date.now() < end; await this.page.waitForTimeout(20)) {
      text = (await element.allTextContents()).join("\n").replace(/\n\n$/, "\n");
      if (pattern.test(text)) return;
    }
    assert.match(text, pattern);
  }

  /** Waits until the editor has just these rows. */
  async seesProgram(...rows: string[]) {
    await this.sees(new RegExp(`^${rows.join("\n").replace(/[^\w\s]/g, "\\$&")}\n?$`), ".cm-line");
  }

  /** Types each line, and Return after it. */
  async enters(...lines: string[]) {
    await this.page.keyboard.type(lines.map((line) => `${line}\n`).join(""));
  }

  /** Replaces the editor's text. */
  async writes(text: string) {
    await this.page.locator(".cm-content").click();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  async clicks(name: string) {
    await this.page.getByRole("button", { name, exact: true }).or(this.page.getByRole("tab", { name })).click();
  }

  async picks(name: string, contents: string | Uint8Array) {
    const file = { name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) };
    await this.page.locator("input[type=file]").first().setInputFiles(file);
  }

  async drops(name: string, bytes: Uint8Array) {
    const dataTransfer = await this.page.evaluateHandle(
      ({ name, base64 }) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(atob(base64), (it) => it.charCodeAt(0))], name));
        return transfer;
      },
      { name, base64: Buffer.from(bytes).toString("base64") },
    );
    await this.page.dispatchEvent("#glass", "drop", { dataTransfer });
  }

  /** Gives the path of the file that a button downloads. */
  async downloads(button: string): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.clicks(button)]);
    const path = join(scratch, download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }
}
