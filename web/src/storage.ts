// What the browser keeps between visits. Everything belongs to a drive: the visitor's own, or that of one link.
//
// Version 1: in the IndexedDB database `mundart`, the store `files` has the bytes of each file under [drive, name].
// In local storage, `mundart.1.draft.DRIVE` is the editor's program as JSON.

import { utf8 } from "./dom.ts";
import type { Bytes, Change, NamedFile } from "./protocol.ts";

const VERSION = 1;
export const OWN = "own";

export interface Draft {
  dialect: string;
  text: string;
  /** The visitor has written some of it, so it is nowhere else. */
  isOwnWork: boolean;
}

/** The drive of the link or saved page that has the program `packed`. */
export async function driveOf(packed: string): Promise<string> {
  if (!isSecureContext) return `link ${packed}`;
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", utf8(packed)));
  return `link ${Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

let opened: Promise<IDBDatabase> | undefined;

async function transact<T>(mode: IDBTransactionMode, work: (files: IDBObjectStore) => T): Promise<T> {
  opened ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("mundart", VERSION);
    request.onupgradeneeded = () => request.result.createObjectStore("files");
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  const database = await opened;
  // A newer page must be able to upgrade it.
  database.onversionchange = () => database.close();
  const transaction = database.transaction("files", mode);
  const result = work(transaction.objectStore("files"));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(result);
    transaction.onabort = () => reject(transaction.error);
    transaction.commit();
  });
}

export async function loadFiles(drive: string): Promise<NamedFile[]> {
  const range = IDBKeyRange.bound([drive], [drive, []]);
  const { keys, values } = await transact("readonly", (it) => ({
    keys: it.getAllKeys(range),
    values: it.getAll(range),
  }));
  return keys.result.map((key, index) => ({
    name: (key as [string, string])[1],
    bytes: values.result[index] as Bytes,
  }));
}

export function storeFiles(changes: Change[]): Promise<void> {
  return transact("readwrite", (files) => {
    for (const { drive, name, bytes } of changes) {
      // The bytes are a view of a whole report, which would be stored with them.
      if (bytes) files.put(bytes.slice(), [drive, name]);
      else files.delete([drive, name]);
    }
  });
}

const draftKey = (drive: string) => `mundart.${VERSION}.draft.${drive}`;

export function loadDraft(drive: string): Draft | undefined {
  try {
    const { dialect, text, isOwnWork } = JSON.parse(localStorage.getItem(draftKey(drive)) ?? "");
    return typeof dialect === "string" && typeof text === "string"
      ? { dialect, text, isOwnWork: !!isOwnWork }
      : undefined;
  } catch {
    return undefined;
  }
}

/** Says whether the browser has taken it. */
export function storeDraft(drive: string, draft: Draft): boolean {
  try {
    localStorage.setItem(draftKey(drive), JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}
