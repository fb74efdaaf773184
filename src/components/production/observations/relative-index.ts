import type {IndexObservation} from "../../../engine/production/input.js";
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

export const relativeIndex: ObservationDisplay<IndexObservation> = {
  noun: "relative abundance",
  axis: () => "Index",
  describe: (observation, measured) =>
    `Relative ${measured}, with ${describeVariance(observation)}${observation.integratesQ ? "; q is integrated" : ""}`,
  years: ({rows}) => yearsOf(rows),
  rows: ({rows}) => rows,
  equations: [
    {
      name: "Index, with σ estimated",
      tex: tex`-\ln L = n \ln\hat\sigma + \frac{n}{2}, \quad \hat\sigma^2 = \frac{1}{n}\sum_y \left(\ln I_y - \ln \hat q N_y\right)^2`,
      reading: "−ln L = n ln σ + n/2, where σ² = Σ (ln I − ln qN)² / n",
      where: "I is the index, over n years. ln q is the mean of ln(I/N).",
      isUsed: ({sigma}) => sigma === "estimated"
    },
    {
      name: "Index, with CVs",
      tex: tex`-\ln L = \sum_y \left[\frac{(\ln I_y - \ln q N_y)^2}{2\sigma_y^2} + \ln\frac{\sigma_y}{\sigma_{0,y}}\right]`,
      reading: "−ln L = Σ [(ln I − ln qN)² / 2σ² + ln(σ/σ₀)]",
      where: "Unless q is given, ln q is the mean of ln(I/N) weighted by 1/σ². σ₀ is σ without any additional CV.",
      isUsed: hasOwnErrors
    },
    ...VARIANCE_EQUATIONS,
    {
      name: "Integrated q",
      tex: tex`-\ln L = -\ln L(\hat q) + \tfrac{1}{2} \ln\left(\mathbf{1}^{\mathsf{T}} \Sigma^{-1} \mathbf{1}\right)`,
      reading: "−ln L = −ln L at the best q + ½ ln(1ᵀ Σ⁻¹ 1)",
      where: "For series with q: integrated, whose ln q has a flat prior. Σ is the covariance of the errors.",
      isUsed: ({integratesQ}) => integratesQ === true
    }
  ],
  settings: (observation) => [
    ...(observation.q ? [{column: `q:${observation.name}`, value: observation.q}] : []),
    ...varianceSettings(observation)
  ],
  controls: [{label: "CV", path: ["cv"]}, {label: "q", path: ["q"]}, ...VARIANCE_CONTROLS],
  editableRows
};
