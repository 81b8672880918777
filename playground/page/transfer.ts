// Ways for text to leave the page: the clipboard, a file and a link.

import { make } from "./elements.ts";
import { unlessCancelled } from "./engine.ts";
import { toFragment } from "./link.ts";
import { notify, type Offer, warn } from "./notices.ts";
import type { Work } from "./protocol.ts";

/** A browser may still be reading a file for a while after its download has begun. */
const FILE_MILLISECONDS = 60_000;

/**
 * Says whether the text reached the clipboard. Safari allows that only while the user's press is
 * being handled, so this must be called at once, with a promise if the text is not ready.
 */
export async function copy(text: string | Promise<string>): Promise<boolean> {
  const blob = Promise.resolve(text).then((ready) => new Blob([ready], { type: "text/plain" }));
  // A browser with no clipboard never looks at the promise.
  blob.catch(() => {});
  try {
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    return true;
  } catch {
    return false;
  }
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), FILE_MILLISECONDS);
}

/** Copies a link to `work`, and makes it the page's address. If there can be none, offers `instead`. */
export async function share(work: Work, instead: Offer): Promise<void> {
  const address = toFragment(work).then((fragment) => new URL(fragment, location.href).href);
  const copying = copy(address);
  try {
    history.replaceState(null, "", await address);
    notify((await copying) ? "A link to this program is on the clipboard." : "The address of this page is now a link to this program.");
  } catch (error) {
    unlessCancelled(error, (message) => warn(message, instead));
  }
}
