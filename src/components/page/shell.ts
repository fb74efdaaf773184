// Runs in every page. It mends the accessibility of Framework's frame, and adds a report's contents to the sidebar.
import {FileAttachment} from "observablehq:stdlib";
import {type ListedReport, showContents} from "./sidebar.js";

document.querySelector("meta[name=viewport]")?.setAttribute("content", "width=device-width, initial-scale=1");
document.querySelector("#observablehq-search input")?.setAttribute("aria-label", "Search");
document.querySelector("#observablehq-sidebar-toggle")?.setAttribute("aria-label", "Show the sidebar");
// A list may hold only items.
const closer = document.querySelector("#observablehq-sidebar-close");
closer?.parentElement!.before(closer);

showContents((await FileAttachment("../../reports.json").json<{reports: ListedReport[]}>()).reports);
