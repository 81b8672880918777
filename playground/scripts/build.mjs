// Builds the page into dist/. With `--page-only`, the module of the last build is used again.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { examples } from "./examples.mjs";
import { BINDINGS, PLAYGROUND, SITE } from "./paths.mjs";

const TARGET = "wasm32-unknown-unknown";

/** @param {string[]} parameters */
async function cargo(...parameters) {
  const env = { ...process.env, CARGO_TARGET_DIR: join(PLAYGROUND, "target") };
  const [status] = await once(spawn("cargo", parameters, { cwd: PLAYGROUND, env, stdio: "inherit" }), "exit");
  if (status !== 0) throw new Error(`cargo ${parameters[0]} failed`);
}

/** Most of the module's build uses one core, so its bindings' generator is built meanwhile. */
async function buildModule() {
  const builds = await Promise.allSettled([cargo("build", "--release", "--target", TARGET), cargo("build", "--package", "bindgen")]);
  if (builds.some(({ status }) => status === "rejected")) {
    console.error(`The module could not be built. That needs Rust, and \`rustup target add ${TARGET}\`.`);
    process.exit(1);
  }
  await cargo("run", "--quiet", "--package", "bindgen", "--", join("target", TARGET, "release", "sixmat_playground.wasm"), BINDINGS);
}

async function buildPage() {
  const { sixmat } = await import("./module.mjs");
  /** @type {{name: string}[]} */
  const languages = JSON.parse(sixmat.languages());
  rmSync(SITE, { recursive: true, force: true });
  await build({
    absWorkingDir: PLAYGROUND,
    entryPoints: [
      { in: "page/main.ts", out: "page" },
      { in: "page/page.css", out: "page" },
      { in: "page/worker/main.ts", out: "worker" },
    ],
    define: { EXAMPLES: JSON.stringify(examples(languages.map(({ name }) => name.toLowerCase()))) },
    outdir: SITE,
    bundle: true,
    minify: true,
    target: "es2022",
  });
  copyFileSync(join(BINDINGS, "sixmat_bg.wasm"), join(SITE, "sixmat.wasm"));
  for (const name of ["index.html", "icon.svg"]) copyFileSync(join(PLAYGROUND, "page", name), join(SITE, name));
}

if (!process.argv.includes("--page-only")) await buildModule();
await buildPage();
const size = readdirSync(SITE).reduce((sum, name) => sum + gzipSync(readFileSync(join(SITE, name))).length, 0);
console.log(`Built ${SITE}: ${(size / 1e6).toFixed(2)} MB gzipped`);
