// The page as a whole: how a program gets into the machine, and how the machine's reports reach each part.

import { Cassette } from "./cassette.ts";
import { Controls } from "./controls.ts";
import { byId, onClick } from "./dom.ts";
import { Editor } from "./editor/index.ts";
import { Files, onPick, readAll } from "./files.ts";
import { setUpGallery } from "./gallery.ts";
import { Keyboard } from "./keyboard.ts";
import { clearNotices, notify } from "./notices.ts";
import { Panel } from "./panel.ts";
import { isPacked, packedIn, unpack } from "./parcel.ts";
import type { About, Keys, Report } from "./protocol.ts";
import type { Remote } from "./remote.ts";
import { Screen } from "./screen.ts";
import { Speaker } from "./speaker.ts";
import { type Draft, driveOf, loadDraft, OWN, storeDraft } from "./storage.ts";

export class App {
  readonly #machine: Remote;
  readonly #screen = new Screen();
  readonly #speaker = new Speaker();
  readonly #keyboard = new Keyboard((keys) => this.#press(keys));
  readonly #controls: Controls;
  readonly #editor: Editor;
  readonly #files: Files;
  readonly #panel: Panel;
  #dialect = "";
  readonly #firstDialect: string;
  #isOwnWork = false;
  /** The next text that the machine reports is another program's. */
  #isOpening = false;

