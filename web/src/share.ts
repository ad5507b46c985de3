// Handing a program on: as a link, as a page that plays it, or as its file.

import { byId, download, onClick, utf8 } from "./dom.ts";
import { pack, pageWith } from "./parcel.ts";
import type { Remote } from "./remote.ts";

/** The files beside a program go into its link only if that stays shorter than this, which most messengers take. */
const HANDY = 8000;

/** `page` is this page as it was before any script had changed it. */
export function setUpSharing(machine: Remote, page: string) {
  const [link, copy] = [byId("link", HTMLInputElement), byId("copy-link")];
  const parcel = () => machine.ask("parcel", {});

  onClick("show-share", async () => {
    const whole = await parcel();
    const withFiles = await pack(whole);
    const isLean = withFiles.length > HANDY && whole.beside.length > 0;
    link.value = `${location.href.split("#")[0]}#${isLean ? await pack({ ...whole, beside: [] }) : withFiles}`;
    const remarks = [
      location.protocol === "file:" &&
        "This page is a file on your computer, so the link works only here. To reach others, save a page.",
      isLean && "The files that came with the program are too large for a link. A saved page has them.",
      link.value.length > HANDY && "The link is long, and some messengers may cut it.",
    ];
    byId("link-remark").textContent = remarks.filter(Boolean).join(" ");
    const isEmpty = !whole.program.bytes.length;
    [byId("nothing-to-share").hidden, byId("ways-to-share").hidden] = [!isEmpty, isEmpty];
    copy.textContent = "Copy";
    byId("share", HTMLDialogElement).showModal();
  });
  link.onfocus = () => link.select();
  onClick("copy-link", async () => {
    link.select();
    // Without a secure connection there is no clipboard, and the visitor copies what is now selected.
    const copied = navigator.clipboard?.writeText(link.value).then(() => "Copied");
    copy.textContent = (await copied?.catch(() => undefined)) ?? "Press Ctrl+C";
  });
  onClick("save-page", async () => {
    const whole = await parcel();
    const name = `${whole.program.name.replace(/\.[^.]*$/, "")}.html`;
    download({ name, bytes: utf8(pageWith(page, await pack(whole))) });
  });
  onClick("save-program", async () => download((await parcel()).program));
}
