import type {Effect, ProductionInput} from "../../../engine/production/input.js";
import {type Equation, tex} from "../terms.js";
import {effectsOf} from "./subjects.js";

const has = (input: ProductionInput, type: Effect["type"], isAged: boolean): boolean =>
  effectsOf(input).some(
    (effect) =>
      effect.type === type && input.stocks.some(({name, lifeHistory}) => name === effect.of && !!lifeHistory === isAged)
  );

export const EFFECT_EQUATIONS: Equation<ProductionInput>[] = [
  {
    name: "Effects on capacity",
    tex: tex`K_y = K \exp\left(\sum_e \beta_e\, x_{e,y}\right)`,
    reading: "K(y) = K exp(Σ β x(y))",
    where:
      "β is an effect’s size, and x its value in the year. K(y) takes the place of K where crowding slows growth or " +
      "births. The first year’s abundance, depletion, depensation and the reference points keep K.",
    isUsed: (input) => has(input, "capacity", false) || has(input, "capacity", true)
  },
  {
    name: "Effects of deaths",
    tex: tex`N_{y+1} = S_y\, e^{-H_y}, \quad H_y = \sum_e \beta_e\, x_{e,y}`,
    reading: "N(y+1) = S(y) exp(−H(y)), where H(y) = Σ β x(y)",
    where:
      "S is what the year’s growth and catches leave, β an effect’s size and x its value in the year. Any process " +
      "error and movement come after.",
    isUsed: (input) => has(input, "deaths", false)
  },
  {
    name: "Effects of deaths, by age",
    tex: tex`f_{y+1,a} \to f_{y+1,a}\, e^{-H_y}, \quad H_y = \sum_e \beta_e\, x_{e,y}`,
    reading: "f(y+1, a) is multiplied by exp(−H(y)), where H(y) = Σ β x(y)",
    where:
      "β is an effect’s size and x its value in the year. It acts alike on every age from 1 and both sexes, before " +
      "the next births. S is their number before it does.",
    isUsed: (input) => has(input, "deaths", true)
  },
  {
    name: "Deaths by one effect",
    tex: tex`D_{e,y} = S_y \left(1 - e^{-H_y}\right) \frac{\beta_e\, x_{e,y}}{H_y}`,
    reading: "D(e, y) = S(y) (1 − exp(−H(y))) β x(y) / H(y)",
    where: "In an observation of an effect, these deaths take the place of N.",
    isUsed: (input) => has(input, "deaths", false) || has(input, "deaths", true)
  },
  {
    name: "Movement",
    tex: tex`N_s \to (1 - m)\, N_s + m\, k_s \sum_t N_t, \quad k_s = \frac{K_s}{\sum_t K_t}`,
    reading: "N(s) becomes (1 − m) N(s) + m k(s) Σ N, where k(s) = K(s) / Σ K",
    where: "At the end of each year a share m of each stock chooses its home afresh, in proportion to the stocks’ K’s.",
    isUsed: ({movement}) => movement !== undefined
  }
];
