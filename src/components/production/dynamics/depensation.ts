import {tex} from "../terms.js";
import type {DynamicsDisplay} from "./type.js";

export const depensation: DynamicsDisplay = {
  covers: (stock) => stock.depensation !== undefined,
  equations: [
    {
      name: "Weak depensation",
      tex: tex`r \to r \, D, \quad D = 1 - 2^{-(N_y/K)/d}`,
      reading: "r is multiplied by D = 1 − 2^(−(N(y)/K)/d)",
      where: "d is the share of K at which growth is halved.",
      isUsed: (stock) => stock.depensation?.type === "weak"
    },
    {
      name: "Strong depensation",
      tex: tex`r \to r \, D, \quad D = \frac{N_y/K - d}{1 - d}`,
      reading: "r is multiplied by D = (N(y)/K − d)/(1 − d)",
      where: "d is the share of K below which the stock shrinks without any catch.",
      isUsed: (stock) => stock.depensation?.type === "strong"
    }
  ],
  settings: ({name, depensation}) => [
    {label: `${name}: Depensation`, text: depensation!.type === "weak" ? "Weak" : "Strong"}
  ]
};
