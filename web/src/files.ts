// The tab with the visitor's files, and with those of a floppy, an archive or a cassette.

import { button, byId, download, iconButton, make, onClick, size } from "./dom.ts";
import { notify } from "./notices.ts";
import type { Bytes, Change, Medium, NamedFile } from "./protocol.ts";
import type { Remote } from "./remote.ts";
import { loadFiles, OWN, storeFiles } from "./storage.ts";

/** So many bytes tell what kind of file it is. */
const HEAD = 65_536;
const NOT_KEPT =
  "This browser will not keep your files, so they are gone when you leave. Download those that you need.";

/** Reads files that the visitor has picked, unless one is too large. */
export function readAll(machine: Remote, files: File[]): Promise<NamedFile[]> {
  const read = async (file: File) => {
    const bytesOf = (part: Blob) =>
      part.arrayBuffer().then(
        (it) => new Uint8Array(it),
        () => Promise.reject(new Error(`${file.name}: it cannot be read`)),
      );
    await machine.ask("admit", { name: file.name, size: file.size, head: await bytesOf(file.slice(0, HEAD)) });
    return { name: file.name, bytes: await bytesOf(file) };
  };
  return Promise.all(files.map(read));
}

/** Calls `take` with each choice of files, even if it is the same again. */
export function onPick(id: string, take: (files: File[]) => unknown) {
  const input = byId(id, HTMLInputElement);
  const pick = () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    return files.length && take(files);
  };
  input.onchange = pick;
  // Something may have been picked while the page was starting.
  pick();
}

export class Files {
  /** The drive that is mounted. */
  drive = OWN;
  readonly #machine: Remote;
  readonly #run: (name: string, isOwn: boolean) => unknown;
  /** The files of each drive that has been used, which outlive a browser's refusal to keep them. */
  readonly #drives = new Map<string, Map<string, Bytes>>();
  /** Tells other tabs, so that they do not go on with an old file. */
  readonly #tabs = new BroadcastChannel("mundart.1.files");
  #hasWarned = false;

  constructor(machine: Remote, run: (name: string, isOwn: boolean) => unknown) {
    [this.#machine, this.#run] = [machine, run];
    onClick("add-files", () => byId("file-to-add").click());
    onPick("file-to-add", (files) => this.#add(files));
    this.#tabs.onmessage = ({ data }: MessageEvent<Change[]>) => {
      this.#note(data);
      return machine.ask("adopt", { changes: data });
    };
  }

  async mount(drive: string) {
    if (!this.#drives.has(drive)) {
      const files = await loadFiles(drive).catch(() => this.#tellNotKept());
      this.#drives.set(drive, new Map(files?.map(({ name, bytes }) => [name, bytes])));
    }
    this.drive = drive;
    await this.#machine.ask("mount", { drive, files: this.#own() });
    byId("guest").hidden = drive === OWN;
    byId("own-title").textContent = drive === OWN ? "Your files" : "This program’s files";
    this.#list();
  }

  /** Keeps what a program has written. */
  async keep(changes: Change[]) {
    this.#note(changes);
    this.#tabs.postMessage(changes);
    await storeFiles(changes).catch(() => this.warn());
  }

  /** Says that something could not be kept. */
  warn() {
    this.#tellNotKept();
    if (!this.#hasWarned) notify({ text: NOT_KEPT, isError: true, isLasting: true });
    this.#hasWarned = true;
  }

  showMedium(medium: Medium | null) {
    byId("medium").hidden = !medium;
    if (!medium) return;
    const programs = medium.entries.filter((it) => it.isProgram);
    const others = medium.entries.filter((it) => !it.isProgram);
    const row = ({ name, title, size, damage, isProgram }: Medium["entries"][number]) =>
      this.#row({ name, size, remark: damage ? `Damaged: ${damage}` : title, isOwn: false, canRun: isProgram });
    byId("medium-name").textContent = medium.name;
    byId("medium-kind").textContent = medium.description;
    byId("programs").replaceChildren(...programs.map(row));
    byId("others").replaceChildren(...others.map(row));
    byId("others-count").textContent = others.length === 1 ? "1 other file" : `${others.length} other files`;
    Object.assign(byId("others-fold", HTMLDetailsElement), { hidden: !others.length, open: !programs.length });
  }

  #tellNotKept(): undefined {
    Object.assign(byId("not-kept"), { hidden: false, textContent: NOT_KEPT });
  }

  #own(): NamedFile[] {
    const files = Array.from(this.#drives.get(this.drive) ?? [], ([name, bytes]) => ({ name, bytes }));
    return files.sort((a, b) => a.name.localeCompare(b.name));
  }

  #note(changes: Change[]) {
    for (const { drive, name, bytes } of changes) {
      if (bytes) this.#drives.get(drive)?.set(name, bytes);
      else this.#drives.get(drive)?.delete(name);
    }
    this.#list();
  }

  #list() {
    const files = this.#own();
    const row = ({ name, bytes }: NamedFile) => this.#row({ name, size: bytes.length, isOwn: true, canRun: true });
    byId("own").replaceChildren(...files.map(row));
    byId("no-files").hidden = files.length > 0;
    byId("file-count").textContent = files.length ? String(files.length) : "";
  }

  #row(file: { name: string; size: number; remark?: string | null; isOwn: boolean; canRun: boolean }): HTMLElement {
    const { name, isOwn } = file;
    const label = [make("span", "name", name), make("span", "remark", file.remark ?? "")];
    const fetch = async () => ({ name, bytes: await this.#machine.ask("fetch", { name, isOwn }) });
    const remove = async () => {
      const [old, drive] = [await fetch(), this.drive];
      await this.#machine.ask("remove", { name });
      const action = () => drive === this.drive && this.#machine.ask("put", old);
      notify({ text: `${name} is deleted.`, offer: { label: "Undo", action } });
    };
    return make(
      "li",
      "",
      file.canRun
        ? Object.assign(
            button("entry", () => this.#run(name, isOwn), ...label),
            { title: `Run ${name}` },
          )
        : make("span", "entry", ...label),
      make("span", "size", size(file.size)),
      iconButton("download", `Download ${name}`, async () => download(await fetch())),
      ...(isOwn ? [iconButton("bin", `Delete ${name}`, remove)] : []),
    );
  }

  async #add(picked: File[]) {
    for (const file of await readAll(this.#machine, picked)) {
      const isTaken = this.#own().some(({ name }) => name.toUpperCase() === file.name.toUpperCase());
      if (!isTaken || confirm(`Replace ${file.name}?`)) await this.#machine.ask("put", file);
    }
  }
}