  /** Programs run in `machine`. All else is for the `desk`, so that neither holds up the other. */
  constructor(about: About, machine: Remote, desk: Remote) {
    this.#machine = machine;
    this.#firstDialect = about.dialects[0]?.name ?? "";
    this.#panel = new Panel(machine);
    this.#files = new Files(machine, (name, isOwn) =>
      isOwn
        ? this.#open(() => machine.ask("load", { name }), this.#files.drive)
        : this.#open(() => machine.ask("choose", { name })),
    );
    this.#controls = new Controls(about, machine, this.#speaker, {
      run: () => this.#run(),
      switchTo: (dialect) => this.#boot({ ...this.#draft(), dialect }),
      focus: () => this.#keyboard.focus(),
    });
    this.#editor = new Editor(desk, {
      edited: (text) => {
        this.#keepDraft(true);
        return machine.ask("edit", { text });
      },
      breakpoints: (places) => machine.ask("breakpoints", { places }),
      run: () => this.#run().then(() => this.#keyboard.focus()),
    });
    new Cassette(machine, () => this.#open(() => machine.ask("receive", {})));
    setUpGallery(desk, (parcel) => this.#open(() => machine.ask("play", parcel)));

    onClick("open", () => byId("file").click());
    onPick("file", (files) => this.insert(files));
    onClick("new", () => this.#open(() => this.#boot({ dialect: this.#dialect, text: "", isOwnWork: false })));
    // The program starts again, since the files that it has open are on its own drive.
    onClick("trust", () => this.#open(() => this.#run()));
    byId("cassette").addEventListener("close", () => this.#keyboard.focus());
    window.onhashchange = () => this.#followLink();
    machine.onReport = (report) => this.#show(report);
    machine.onCrash = async (cause) => {
      notify({
        title: "The machine had to be restarted.",
        text: `Your program and files are safe. (${cause})`,
        isError: true,
      });
      await this.#files.mount(this.#files.drive);
      await this.#boot(this.#draft());
      machine.look();
    };
  }

  /** Comes up with the program of a saved page or a link, or else where the visitor left off. */
  async start() {
    const draft = loadDraft(OWN);
    await this.#machine.holding(async () => {
      await this.#files.mount(OWN);
      const isUsable = draft && this.#controls.has(draft.dialect);
      await this.#boot(isUsable ? draft : { text: "", isOwnWork: false, ...draft, dialect: this.#firstDialect });
    });
    this.#machine.look();
    const saved = byId("parcel").textContent;
    if (isPacked(location.hash.slice(1)) || !saved) return this.#followLink();
    this.#panel.fold(true);
    await this.#visit(saved);
  }

  /** Opens picked or dropped files. */
  async insert(picked: File[]) {
    const files = await readAll(this.#machine, picked);
    const packed = files.length === 1 && files[0] && packedIn(files[0].bytes);
    if (packed) return this.#visit(packed);
    if (!(await this.#open(() => this.#machine.ask("insert", { files })))) {
      this.#panel.open("files").scrollIntoView({ block: "nearest" });
    }
  }

  /**
   * Lets `work` put another program into the machine, and says whether it has. Only then is `drive` mounted, and nothing
   * runs in between, so a link's program never meets the visitor's files.
   */
  #open(work: () => Promise<unknown>, drive = OWN): Promise<boolean> {
    return this.#machine.holding(async () => {
      clearNotices();
      const [displaced, isMoving] = [
        drive === this.#files.drive ? this.#draft() : loadDraft(drive),
        drive !== this.#files.drive,
      ];
      document.body.classList.add("busy");
      if ((await work().finally(() => document.body.classList.remove("busy"))) === false) return false;
      [this.#isOpening, this.#isOwnWork] = [true, false];
      if (isMoving) await this.#files.mount(drive);
      if (drive === OWN && location.hash) history.replaceState(null, "", location.href.split("#")[0]);
      if (drive === OWN) document.title = "mundart";
      if (displaced?.isOwnWork && displaced.text.trim()) {
        const text =
          drive === OWN ? "This has replaced the program that you had written." : "You changed this program earlier.";
        notify({ text, offer: { label: "Bring mine back", action: () => this.#boot(displaced) } });
      }
      byId("monitor").scrollIntoView({ block: "nearest" });
      this.#keyboard.focus();
      return true;
    });
  }

  async #followLink() {
    if (isPacked(location.hash.slice(1))) await this.#visit(location.hash.slice(1));
  }

  /** Plays someone else's program, which gets a drive of its own. */
  async #visit(packed: string) {
    const parcel = await unpack(packed, (size) =>
      this.#machine.ask("admit", { name: "the link", size, head: new Uint8Array() }),
    );
    await this.#open(() => this.#machine.ask("play", parcel), await driveOf(packed));
    document.title = `${parcel.program.name} · mundart`;
  }

  async #boot({ dialect, text, isOwnWork }: Draft) {
    await this.#machine.ask("boot", { dialect, text, seed: crypto.getRandomValues(new Uint32Array(1))[0] ?? 0 });
    this.#setDialect(dialect);
    this.#editor.follow(text, text !== this.#editor.text);
    this.#keepDraft(isOwnWork);
    this.#keyboard.focus();
  }

  #run() {
    clearNotices();
    return this.#machine.ask("run", {});
  }

  #press(keys: Keys) {
    if ("text" in keys && keys.text === "\r") clearNotices();
    this.#screen.jumpToCursor();
    return this.#machine.ask("press", { keys });
  }

  #draft(): Draft {
    return { dialect: this.#dialect, text: this.#editor.text, isOwnWork: this.#isOwnWork };
  }

  /** A link's program is in the link, so it is kept only once it has been changed. */
  #keepDraft(isOwnWork: boolean) {
    this.#isOwnWork = isOwnWork;
    if (!isOwnWork && this.#files.drive !== OWN) return;
    if (!storeDraft(this.#files.drive, this.#draft()) && isOwnWork) this.#files.warn();
  }

  #setDialect(dialect: string) {
    if (dialect !== this.#dialect) this.#editor.setDialect(dialect);
    this.#dialect = dialect;
  }

  #show(report: Report) {
    const began = performance.now();
    this.#screen.show(report);
    this.#speaker.play(report);
    this.#controls.show(report);
    this.#showInEditor(report);
    for (const text of report.notices) notify({ text });
    if (report.repeatsItself) this.#offerShuffling();
    if (report.medium !== undefined) this.#files.showMedium(report.medium);
    if (report.files.length) void this.#files.keep(report.files);
    if (report.printed) this.#panel.print(report.printed);
    this.#panel.glance();
    // However fast a program prints, the page keeps half of its time for the visitor.
    setTimeout(() => this.#machine.look(), Math.max(15, performance.now() - began));
  }

  #offerShuffling() {
    const action = () => this.#machine.ask("shuffle", {}).then(() => this.#keyboard.focus());
    notify({
      text: "As on the original, this program gets the same random numbers on every run.",
      offer: { label: "Vary them", action },
    });
  }

  #showInEditor({ dialect, text, isNew, pausedAt, failures }: Report) {
    this.#setDialect(dialect);
    if (text !== null) {
      this.#editor.follow(text, this.#isOpening);
      this.#keepDraft(!this.#isOpening);
    }
    this.#isOpening &&= !isNew;
    this.#editor.markPause(pausedAt);
    if (isNew || failures.length) this.#editor.markFailures(failures);
    for (const { title, cause, span } of failures) {
      const action = async () => {
        if (document.fullscreenElement) await document.exitFullscreen();
        this.#panel.open("program").scrollIntoView();
      };
      if (!span) notify({ title, text: cause, isError: true });
      else if (!this.#panel.shows("program"))
        notify({ title, text: cause, isError: true, offer: { label: "Show", action } });
    }
  }
}
