import {tex} from "../terms.js";
import type {DynamicsDisplay} from "./type.js";

export const processError: DynamicsDisplay = {
  covers: (stock) => stock.processError !== undefined,
  equations: [
    {
      name: "Process error",
      tex: tex`N_y = \tilde N_y \, e^{\sigma_p \varepsilon_y}, \quad \varepsilon_y \sim \mathrm{Normal}(0, 1)`,
      reading: "N(y) = Ñ(y) exp(σp ε(y)), where ε(y) ~ Normal(0, 1)",
      where:
        "Ñ is what growth and catches would leave. ε is independent between years and stocks, shared by sub-stocks, and zero outside the years that deviate. There is no bias correction."
    }
  ],
  settings: ({name, processError}) => [
    {label: `${name}: Years that deviate`, text: [...new Set(processError!.years)].join("–")}
  ]
};
