// The browser: the one that CHROMIUM names, or else the one on the PATH.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

export function startChromium(...args: string[]): Promise<Browser> {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("there is no chromium on the PATH, and CHROMIUM names none");
  return chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-quic", ...args] });
}
