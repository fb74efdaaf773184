import type {AbsoluteObservation} from "../../../engine/production/input.js";
import {tex} from "../terms.js";
import {yearsOf} from "../years.js";
import {
  describeVariance,
  editableRows,
  hasOwnErrors,
  VARIANCE_CONTROLS,
  VARIANCE_EQUATIONS,
  varianceSettings
} from "./log-normal.js";
import type {ObservationDisplay} from "./type.js";

export const absolute: ObservationDisplay<AbsoluteObservation> = {
  noun: "absolute abundance",
  axis: (_, counted) => counted,
  describe: (observation, measured) => `Absolute ${measured}, with ${describeVariance(observation)}`,
  years: ({rows}) => yearsOf(rows),
  isAbundance: () => true,
  rows: ({rows}) => rows,
  equations: [
    {
      name: "Absolute abundance",
      tex: tex`-\ln L = \sum_y \left[\frac{(\ln A_y - \ln N_y)^2}{2\sigma_y^2} + \ln\frac{\sigma_y}{\sigma_{0,y}}\right]`,
      reading: "−ln L = Σ [(ln A − ln N)² / 2σ² + ln(σ/σ₀)]",
      where: "A is the estimate. σ₀ is σ without any additional CV.",
      isUsed: hasOwnErrors
    },
    ...VARIANCE_EQUATIONS
  ],
  settings: varianceSettings,
  controls: [
    {label: "Estimate", path: ["estimate"]},
    {label: "CV", path: ["cv"]},
    {label: "Standard error", path: ["se"]},
    {label: "Lower limit", path: ["interval"], item: 0},
    {label: "Upper limit", path: ["interval"], item: 1},
    ...VARIANCE_CONTROLS
  ],
  editableRows
};
