import {createServer, type IncomingMessage, type Server, type ServerResponse} from "node:http";
import type {AddressInfo} from "node:net";
import {normalizeConfig} from "@observablehq/framework/dist/config.js";
import {PreviewServer} from "@observablehq/framework/dist/preview.js";
import {Failure} from "../errors.js";
import type {Settings} from "./settings.js";

const HOST = "127.0.0.1";
const FIRST_PORT = 3000;
const PORTS_TRIED = 50;
const STATE_PATH = "/_preview";
const POLL_MS = 500;

/** The files that a built site has at a stable path. Framework's preview serves them only under `/_file/`. */
const DOWNLOAD =
  /^\/_attachments\/|^\/(?!_(observablehq|file|import|npm|node)\/)[^?]*(\/report\.html|\.(?!html(\?|$))\w+)(\?|$)/;

/** What the preview has to show. `edition` changes whenever the pages must load again. */
export interface PreviewState {
  edition: string;
  building: boolean;
  /** Settles when the last save has been taken in. */
  update?: Promise<void>;
  settings?: Settings;
  /** Why the data cannot be built. It is shown in place of every page, so that no stale number is. */
  message?: string;
}

/** Serves Framework's preview of whatever `state` holds at the time, on loopback, and returns the address. */
export async function servePreview(state: PreviewState, port?: number): Promise<string> {
  // It never listens, and gets only the requests that pass the checks below.
  const framework = createServer();
  new (class extends PreviewServer {
    _readConfig = async (): Promise<unknown> => normalizeConfig(state.settings);
    constructor() {
      super({server: framework, verbose: false});
    }
  })();
  const server = createServer((request, response) => void respond(state, framework, request, response));
  server.on("upgrade", (request, socket, head) => {
    const {origin, host} = request.headers;
    if (isLocal(request) && origin === `http://${host}`) framework.emit("upgrade", request, socket, head);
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

async function respond(state: PreviewState, framework: Server, request: IncomingMessage, response: ServerResponse) {
  const send = (status: number, type: string, body: string): void =>
    void response.writeHead(status, {"content-type": `${type}; charset=utf-8`, "cache-control": "no-store"}).end(body);
  const notice = (heading: string, text = ""): void => send(200, "text/html", noticePage(heading, text, state.edition));
  if (!isLocal(request)) return send(403, "text/plain", "");
  const {url = "/"} = request;
  if (url === STATE_PATH) {
    return send(200, "application/json", JSON.stringify({edition: state.edition, building: state.building}));
  }
  if (state.settings) await state.update;
  const isPage = !DOWNLOAD.test(url) && !url.startsWith("/_");
  if (!isPage && (state.message || !state.settings)) return send(503, "text/plain", state.message ?? "");
  if (state.message) {
    return notice("The site cannot be built", `${state.message}\n\nThis page comes back once that is mended.`);
  }
  if (!state.settings) return notice("Building the site…");
  // Framework would stop at an address that it cannot decode.
  if (!canDecode(url)) return send(400, "text/plain", "");
  const isFolder = state.settings.pages?.some((page) => encodeURI(Reflect.get(page, "path")) === `${url}/`);
  if (isFolder) return void response.writeHead(302, {location: `${url}/`}).end();
  if (DOWNLOAD.test(url)) request.url = `/_file${url}`;
  framework.emit("request", request, response);
}

function canDecode(url: string): boolean {
  try {
    return Boolean(decodeURI(new URL(url, `http://${HOST}`).pathname));
  } catch {
    return false;
  }
}

function noticePage(heading: string, text: string, edition: string): string {
  const escaped = text.replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>${heading}</title><link rel="icon" href="data:,">
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="color-scheme" content="light dark">
${refreshScript(edition)}</head><body style="max-width: 50rem; margin: 3rem auto; padding: 0 1rem; font-family: system-ui, sans-serif">
<main><h1>${heading}</h1><pre role="alert" style="white-space: pre-wrap; line-height: 1.6">${escaped}</pre></main>
</body></html>`;
}

/** Reloads a page once the data have changed, and says meanwhile that its numbers are about to. */
export function refreshScript(edition: string): string {
  const badge =
    "position: fixed; right: 1rem; bottom: 1rem; z-index: 9; padding: 0.5rem 1rem; border-radius: 5px; background: #16324a; color: white; font: 14px system-ui, sans-serif";
  return `<script type="module">
const status = Object.assign(document.createElement("div"), {id: "preview-status", role: "status", style: "${badge}", hidden: true});
document.body.append(status);
setInterval(async () => {
  const state = await fetch("${STATE_PATH}").then((response) => response.json(), () => null);
  if (state && state.edition !== "${edition}") location.reload();
  status.textContent = !state ? "The preview has stopped" : state.building ? "Rebuilding…" : "";
  status.hidden = !status.textContent;
}, ${POLL_MS});
</script>`;
}
