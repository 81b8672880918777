// Where the build puts things.

import { join } from "node:path";

export const PLAYGROUND = join(import.meta.dirname, "..");
export const REPOSITORY = join(PLAYGROUND, "..");
/** The module and its bindings, as wasm-bindgen writes them. */
export const BINDINGS = join(PLAYGROUND, "build");
/** The finished page. */
export const SITE = join(PLAYGROUND, "dist");
export const MANUAL = join(SITE, "manual");
