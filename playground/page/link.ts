// Work in the fragment of a link: `#v1:` and then JSON, as raw DEFLATE, in base64url.
//
// People keep links, so every version that has been written must stay readable.

import type { Work } from "./protocol.ts";

const VERSION = 1;
/** A short link can unpack to gigabytes, so unpacking stops after this many bytes. */
const LARGEST_WORK = 8 << 20;

export async function toFragment({ language, source, rules, input }: Work): Promise<string> {
  const text = new Blob([JSON.stringify({ language, source, rules, input })]);
  const packed = await new Response(text.stream().pipeThrough(new CompressionStream("deflate-raw"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `#v${VERSION}:${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** `null` if the fragment is no link to work. Throws a message for the user if it is a bad one. */
export async function fromFragment(fragment: string): Promise<Work | null> {
  const [, version, data] = /^#v(\d+)(?::|%3A)(.*)$/is.exec(fragment) ?? [];
  if (version === undefined) return null;
  if (Number(version) !== VERSION) throw new Error("This link was made by a newer version of the playground.");
  const work = await unpack(data).then(toWork, () => null);
  if (!work) throw new Error("This link is damaged or too large. It may have been cut short.");
  return work;
}

async function unpack(data: string): Promise<unknown> {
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
  return new Response(packed.stream().pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit)).json();
}

/** Checks stored data. Only the language and the source are required. */
export function toWork(stored: unknown): Work | null {
  const { language, source, rules = "", input = "" } = Object(stored);
  const work = { language, source, rules, input };
  return Object.values(work).every((field) => typeof field === "string") ? work : null;
}
