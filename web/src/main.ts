// Starting up, and what concerns the window as a whole.

import { App } from "./app.ts";
import { byId } from "./dom.ts";
import { complain } from "./notices.ts";
import { inflate } from "./parcel.ts";
import { Remote } from "./remote.ts";
import { setUpSharing } from "./share.ts";

function acceptDrops(insert: (files: File[]) => unknown) {
  const hasFiles = (event: DragEvent) => !!event.dataTransfer?.types.includes("Files");
  const hover = (isOver: boolean) => document.body.classList.toggle("dropping", isOver);
  window.ondragover = (event) => {
    if (hover(hasFiles(event))) event.preventDefault();
  };
  window.ondragleave = ({ relatedTarget }) =>
    void hover(!!relatedTarget && document.body.classList.contains("dropping"));
  window.ondrop = (event) => {
    hover(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    insert([...(event.dataTransfer?.files ?? [])]);
  };
}

async function main() {
  const page = `<!doctype html>\n${document.documentElement.outerHTML}`;
  // Whatever is refused, wherever it was asked, is told to the visitor.
  window.onunhandledrejection = (event) => {
    event.preventDefault();
    complain(event.reason);
  };
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.onpointerdown = ({ target }) => void (target === dialog && dialog.close());
    dialog.querySelector(".close")?.addEventListener("click", () => dialog.close());
  }
  byId("show-about").onclick = () => byId("about", HTMLDialogElement).showModal();
  // Nothing outside the element that fills the screen can be seen.
  document.onfullscreenchange = () => (document.fullscreenElement ?? document.body).append(byId("notices"));

  const core = new Response(inflate(byId("core").textContent, "gzip"));
  const module = await WebAssembly.compile(await core.arrayBuffer());
  const [machine, desk] = [new Remote(module), new Remote(module)];
  const app = new App(await machine.ask("about", {}), machine, desk);
  setUpSharing(machine, page);
  acceptDrops((files) => app.insert(files));
  await app.start();
}

void main();
