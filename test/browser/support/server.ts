import {existsSync, readFileSync} from "node:fs";
import {createServer} from "node:http";
import type {AddressInfo} from "node:net";
import {extname, join} from "node:path";
import {gzipSync} from "node:zlib";

const SUB_PATH = "/some/where/";
const TYPES = {
  ".svg": "image/svg+xml",
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json"
};

/** Serves a folder from a sub-path, compressing only text as most hosts do. The URL ends in a slash. */
export async function startServer(folder: string): Promise<{url: string; close(): void}> {
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url!, "http://localhost").pathname).replace(/\/$/, "/index.html");
    const file = join(folder, path.slice(SUB_PATH.length));
    if (!path.startsWith(SUB_PATH) || !existsSync(file)) return void response.writeHead(404).end();
    const type = TYPES[extname(file) as keyof typeof TYPES];
    const body = type ? gzipSync(readFileSync(file)) : readFileSync(file);
    const headers = type ? {"content-type": type, "content-encoding": "gzip"} : {};
    response.writeHead(200, {...headers, "content-length": body.length}).end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`,
    close: () => server.close().closeAllConnections()
  };
}
