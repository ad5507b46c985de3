// A program as text that fits into a link or a saved page.
//
//     v1.BASE64URL( DEFLATE( MESSAGEPACK( { program: {name, bytes}, dialect, terminal, beside: [{name, bytes}] } )))

import { decode, encode } from "@msgpack/msgpack";
import type { Bytes, Parcel } from "./protocol.ts";

const VERSION = 1;
const FORM = /^v(\d+)\.(.*)$/s;

export const isPacked = (text: string) => FORM.test(text);

export async function pack(parcel: Parcel): Promise<string> {
  const stream = new Blob([encode(parcel).slice()]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `v${VERSION}.${text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** It stops unpacking when `admit` fails for the size so far. The core checks what the parcel holds. */
export async function unpack(text: string, admit: (size: number) => Promise<unknown>): Promise<Parcel> {
  const [, version, data = ""] = FORM.exec(text) ?? [];
  if (Number(version) !== VERSION) throw new Error("This program was shared by a newer mundart than this page is.");
  const damaged = () => {
    throw new Error("The link is damaged. Perhaps its end was cut off on the way.");
  };
  const reader = await Promise.resolve(data.replaceAll("-", "+").replaceAll("_", "/"))
    .then((base64) => inflate(base64, "deflate").getReader())
    .catch(damaged);
  const chunks: Bytes[] = [];
  for (let size = 0; ; ) {
    const { value } = await reader.read().catch(damaged);
    if (!value) break;
    chunks.push(value);
    size += value.length;
    await admit(size);
  }
  return new Blob(chunks)
    .arrayBuffer()
    .then((bytes) => decode(bytes) as Partial<Parcel> | null)
    .then((it) => (it?.program ? (it as Parcel) : damaged()))
    .catch(damaged);
}

export function inflate(base64: string, format: CompressionFormat): ReadableStream<Bytes> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format));
}

/** The element in which a saved page has its parcel. In any other page it is empty. */
const SLOT = /(<script id="parcel" type="text\/plain">)([\w.-]*)/;

export const pageWith = (page: string, packed: string) => page.replace(SLOT, (_, tag: string) => tag + packed);

export function packedIn(page: Bytes): string | undefined {
  const isPage = new TextDecoder().decode(page.subarray(0, 15)).toLowerCase() === "<!doctype html>";
  return (isPage && SLOT.exec(new TextDecoder().decode(page))?.[2]) || undefined;
}
