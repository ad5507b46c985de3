// Finding and making elements. Text only ever enters the page as text.

import type { NamedFile } from "./protocol.ts";

export function byId(id: string): HTMLElement;
export function byId<T extends HTMLElement>(id: string, type: new () => T): T;
export function byId(id: string, type: new () => HTMLElement = HTMLElement): HTMLElement {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
  return element;
}

type Child = Node | string;

export function make<K extends keyof HTMLElementTagNameMap>(tag: K, className = "", ...children: Child[]) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function button(className: string, action: () => unknown, ...children: Child[]): HTMLButtonElement {
  return Object.assign(make("button", className, ...children), { type: "button", onclick: action });
}

/** A button that shows only one of the page's symbols. */
export function iconButton(icon: string, label: string, action: () => unknown): HTMLButtonElement {
  const element = (tag: string) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const symbol = element("svg");
  symbol.appendChild(element("use")).setAttribute("href", `#i-${icon}`);
  return Object.assign(button("icon", action, symbol), { title: label, ariaLabel: label });
}

export function onClick(id: string, action: () => unknown) {
  byId(id).addEventListener("click", action);
}

/** Text in which backticks enclose code. */
export function prose(text: string): Child[] {
  return text.split("`").map((part, index) => (index % 2 ? make("code", "", part) : part));
}

export function size(bytes: number): string {
  return bytes < 10_000 ? `${bytes} bytes` : `${Math.round(bytes / 1024).toLocaleString("en")} KB`;
}

export function download({ name, bytes }: NamedFile) {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(make("a"), { href, download: name.split("/").at(-1) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const utf8 = (text: string) => new TextEncoder().encode(text);
