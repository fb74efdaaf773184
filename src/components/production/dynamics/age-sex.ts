import type {Value} from "../../../engine/prior.js";
import type {CatchSeries, ProductionInput, Stock} from "../../../engine/production/input.js";
import {formatInput, quantityName} from "../../kit/index.js";
import {type Control, type Setting, tex} from "../terms.js";
import type {DynamicsDisplay} from "./type.js";

function settings({name, r, lifeHistory}: Stock): Setting[] {
  const history = lifeHistory!;
  const rate = (key: string, value?: Value): Setting =>
    value
      ? {column: `${name}:${key}`, value}
      : {label: quantityName(`${name}:${key}`), text: "Derived from the rest of the life history"};
  const number = (key: string, value: number): Setting => ({
    label: quantityName(`${name}:${key}`),
    text: formatInput(value)
  });
  return [
    ...(r ? [] : [rate("r")]),
    rate("adult_survival", history.adultSurvival),
    rate("juvenile_survival", history.juvenileSurvival),
    number("juvenile_years", history.juvenileYears),
    rate("first_birth", history.firstBirth),
    rate("max_birth_rate", history.maxBirthRate),
    number("birth_rate_limit", history.birthRateLimit),
    rate("recruitment_age", history.recruitmentAge)
  ];
}

function controls({lifeHistory}: Stock): Control[] {
  const at = (key: string): string[] => ["life_history", key];
  const {juvenileYears, birthRateLimit} = lifeHistory!;
  return [
    {label: "Initial depletion", path: ["initial_depletion"], fallback: 1, range: [0, 1]},
    {label: "Adult survival", path: at("adult_survival"), range: [0.8, 0.999]},
    {label: "Juvenile survival", path: at("juvenile_survival"), range: [0, 1]},
    {label: "Years of juvenile survival", path: at("juvenile_years"), fallback: juvenileYears, range: [1, 10], step: 1},
    {label: "Age at first birth", path: at("first_birth")},
    {label: "Greatest birth rate", path: at("max_birth_rate")},
    {label: "Limit on the birth rate", path: at("birth_rate_limit"), fallback: birthRateLimit},
    {label: "Age at recruitment", path: at("recruitment_age"), fallback: 1, range: [0, 15]}
  ];
}

/** Only a catch that falls on some stock with sexes has a share that matters. */
export function femaleShareControls({stocks, pools}: ProductionInput, {of, femaleShare}: CatchSeries): Control[] {
  const members = pools.find(({name}) => name === of)?.members.map((member) => member.of) ?? [of];
  const isBorne = (stock: Stock): boolean => [stock, ...stock.parts].some(({name}) => members.includes(name));
  if (!stocks.some((stock) => stock.lifeHistory && isBorne(stock))) return [];
  const label = femaleShare ? "Female share" : "Female share (as available, until changed)";
  return [{label, path: ["female_share"], fallback: 0.5, range: [0, 1]}];
}

export const ageSex: DynamicsDisplay = {
  covers: ({lifeHistory}) => lifeHistory !== undefined,
  equations: [
    {
      name: "Survival by age and sex",
      tex: tex`f_{y+1,a+1} = f_{y,a}\, s_a \left(1 - h^f_y v_a\right)`,
      reading: "f(y+1, a+1) = f(y, a) s(a) (1 − hf(y) v(a))",
      where:
        "f is the females of age a; the males follow the same rule with their own harvest rate. s is the juvenile " +
        "survival below age J, and then the adult survival. v is the share of an age that is recruited. The oldest " +
        "age also keeps its own survivors. N and K count the whales aged 1 and over."
    },
    {
      name: "Births",
      tex: tex`B_y = P_y\, b_0 \max\left(0,\, 1 + A\left(1 - (N_y/K)^z\right)\right)`,
      reading: "B(y) = P(y) b₀ max(0, 1 + A (1 − (N(y)/K)^z))",
      where:
        "Half of the calves B are female. P is the mature females, and b₀ the birth rate that holds the stock at K. " +
        "A is such that a tiny stock grows by r, and z such that the yield of whales aged 1 and over peaks at the " +
        "same share of K as it would without ages."
    },
    {
      name: "Growth from life history",
      tex: tex`b_0 (1 + A) \sum_a m_a\, l_a\, (1 + r)^{-a} = 2`,
      reading: "b₀ (1 + A) Σ m(a) l(a) (1 + r)^(−a) = 2",
      where:
        "m is the share of an age that is mature, and l the chance of living to it. Of r, the juvenile survival " +
        "and the greatest birth rate b₀(1 + A), this gives the one that has no prior. A draw has no weight if " +
        "juveniles outlive adults, if that birth rate passes its limit, or if r is negative."
    },
    {
      name: "Catches by sex",
      tex: tex`h^f_y = \frac{p\, C_y}{V^f_y}, \qquad h^m_y = \frac{(1 - p)\, C_y}{V^m_y}`,
      reading: "hf(y) = p C(y) / Vf(y), and hm(y) = (1 − p) C(y) / Vm(y)",
      where:
        "p is the female share of the catch C, and V the recruited whales of each sex, summed over a ground by " +
        "weight. Without a share, both sexes bear C/(Vf + Vm). A stock dies out if either rate reaches 1."
    },
    {
      name: "A depleted start, by age",
      tex: tex`N_{\text{first}} = \psi K`,
      reading: "N(first) = ψ K",
      where: "The sexes start equal, with the ages that a steady harvest at ψK would leave.",
      isUsed: ({initialDepletion}) => initialDepletion !== undefined
    }
  ],
  settings,
  controls
};
