import {tex} from "../terms.js";
import type {DynamicsDisplay} from "./type.js";

export const aggregated: DynamicsDisplay = {
  covers: ({lifeHistory}) => !lifeHistory,
  equations: [
    {
      name: "Growth of a stock",
      tex: tex`N_{y+1} = N_y + r N_y \left(1 - (N_y/K)^\mu\right) - C_y`,
      reading: "N(y+1) = N(y) + r N(y) (1 − (N(y)/K)^μ) − C(y)",
      where: "N is abundance at the start of year y, and starts at K unless a row below says otherwise. C is the catch."
    },
    {
      name: "Growth of a sub-stock",
      tex: tex`n_{y+1} = n_y + r n_y \left(1 - (N_y/K)^\mu\right) - c_y`,
      reading: "n(y+1) = n(y) + r n(y) (1 − (N(y)/K)^μ) − c(y)",
      where: "n is the sub-stock and c its catch. Its growth slows with the size of the whole stock, N.",
      isUsed: ({parts}) => parts.length > 0
    },
    {
      name: "A start away from K",
      tex: tex`N_{\mathrm{first}} = \psi K`,
      reading: "N(first) = ψ K",
      where: "ψ is the initial depletion.",
      isUsed: ({initialDepletion}) => initialDepletion !== undefined
    },
    {
      name: "μ from the MSY level",
      tex: tex`\frac{\mu}{P^{-\mu} - 1} = 1 + \frac{P \, D'(P)}{D(P)}`,
      reading: "μ / (P^(−μ) − 1) = 1 + P D′(P)/D(P)",
      where: "P is the MSY level, N/K at peak production. Without depensation, D is 1.",
      isUsed: ({msyl}) => msyl !== undefined
    }
  ]
};
