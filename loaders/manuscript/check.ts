import {builder} from "../../src/components/page/dom.js";
import {emptyDocument, parseNodes} from "../markup.js";
import type {Notebook} from "../notebook/notebook.js";
import {arrangeManuscript} from "./arrange.js";
import {completeManuscript} from "./complete.js";
import {parseLabel} from "./labels.js";
import type {Manuscript} from "./type.js";
import type {Remarks} from "./remarks.js";

const WRITTEN_ID = /\bid["']?\s*:\s*(["'])([^"']*)\1\s*[,}]/g;

/** The remarks on a manuscript's references, notes and sources that are sure without running its cells. */
export function manuscriptRemarks({html, cells}: Notebook, manuscript: Manuscript, exhibits: string[]): Remarks {
  const document = emptyDocument();
  const h = builder(document);
  const body = h("div", {}, parseNodes(document, html));
  for (const {literalCalls, line} of cells.some(({outputs}) => outputs.includes("ref")) ? [] : cells) {
    const ids = literalCalls.flatMap(({source}) => /^ref\(\s*["']([^"'\\]*)["']\s*\)$/.exec(source)?.slice(1) ?? []);
    if (ids.length === 0) continue;
    body.append(
      h(
        "p",
        {"data-line": line},
        ids.map((id) => h("a", {"data-ref": id}))
      )
    );
  }

  // Whatever a cell may place is taken to be there. One that works out an id may place anything.
  const code = cells.map(({source}) => source).join("\n");
  const mayPlaceAny = /\bid\b/.test(code.replace(WRITTEN_ID, "")) || cells.some(({modules}) => modules.length > 0);
  const placeable = [...[...code.matchAll(WRITTEN_ID)].map(([, , id]) => id), ...exhibits];
  const cited = [...body.querySelectorAll("[data-ref]")].map((link) => link.getAttribute("data-ref")!);
  const stem = (id: string): string => parseLabel(id).name.replace(/-[A-Z\d.]+$/, "");
  const stems = new Set([...placeable, "own"].map(stem));
  const absent = cited.filter((id) => mayPlaceAny || stems.has(stem(id)));

  const remarks: Remarks = {faults: [], warnings: []};
  arrangeManuscript(body, manuscript.frontMatter, "");
  completeManuscript(body, manuscript, remarks, {absent, mayBePlaced: placeable});
  // A cell may yet use a note or give a link its target, but it cannot mend a source.
  return {faults: remarks.faults, warnings: remarks.warnings.filter(({file}) => file)};
}
