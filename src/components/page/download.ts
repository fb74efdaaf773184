import {builder} from "./dom.js";

export function save(name: string, type: string, text: string): void {
  const url = URL.createObjectURL(new Blob([text], {type}));
  builder(document)("a", {href: url, download: name}).click();
  // The browser reads the file after the click returns.
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** The byte order mark makes Excel read the file as UTF-8. It is added only where that matters. */
export function saveCsv(name: string, csv: string): void {
  save(`${name}.csv`, "text/csv", /[^\p{ASCII}]/u.test(csv) ? `\uFEFF${csv}` : csv);
}
