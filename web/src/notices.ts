// Our own messages, which never mix with what a program prints.

import { button, byId, iconButton, make, prose } from "./dom.ts";

/** More than these would hide the page. */
const MOST = 3;

export interface Notice {
  title?: string;
  text: string;
  isError?: boolean;
  /** It stays until it is dismissed. Any other goes with the next run or command. */
  isLasting?: boolean;
  offer?: { label: string; action: () => unknown };
}

export function notify({ title, text, isError, isLasting, offer }: Notice) {
  const list = byId("notices");
  const body = make("p", "", ...(title ? [make("strong", "", title), " "] : []), ...prose(text));
  const notice = make("div", isError ? "notice error" : "notice", body);
  notice.classList.toggle("lasting", !!isLasting);
  if (isError) notice.role = "alert";
  if (offer)
    notice.appendChild(button("plain", offer.action, offer.label)).addEventListener("click", () => notice.remove());
  notice.append(iconButton("close", "Dismiss", () => notice.remove()));
  for (const same of [...list.children].filter((it) => it.textContent === notice.textContent)) same.remove();
  list.append(notice);
  if (list.children.length > MOST) (list.querySelector(".notice:not(.error)") ?? list.firstElementChild)?.remove();
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export function complain(error: unknown) {
  notify({ text: messageOf(error), isError: true });
}

export function clearNotices() {
  for (const notice of byId("notices").querySelectorAll(".notice:not(.lasting)")) notice.remove();
}
