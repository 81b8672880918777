// How much a visitor has to fetch.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

/**
 * The bytes of a folder's own files, each compressed as a web host would.
 * @param {string} folder
 */
export function gzippedSize(folder) {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return files.reduce((sum, { name }) => sum + gzipSync(readFileSync(join(folder, name))).length, 0);
}
