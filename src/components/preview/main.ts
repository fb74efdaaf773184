// Runs in every page of `rorqual preview`. Framework patches the page, and this says how far it can be trusted.
import {builder} from "../page/dom.js";
import {type ListedReport, refreshContents} from "../page/sidebar.js";
import {keepInputs} from "./inputs.js";
import {holdHeights, keepPlace} from "./place.js";
import {type PreviewStatus, STATUS_PATH} from "./status.js";

const POLL_MS = 200;

const STYLE = `
#preview-status, #preview-fault {position: fixed; z-index: 20; padding: 0.5rem 1rem; border-radius: 5px; color: white; font: 14px/1.5 system-ui, sans-serif}
#preview-status {right: 1rem; bottom: 1rem; margin-left: 1rem; background: #16324a}
#preview-fault {inset: 1rem 1rem auto; box-sizing: border-box; max-width: 50rem; max-height: 60vh; margin: auto; overflow: auto; background: #7a1616; white-space: pre-wrap; overflow-wrap: anywhere; box-shadow: 0 2px 12px #0008}
.preview-outdated main, main [data-outdated] {opacity: 0.35; filter: grayscale(1)}
main .waiting {color: var(--theme-foreground-muted); font-style: italic}`;

const h = builder(document);
const main = document.querySelector("main")!;
const badge = h("div", {id: "preview-status", role: "status", hidden: true});
const fault = h("div", {id: "preview-fault", role: "alert", tabindex: 0, hidden: true});
document.head.append(h("style", {}, STYLE));
document.body.append(badge, fault);
keepPlace(main);
if (main.querySelector("[data-preview]")) keepInputs(main);
const hold = holdHeights(main);

const edition = document.querySelector<HTMLMetaElement>("meta[name=preview-edition]")!.content;
let listing: string | undefined;

function say(element: HTMLElement, text = ""): void {
  if (element.textContent !== text) element.textContent = text;
  element.hidden = !text;
}

function words({message, isBusy, isFitted, progress}: PreviewStatus, isOutdated: boolean): string {
  if (message) return "This page is out of date until that is mended.";
  if (isOutdated) return `These numbers are out of date. ${progress || "Updating…"}`;
  if (!isFitted) return `The base case is new. The other scenarios and the checks are to come. ${progress}`;
  return isBusy ? progress || "Updating…" : "";
}

async function refresh(): Promise<void> {
  const status: PreviewStatus | undefined = await fetch(STATUS_PATH + location.pathname)
    .then((response) => response.json())
    .catch(() => undefined);
  const shown = main.querySelector<HTMLElement>(":scope > [data-preview]")?.dataset.preview;
  const isOutdated = !status?.hasPage || Boolean(status.message) || (shown ? shown !== status.data : !status.isFitted);
  document.documentElement.classList.toggle("preview-outdated", Boolean(status) && isOutdated);
  say(badge, status ? words(status, isOutdated) : "The preview has stopped.");
  say(fault, status?.message);
  if (!status?.hasPage) return;
  hold(!status.isFitted);
  if (status.edition !== edition) return location.reload();
  if (listing === (listing = status.listing)) return;
  const {reports}: {reports: ListedReport[]} = await (await fetch("/_file/reports.json")).json();
  refreshContents(reports);
}

async function poll(): Promise<void> {
  await refresh().finally(() => setTimeout(poll, POLL_MS));
}

// Framework's patches add and remove the children of `main`.
new MutationObserver(refresh).observe(main, {childList: true});
void poll();
