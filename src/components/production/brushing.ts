import type * as Plot from "@observablehq/plot";
import {brushX, create, type D3BrushEvent} from "d3";
import type {Selection} from "../exhibit.js";
import {quantityName} from "../kit/quantity.js";
import {builder} from "../page/dom.js";

const WIDEST_PHONE = 480;

/** A mark that lets the reader drag out a range of one column. An end at the panel's edge is open. */
export function brushMark(column: string, selection: Selection, changed: () => void): Plot.RenderFunction {
  return (_index, scales, _values, {width, height, marginLeft, marginRight, marginTop, marginBottom}) => {
    const {apply, invert} = scales.scales.x!;
    const [left, right] = [marginLeft, width - marginRight];
    const layer = create("svg:g") as unknown as Parameters<ReturnType<typeof brushX>>[0];
    // On a touch screen a drag must scroll the page, and the form serves.
    const brush = brushX()
      .touchable(false)
      .extent([
        [left, marginTop],
        [right, height - marginBottom]
      ]);
    const range = selection
      .get(column)
      ?.map((value) => Math.max(left, Math.min(right, Number.isFinite(value) ? apply(value) : value)));
    layer.call(brush).call(brush.move, (range as [number, number]) ?? null);
    brush.on("end", (event: D3BrushEvent<unknown>) => {
      const ends = event.selection as [number, number] | null;
      // Rounded to about a pixel, so that the range that is told is the range that is used.
      const power = Math.round(Math.log10(Math.abs(invert!(left + 1) - invert!(left))));
      const at = (x: number): number => Number(`${Math.round(invert!(x) / 10 ** power)}e${power}`);
      if (!ends || (ends[0] <= left && ends[1] >= right)) selection.delete(column);
      else
        selection.set(column, [ends[0] <= left ? -Infinity : at(ends[0]), ends[1] >= right ? Infinity : at(ends[1])]);
      changed();
    });
    return layer.node();
  };
}

/** The same choice by keyboard. `show` brings it up to date with a selection that was dragged. */
export function rangeForm(
  columns: string[],
  selection: Selection,
  changed: () => void
): {form: HTMLElement; show(): void} {
  const h = builder(document);
  const quantity = h(
    "select",
    {},
    columns.map((name) => h("option", {value: name}, quantityName(name)))
  );
  const ends = [0, 1].map(() => h("input", {type: "number", step: "any"}));
  const clear = h("button", {type: "button"}, "Clear");
  const showEnds = (): void =>
    ends.forEach((input, i) => {
      const value = selection.get(quantity.value)?.[i];
      input.value = Number.isFinite(value) ? String(value) : "";
    });
  quantity.addEventListener("change", showEnds);
  for (const input of ends) {
    input.addEventListener("change", () => {
      const [from, to] = ends.map(({value}, i) => (value === "" ? (i ? Infinity : -Infinity) : Number(value)));
      if (from === -Infinity && to === Infinity) selection.delete(quantity.value);
      else selection.set(quantity.value, [from, to]);
      changed();
    });
  }
  clear.addEventListener("click", () => (selection.clear(), changed()));
  const canDrag = !globalThis.matchMedia?.(`(pointer: coarse), (max-width: ${WIDEST_PHONE}px)`).matches;
  const form = h(
    "div",
    {class: "selection-form", role: "group", "aria-label": "Select draws"},
    h("label", {}, `${canDrag ? "Drag across a histogram, or keep" : "Keep"} the draws with`, quantity),
    h("label", {}, "from", ends[0]),
    h("label", {}, "to", ends[1]),
    clear
  );
  return {
    form,
    show() {
      if (!selection.has(quantity.value)) quantity.value = [...selection.keys()].at(-1) ?? quantity.value;
      clear.disabled = selection.size === 0;
      showEnds();
    }
  };
}
