import {createServer, type IncomingMessage, type Server, type ServerResponse} from "node:http";
import type {AddressInfo} from "node:net";
import {PreviewServer} from "@observablehq/framework/dist/preview.js";
import {type PreviewStatus, STATUS_PATH} from "../../src/components/preview/status.js";
import {Failure} from "../errors.js";
import {SEARCH_INDEX, type Session} from "./session.js";

const HOST = "127.0.0.1";
const FIRST_PORT = 3000;
const PORTS_TRIED = 50;
const POLL_MS = 250;

/** The files that a built site has at a stable path. Framework's preview serves them only under `/_file/`. */
const DOWNLOAD =
  /^\/_attachments\/|^\/(?!_(observablehq|file|import|npm|node)\/)[^?]*(\/report\.html|\.(?!html(\?|$))\w+)(\?|$)/;

/** What the preview has to show. */
export interface Preview {
  /** There is none while the project is being opened, or if it cannot be, which `message` then explains. */
  session?: Session;
  message?: string;
  progress: string;
  /** Set when a reader has come to a report that the preview should turn to. */
  wanted?: ReturnType<Session["visit"]>;
}

/** Serves Framework's preview of whatever `state` holds at the time, on loopback, and returns the address. */
export async function servePreview(state: Preview, port?: number): Promise<string> {
  // It never listens, and gets only the requests that pass the checks below.
  const framework = createServer();
  new (class extends PreviewServer {
    _readConfig = async (): Promise<unknown> => state.session!.config();
    constructor() {
      super({server: framework, verbose: false});
    }
  })();
  const server = createServer((request, response) => void respond(state, framework, request, response));
  server.on("upgrade", (request, socket, head) => {
    const {origin, host} = request.headers;
    if (isLocal(request) && origin === `http://${host}` && statusOf(state, "/").hasPage)
      framework.emit("upgrade", request, socket, head);
    else socket.destroy();
  });
  const ports = port === undefined ? Array.from({length: PORTS_TRIED}, (_, i) => FIRST_PORT + i) : [port];
  for (const candidate of ports) {
    const error = await new Promise<NodeJS.ErrnoException | undefined>((resolve) => {
      server.removeAllListeners("listening").removeAllListeners("error");
      server.on("error", resolve).listen(candidate, HOST, () => resolve(undefined));
    });
    if (!error) return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
    if (error.code !== "EADDRINUSE") throw error;
  }
  throw new Failure(`Port ${ports[0]} is in use. Choose another with --port.`);
}

/** Another site could otherwise read unpublished results, by pointing a name of its own at this computer. */
function isLocal({headers}: IncomingMessage): boolean {
  return /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? "");
}

function statusOf({session, message, progress}: Preview, path: string): PreviewStatus {
  const none = {edition: "", message, isBusy: !message, hasPage: false, isFitted: false, listing: ""};
  return {...(session?.status(path) ?? none), progress};
}

async function respond(state: Preview, framework: Server, request: IncomingMessage, response: ServerResponse) {
  const send = (status: number, type: string, body: string): void =>
    void response.writeHead(status, {"content-type": `${type}; charset=utf-8`, "cache-control": "no-store"}).end(body);
  if (!isLocal(request)) return send(403, "text/plain", "");
  const {url = "/"} = request;
  const path = decodedPath(url);
  // Framework would stop at an address that it cannot decode.
  if (path === undefined) return send(400, "text/plain", "");
  if (path.startsWith(`${STATUS_PATH}/`)) {
    return send(200, "application/json", JSON.stringify(statusOf(state, path.slice(STATUS_PATH.length))));
  }
  const isDownload = DOWNLOAD.test(url);
  const isPage = !isDownload && !url.startsWith("/_");
  if (isPage) state.wanted = state.session?.visit(path) ?? state.wanted;
  const waits = isPage || isDownload || path === SEARCH_INDEX;
  if (waits && statusOf(state, path).hasPage) await state.session!.caughtUp(path);
  const status = statusOf(state, path);
  if (isPage && (status.message || !status.hasPage)) return send(200, "text/html", noticePage(status.message));
  if (!status.hasPage) return send(503, "text/plain", status.message ?? "");
  if (status.data && !path.includes("/", 1))
    return void response.writeHead(302, {location: `${encodeURI(path)}/`}).end();
  if (isDownload) request.url = `/_file${url}`;
  framework.emit("request", request, response);
}

function decodedPath(url: string): string | undefined {
  try {
    return decodeURI(new URL(url, `http://${HOST}`).pathname);
  } catch {
    return undefined;
  }
}

/** Stands for a page that has yet to be made, or that is opened while there is a mistake, until there is more to show. */
function noticePage(message?: string): string {
  const heading = message ? "The site cannot be built" : "Building the site…";
  const escaped = (message ?? "").replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>${heading}</title><link rel="icon" href="data:,">
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="color-scheme" content="light dark">
</head><body style="max-width: 50rem; margin: 3rem auto; padding: 0 1rem; font-family: system-ui, sans-serif">
<main><h1>${heading}</h1><pre role="alert" style="white-space: pre-wrap; line-height: 1.6">${escaped}</pre>
<p>${message ? "This page comes back once that is mended." : ""}</p></main>
<script type="module">
const [fault, note] = document.querySelectorAll("pre, p");
for (;;) {
  await new Promise((resolve) => setTimeout(resolve, ${POLL_MS}));
  const status = await fetch("${STATUS_PATH}" + location.pathname).then((response) => response.json(), () => null);
  if (!status) continue;
  if (status.message ? !fault.textContent : status.hasPage || fault.textContent) break;
  if (status.message && fault.textContent !== status.message) fault.textContent = status.message;
  if (!status.message) note.textContent = status.progress;
}
location.reload();
</script>
</body></html>`;
}
