// The built WebAssembly module, under Node.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as sixmat from "../build/sixmat.js";
import { BINDINGS } from "./paths.mjs";

sixmat.initSync({ module: readFileSync(join(BINDINGS, "sixmat_bg.wasm")) });

export { sixmat };

/** The file extension of each language. */
export const extensions = /** @type {{name: string}[]} */ (JSON.parse(sixmat.languages())).map(({ name }) => name.toLowerCase());
