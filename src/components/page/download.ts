import type {TableModel} from "../exhibit.js";
import {pathSegment} from "../paths.js";
import {builder} from "./dom.js";
import {standaloneSvg} from "./draw.js";
import {placementOf} from "./placement.js";
import {tableCsv} from "./table.js";

export interface Download {
  label: string;
  fileName: string;
  /** The table now shown. A figure has none. */
  table(): TableModel | undefined;
}

/** Adds a button to an exhibit's caption that saves what the exhibit shows at the time. */
export function downloadButton(exhibit: Element, {label, fileName, table}: Download): HTMLElement {
  const format = placementOf(exhibit).kind === "table" ? "CSV" : "SVG";
  const attributes = {type: "button", class: "download", "aria-label": `Download ${label} as ${format}`};
  const button = builder(document)("button", attributes, format);
  button.addEventListener("click", () => {
    if (format === "CSV") return saveCsv(fileName, tableCsv(table()!));
    // An author's chart may come after the small SVGs of its legend.
    const svg = [...exhibit.querySelectorAll("svg:not(svg svg)")].at(-1)!;
    save(`${pathSegment(fileName)}.svg`, "image/svg+xml", standaloneSvg(new XMLSerializer().serializeToString(svg)));
  });
  const earlier = exhibit.querySelector(":scope > figcaption > .download");
  if (earlier) earlier.replaceWith(button);
  else exhibit.querySelector(":scope > figcaption")!.append(" ", button);
  return button;
}

function save(name: string, type: string, text: string): void {
  const url = URL.createObjectURL(new Blob([text], {type}));
  builder(document)("a", {href: url, download: name}).click();
  // The browser reads the file after the click returns.
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** The byte order mark makes Excel read the file as UTF-8. It is added only where that matters. */
export function saveCsv(name: string, csv: string): void {
  save(`${pathSegment(name)}.csv`, "text/csv", /[^\p{ASCII}]/u.test(csv) ? `\uFEFF${csv}` : csv);
}
