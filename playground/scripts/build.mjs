// Builds the page into dist/. With `--page-only`, the module of the last build is used again.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { BINDINGS, MANUAL, PLAYGROUND, SITE } from "./paths.mjs";
import { gzippedSize } from "./size.mjs";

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
  // These load the module, so they cannot be imported until it is built.
  const { examplesByPath } = await import("./examples.mjs");
  const { buildManual } = await import("./manual/pages.mjs");
  rmSync(SITE, { recursive: true, force: true });
  await build({
    absWorkingDir: PLAYGROUND,
    entryPoints: [
      { in: "page/main.ts", out: "page" },
      { in: "page/page.css", out: "page" },
      { in: "page/worker/main.ts", out: "worker" },
      { in: "page/manual/main.ts", out: "manual/manual" },
      { in: "page/manual/manual.css", out: "manual/manual" },
    ],
    define: { EXAMPLES: JSON.stringify([...examplesByPath().values()]) },
    outdir: SITE,
    bundle: true,
    minify: true,
    target: "es2022",
  });
  copyFileSync(join(BINDINGS, "sixmat_bg.wasm"), join(SITE, "sixmat.wasm"));
  for (const name of ["index.html", "icon.svg"]) copyFileSync(join(PLAYGROUND, "page", name), join(SITE, name));
  buildManual();
}

if (!process.argv.includes("--page-only")) await buildModule();
await buildPage();
const [page, manual] = [SITE, MANUAL].map((folder) => (gzippedSize(folder) / 1e6).toFixed(2));
console.log(`Built ${SITE}. Gzipped, the page is ${page} MB and the manual ${manual} MB.`);
