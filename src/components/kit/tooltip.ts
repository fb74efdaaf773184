import * as Plot from "@observablehq/plot";
import type {View} from "../exhibit.js";

export interface Tooltip<Datum> {
  x: (datum: Datum) => number;
  y: (datum: Datum) => number;
  /** Lines are separated by "\n". */
  text: (datum: Datum) => string;
  /** The direction in which the pointer picks the nearest datum. Both when absent. */
  along?: "x" | "y";
}

/** A mark that tells of the datum nearest the pointer. At build time it is nothing. */
export function tooltip<Datum>(view: View, data: Datum[], {x, y, text, along}: Tooltip<Datum>): Plot.Markish {
  if (!view.interactive) return null;
  const pointer = along === "x" ? Plot.pointerX : along === "y" ? Plot.pointerY : Plot.pointer;
  // Plot's own background is set by the style sheet that nesting removes.
  const style = {fill: "var(--plot-background, var(--theme-background, Canvas))", fontSize: 11, lineWidth: 24};
  const tip = Plot.tip(data, pointer({x, y, title: text, className: "tooltip", ...style}));
  // Plot redraws a tip at each move, which would bring back the label that ARIA forbids.
  return Object.assign(tip, {ariaLabel: null});
}
