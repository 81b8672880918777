// Work in the fragment of a link: `#v2:` and then JSON, as gzip, in base64url.
//
// People keep links, so every version that has been written must stay readable.

import type { Work } from "./protocol.ts";

const VERSION = 2;
/** How each version is compressed. Only gzip ends in a checksum and a length. */
const COMPRESSION: Partial<Record<string, CompressionFormat>> = { 1: "deflate-raw", 2: "gzip" };
/** A short link can unpack to gigabytes, so unpacking stops after this many bytes. */
const LARGEST_WORK = 8 << 20;
/** Firefox takes no address of more than 2^20 characters. */
const LONGEST_FRAGMENT = 1_000_000;
const DAMAGED = "This link is damaged or too large, so its program was not opened. It may have been cut short.";

/** Throws a message for the user if the link could not be opened. */
export async function toFragment(work: Work): Promise<string> {
  const text = new Blob([JSON.stringify(toWork(work))]);
  const packed = await new Response(text.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  if (text.size > LARGEST_WORK || base64.length > LONGEST_FRAGMENT) throw new Error("This program and its input are too long for a link.");
  return `#v${VERSION}:${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** `null` if there is no fragment. Throws a message for the user if it is a bad one. */
export async function fromFragment(fragment: string): Promise<Work | null> {
  if (fragment === "") return null;
  // A link that ends a sentence often takes its punctuation along.
  const [, version = "", data = ""] = /^#v(\d+)(?::|%3A)([\w-]*)[=.,;:!?)\]]*$/i.exec(fragment) ?? [];
  if (Number(version) > VERSION) throw new Error("This link is damaged, or was made by a newer version of the playground.");
  const compression = COMPRESSION[version];
  const work = compression && (await unpack(data, compression).then(toWork, () => null));
  if (!work) throw new Error(DAMAGED);
  return work;
}

async function unpack(data: string, compression: CompressionFormat): Promise<unknown> {
  const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
  let length = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      length += chunk.length;
      if (length > LARGEST_WORK) throw new RangeError("the link holds too much");
      output.enqueue(chunk);
    },
  });
  const packed = new Blob([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))]);
  const bytes = await new Response(packed.stream().pipeThrough(new DecompressionStream(compression)).pipeThrough(limit)).arrayBuffer();
  return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
}

/** Checks stored data. Only the language and the source are required. */
export function toWork(stored: unknown): Work | null {
  const { language, source, rules = "", input = "", arguments: words } = Object(stored);
  const work = { language, source, rules, input, ...(words && { arguments: words }) };
  return Object.values(work).every((field) => typeof field === "string") ? work : null;
}
