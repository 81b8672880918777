// A server for dist/ that, like any static host, does nothing but send files.

import { once } from "node:events";
import { readdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, sep } from "node:path";
import { SITE } from "./paths.mjs";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * Listens on this computer only.
 * @param {number} port 0 takes any that is free.
 */
export async function serve(port) {
  const server = createServer(async (request, response) => {
    const name = (request.url ?? "/").split("?")[0].replace(/\/$/, "/index.html").slice(1);
    const names = await readdir(SITE, { recursive: true }).catch(() => []);
    if (!(extname(name) in TYPES) || !names.some((known) => known.replaceAll(sep, "/") === name)) return void response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": TYPES[extname(name)], "Cache-Control": "no-cache" });
    response.end(await readFile(join(SITE, name)));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { server, url: `http://127.0.0.1:${address.port}/` };
}
