// Real Chromium, for tests and benchmarks.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";
import { findProgram } from "./command.js";

export const chromiumPath = findProgram("chromium", "chromium-browser", "google-chrome");

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const SUB_PATH = "/some/folder/";

/** Serves a built site from a sub-path on a free loopback port. */
async function serveSite(folder) {
  const server = createServer(async ({ url }, response) => {
    const name = url.startsWith(SUB_PATH) ? url.slice(SUB_PATH.length) || "index.html" : "missing";
    const content = await readFile(join(folder, name)).catch(() => undefined);
    response.writeHead(content ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(content);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { server, url: `http://127.0.0.1:${server.address().port}${SUB_PATH}` };
}

/** Opens a `file:` URL or the folder of a site, and gives `use` the page with its errors and requests so far. `prepare` gets it first. */
export async function visit(place, use, options = {}, prepare = undefined) {
  const { server, url } = place instanceof URL ? { url: place.href } : await serveSite(place);
  const browser = await chromium.launch({ executablePath: chromiumPath });
  try {
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options });
    const [errors, requests] = [[], []];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.context().on("request", (request) => requests.push(request.url()));
    page.setDefaultTimeout(240_000);
    await prepare?.(page);
    await page.goto(url);
    return await use({ page, url, errors, requests });
  } finally {
    await browser.close();
    server?.close();
  }
}
