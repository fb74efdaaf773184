import type {TableModel} from "../../src/components/exhibit.js";
import {builder} from "../../src/components/page/dom.js";
import type {Drawing} from "../../src/components/page/draw.js";

const ROW_HEIGHT = 30;
const DETAIL_HEIGHT = 16;
const NOTE_HEIGHT = 45;

/**
 * What holds an exhibit's place until the browser draws it. A figure waits until the reader is near, so it leaves its
 * text alternative for a screen reader, and its words for the browser's find.
 */
export function standIn(document: Document, drawing: Drawing): HTMLElement {
  const h = builder(document);
  if (!("svg" in drawing)) return h("div", {style: `height: ${"table" in drawing ? roughHeight(drawing.table) : 0}px`});
  const {svg, alt} = drawing;
  const labels = [...svg.querySelectorAll("text")].map(({textContent}) => textContent);
  return h(
    "div",
    {class: "stand-in", role: "img", "aria-label": alt, style: `height: ${svg.getAttribute("height")}px`},
    labels.filter((label) => /\p{L}/u.test(label)).join(" ")
  );
}

function roughHeight({rows, notes = []}: TableModel): number {
  const detailed = rows.filter((row) => "cells" in row && row.cells.some(({detail}) => detail));
  return ROW_HEIGHT * (rows.length + 1) + DETAIL_HEIGHT * detailed.length + NOTE_HEIGHT * notes.length;
}
