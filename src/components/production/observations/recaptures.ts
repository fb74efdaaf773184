import type {RecapturesObservation} from "../../../engine/production/input.js";
import {formatInput} from "../../kit/index.js";
import {tex} from "../terms.js";
import {yearsOf} from "../years.js";
import type {ObservationDisplay} from "./type.js";

export const recaptures: ObservationDisplay<RecapturesObservation> = {
  noun: "recaptures",
  axis: () => "Resightings so far",
  describe: ({markedIn, mortality}) =>
    `Recaptures${markedIn === undefined ? "" : ` of those marked in ${markedIn}`}, with mortality ${formatInput(mortality)}`,
  years: ({captures}) => yearsOf(captures),
  matrix: ({captures, examined, rows}) => ({captures, examined, rows}),
  equations: [
    {
      name: "Recaptures",
      tex: tex`-\ln L = \sum_{y<z} (m_{yz} - s_{yz} \ln m_{yz}), \quad m_{yz} = \frac{n_y n_z e^{-M(z-y)}}{N_z}`,
      reading: "−ln L = Σ (m − s ln m), where m = n(y) n(z) exp(−M(z − y)) / N(z)",
      where: "n is the number identified in a year, s those of year y next seen in year z, and M natural mortality.",
      isUsed: ({markedIn}) => markedIn === undefined
    },
    {
      name: "Recaptures between places",
      tex: tex`-\ln L = \sum_{y<z} (m_{yz} - s_{yz} \ln m_{yz}), \quad m_{yz} = \frac{n_y\, n'_z\, e^{-M(z-y)} P_{yz}}{\eta'_z}`,
      reading: "−ln L = Σ (m − s ln m), where m = n(y) n′(z) exp(−M(z − y)) P(y, z) / η′(z)",
      where:
        "n is the number marked in one place, n′ the number examined in the other, η′ the abundance there, and s " +
        "those of year y that were seen there in year z. M is natural mortality, without any effect’s deaths.",
      isUsed: ({markedIn}) => markedIn !== undefined
    },
    {
      name: "Where a marked whale is",
      tex: tex`P_{yz} = \sum_{u,v} \frac{w_u N_{u,y}}{\eta_y}\, T^{z-y}_{uv}\, w'_v, \quad T^j_{uv} = (1 - m)^j\, [u = v] + \left(1 - (1 - m)^j\right) k_v`,
      reading:
        "P(y, z) = Σ Σ [w(u) N(u, y) / η(y)] T(u, v) w′(v), where T(u, v) = (1 − m)^(z − y) [u = v] + (1 − (1 − m)^(z − y)) k(v)",
      where:
        "w and w′ are a stock’s chances of being in the two places in any year, and η = Σ w N. Here m is the rate of " +
        "movement, which is 0 unless stocks u and v share one.",
      isUsed: ({markedIn}) => markedIn !== undefined
    }
  ],
  controls: [{label: "Mortality", path: ["mortality"]}]
};
