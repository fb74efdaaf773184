import type {Observation, ProductionInput} from "../../engine/production/input.js";
import type {TableExhibit} from "../exhibit.js";
import {inputsOf} from "./report.js";

interface Equation {
  name: string;
  tex: string;
  reading: string;
  where: string;
  isUsed(input: ProductionInput): boolean;
}

const tex = String.raw;
const observes = (test: (observation: Observation) => boolean) => (input: ProductionInput) =>
  input.observations.some(test);
const hasParts = ({stocks}: ProductionInput) => stocks.some(({parts}) => parts.length > 0);

const EQUATIONS: Equation[] = [
  {
    name: "Growth of a stock",
    tex: tex`N_{y+1} = N_y + r N_y \left(1 - (N_y/K)^\mu\right) - C_y`,
    reading: "N(y+1) = N(y) + r N(y) (1 − (N(y)/K)^μ) − C(y)",
    where: "N is abundance at the start of year y, and is K in the first year. C is the catch.",
    isUsed: () => true
  },
  {
    name: "Growth of a sub-stock",
    tex: tex`n_{y+1} = n_y + r n_y \left(1 - (N_y/K)^\mu\right) - c_y`,
    reading: "n(y+1) = n(y) + r n(y) (1 − (N(y)/K)^μ) − c(y)",
    where: "n is the sub-stock and c its catch. Its growth slows with the size of the whole stock, N.",
    isUsed: hasParts
  },
  {
    name: "A shared catch",
    tex: tex`C_{i,y} = C_y \frac{w_i N_{i,y}}{\sum_j w_j N_{j,y}}`,
    reading: "C(i,y) = C(y) w(i) N(i,y) / Σ w(j) N(j,y)",
    where: "w is the weight of each stock or sub-stock on the ground where C was taken.",
    isUsed: (input) =>
      hasParts(input) ||
      input.catches.some(({of}) => input.pools.some(({name, members}) => name === of && members.length > 1))
  },
  {
    name: "Backwards method",
    tex: tex`N_Y(K) = \tilde N`,
    reading: "N(Y; K) = Ñ",
    where:
      "K has no prior. Each draw takes a target abundance Ñ for year Y from its prior, and K is solved to meet it.",
    isUsed: ({stocks}) => stocks.some(({anchor}) => anchor.kind === "target")
  },
  {
    name: "Absolute abundance",
    tex: tex`-\ln L = \sum_y \left[\frac{(\ln A_y - \ln N_y)^2}{2\sigma_y^2} + \ln\frac{\sigma_y}{\sigma_{0,y}}\right]`,
    reading: "−ln L = Σ [(ln A − ln N)² / 2σ² + ln(σ/σ₀)]",
    where: "A is the estimate. σ₀ is σ without any additional CV.",
    isUsed: observes(({type}) => type === "absolute")
  },
  {
    name: "Index, with σ estimated",
    tex: tex`-\ln L = n \ln\hat\sigma + \frac{n}{2}, \quad \hat\sigma^2 = \frac{1}{n}\sum_y \left(\ln I_y - \ln \hat q N_y\right)^2`,
    reading: "−ln L = n ln σ + n/2, where σ² = Σ (ln I − ln qN)² / n",
    where: "I is the index, over n years. ln q is the mean of ln(I/N).",
    isUsed: observes((one) => one.type === "index" && one.sigma === "estimated")
  },
  {
    name: "Index, with CVs",
    tex: tex`-\ln L = \sum_y \left[\frac{(\ln I_y - \ln q N_y)^2}{2\sigma_y^2} + \ln\frac{\sigma_y}{\sigma_{0,y}}\right]`,
    reading: "−ln L = Σ [(ln I − ln qN)² / 2σ² + ln(σ/σ₀)]",
    where: "Unless q is given, ln q is the mean of ln(I/N) weighted by 1/σ². σ₀ is σ without any additional CV.",
    isUsed: observes((one) => one.type === "index" && one.sigma !== "estimated")
  },
  {
    name: "Variance from a CV",
    tex: tex`\sigma_y^2 = \mathrm{CV}_y^2 + \mathrm{CV}_{\mathrm{add}}^2`,
    reading: "σ² = CV² + (additional CV)²",
    where: "For series with sigma: cv. The additional CV is zero unless it is given.",
    isUsed: observes((one) => "sigma" in one && one.sigma === "cv")
  },
  {
    name: "Log-normal variance",
    tex: tex`\sigma_y^2 = \ln\left(1 + \mathrm{CV}_y^2 + \mathrm{CV}_{\mathrm{add}}^2\right)`,
    reading: "σ² = ln(1 + CV² + (additional CV)²)",
    where: "For series with sigma: lognormal. The additional CV is zero unless it is given.",
    isUsed: observes((one) => "sigma" in one && one.sigma === "lognormal")
  },
  {
    name: "Sightings",
    tex: tex`-\ln L = \sum_y (m_y - s_y \ln m_y), \quad m_y = q N_y E_y`,
    reading: "−ln L = Σ (m − s ln m), where m = q N E",
    where: "s is the count and E the effort. q makes the expected total equal the observed one.",
    isUsed: observes(({type}) => type === "sightings")
  },
  {
    name: "Recaptures",
    tex: tex`-\ln L = \sum_{y<z} (m_{yz} - s_{yz} \ln m_{yz}), \quad m_{yz} = \frac{n_y n_z e^{-M(z-y)}}{N_z}`,
    reading: "−ln L = Σ (m − s ln m), where m = n(y) n(z) exp(−M(z − y)) / N(z)",
    where: "n is the number identified in a year, s those of year y next seen in year z, and M natural mortality.",
    isUsed: observes(({type}) => type === "recaptures")
  },
  {
    name: "Rate of growth",
    tex: tex`-\ln L = \frac{1}{2 s^2} \left(g - \frac{\ln(N_b/N_a)}{b - a}\right)^2`,
    reading: "−ln L = (g − ln(N(b)/N(a)) / (b − a))² / 2s²",
    where: "g is the estimated rate from year a to year b, and s its standard deviation.",
    isUsed: observes(({type}) => type === "growth")
  }
];

export const equations: TableExhibit = {
  name: "equations",
  kind: "table",
  scope: "all",
  applies: () => true,
  caption: () => "The equations in use.",
  render(report, view) {
    const inputs = inputsOf(report, view.scenarios);
    const used = EQUATIONS.filter(({isUsed}) => inputs.some(isUsed));
    return {
      columns: [{text: "Part of the model"}, {text: "Equation"}],
      rows: used.map(({name, tex, reading, where}) => ({
        cells: [{text: name}, {text: reading, tex: `\\displaystyle ${tex}`, detail: where}]
      })),
      notes: [
        "The total −ln L is the sum over the series, each times its weight. A draw has no weight if no K meets the " +
          "targets, or if by the present a stock or sub-stock dies out or a stock falls below its floor. What happens " +
          "in the projection does not change its weight."
      ],
      data: used.map(({name, tex, reading, where}) => ({name, equation: reading, tex, where}))
    };
  }
};
