import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";
import { onPath } from "./tools.js";

const TYPES = { ".html": "text/html", ".css": "text/css", ".wasm": "application/wasm" };

/** Serves a folder on loopback, as a CDN would. */
export async function serve(folder) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const body = await readFile(join(folder, pathname)).catch(() => undefined);
    const type = TYPES[extname(pathname)] ?? "text/javascript";
    response.writeHead(body ? 200 : 404, { "content-type": `${type}; charset=utf-8` }).end(body);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

export function launchChromium() {
  return chromium.launch({ executablePath: onPath("chromium"), args: ["--disable-quic"] });
}

/** A page, with the errors and warnings that it has logged so far. */
export async function open(browser, url) {
  const page = await browser.newPage();
  const complaints = [];
  page.on("pageerror", ({ message }) => complaints.push(message));
  page.on("console", (entry) => /error|warn/.test(entry.type()) && complaints.push(entry.text()));
  await page.goto(url);
  return { page, complaints };
}

export const html = (body) => `<!doctype html><link rel="icon" href="data:,">${body}`;
