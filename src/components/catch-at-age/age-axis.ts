import type {PlotOptions} from "@observablehq/plot";
import {range, tickStep} from "d3";
import {ageLabel} from "./report.js";

/** Whole ages, with room for a bar at each and the plus group always marked. */
export function ageAxis(plusGroup: number, width: number): Pick<PlotOptions, "x" | "marginBottom"> {
  const step = Math.max(1, tickStep(0, plusGroup, Math.max(2, (width - 60) / 55)));
  return {
    x: {
      type: "linear",
      domain: [-0.6, plusGroup + 0.6],
      ticks: [...range(0, plusGroup - 0.6 * step, step), plusGroup],
      tickFormat: (age: number) => ageLabel(age, plusGroup),
      tickSize: 3,
      label: "Age",
      labelAnchor: "center",
      labelArrow: "none",
      labelOffset: 32
    },
    marginBottom: 36
  };
}

/** The sides of a bar at a row's age. */
export const AGE_BAR = {
  x1: ({age}: {age: number}): number => age - 0.42,
  x2: ({age}: {age: number}): number => age + 0.42
};
