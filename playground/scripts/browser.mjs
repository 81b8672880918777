// The system's browsers, for the tests and the benchmark.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, firefox } from "playwright-core";

const NAMES = { CHROMIUM: ["chromium", "chromium-browser", "google-chrome"], FIREFOX: ["firefox-esr", "firefox"] };

/** Whether the tests were asked to use Firefox, by TEST_BROWSER. */
export const isFirefox = process.env.TEST_BROWSER === "firefox";

export function launch() {
  // This channel drives an ordinary Firefox, and not Playwright's own build of it.
  if (isFirefox) return firefox.launch({ executablePath: pathOf("FIREFOX"), channel: "moz-firefox" });
  return chromium.launch({ executablePath: pathOf("CHROMIUM"), args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * The browser that a variable of the environment names, or else one on the PATH.
 * @param {keyof typeof NAMES} variable
 */
function pathOf(variable) {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const candidates = NAMES[variable].flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env[variable] ?? candidates.find(existsSync);
  if (!path) throw new Error(`${NAMES[variable][0]} was not found. Install it, or set ${variable} to its path.`);
  return path;
}
