// Builds the page into dist/. With `--page-only`, the module of the last build is used again.

import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { examples } from "./examples.mjs";
import { BINDINGS, PLAYGROUND, SITE } from "./paths.mjs";

const TARGET = "wasm32-unknown-unknown";

/** @param {string[]} parameters */
function cargo(...parameters) {
  const env = { ...process.env, CARGO_TARGET_DIR: join(PLAYGROUND, "target") };
  try {
    execFileSync("cargo", parameters, { cwd: PLAYGROUND, env, stdio: "inherit" });
  } catch {
    console.error(`\`cargo ${parameters[0]}\` failed. The build needs Rust, and \`rustup target add ${TARGET}\`.`);
    process.exit(1);
  }
}

function buildModule() {
  cargo("build", "--release", "--target", TARGET);
  cargo("run", "--package", "bindgen", "--", join("target", TARGET, "release", "sixmat_playground.wasm"), BINDINGS);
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

if (!process.argv.includes("--page-only")) buildModule();
await buildPage();
const size = readdirSync(SITE).reduce((sum, name) => sum + gzipSync(readFileSync(join(SITE, name))).length, 0);
console.log(`Built ${SITE}: ${(size / 1e6).toFixed(2)} MB gzipped`);
