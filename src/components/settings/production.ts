import {forEachKey, STOCK_SETTINGS} from "../../engine/production/settings.js";
import {formatList, formatPercent} from "../kit/index.js";
import {observationNoun} from "../production/observations/index.js";
import {SAMPLING, TABLE, YEARS} from "./shared.js";
import {choice, isMap, names, quoted, sayEstimate, sayFactor, sayValue, span, stockNoun, years} from "./term.js";
import type {Setting, Term, Vocabulary} from "./term.js";

type Target = {year: number; estimate: number; cv: number; prior?: unknown; of?: string};

function sayTarget(target: string | Target, {title}: Setting): string {
  if (!isMap(target)) return quoted(title("observations", String(target)));
  const abundance = target.prior ? `${sayValue(target.prior)} in ${target.year}` : `around ${sayEstimate(target)}`;
  return target.of === undefined ? abundance : `${abundance}, for ${target.of}`;
}

const entry = (noun: string, within: Vocabulary): Term => ({
  within: {
    "*": {noun: ({path: [section, name], title}) => `${noun}${quoted(title(section, name))}`, owns: true, within}
  }
});

const LIFE_HISTORY: Vocabulary = {
  adult_survival: "adult survival",
  juvenile_survival: "juvenile survival",
  first_birth: "age at first birth",
  max_birth_rate: "greatest birth rate",
  juvenile_years: "years of juvenile survival",
  recruitment_age: "age at recruitment",
  birth_rate_limit: "limit on the birth rate"
};

const STOCK: Vocabulary = {
  ...forEachKey(({noun}) => noun),
  K: "carrying capacity K",
  target: {noun: "target abundance", say: sayTarget},
  min_abundance: "floor on abundance",
  parts: {
    noun: "sub-stocks",
    say: (shares: Record<string, unknown>) =>
      formatList(Object.entries(shares).map(([name, share]) => `${name} with ${sayFactor(share)} of K`)) || "none"
  },
  process_years: span("years with process error"),
  depensation: {noun: "depensation", owns: true, within: {type: "form", level: STOCK_SETTINGS.depensationLevel.noun}},
  life_history: {noun: "age and sex structure", within: LIFE_HISTORY}
};

const CATCHES: Vocabulary = {
  ...TABLE,
  of: {noun: "population", say: String},
  constant: "yearly catch",
  times: {noun: "multiplier", say: (factors: unknown[]) => factors.map(sayFactor).join(" × ") || "none"},
  years: span("years"),
  female_share: "female share"
};

const EFFECT: Vocabulary = {
  ...TABLE,
  type: choice("kind", {capacity: "a change in capacity", deaths: "deaths"}),
  of: {noun: "stock", say: String},
  size: "size",
  years: span("years")
};

const MOVEMENT: Vocabulary = {
  among: {noun: "stocks", isSet: true, say: (stocks: string[]) => formatList(stocks)},
  rate: "yearly rate"
};

const OBSERVATION: Vocabulary = {
  ...TABLE,
  type: {noun: "kind", say: observationNoun},
  of: {noun: "population", say: String},
  counts: choice("animals counted", {
    "one-plus": "all aged 1 or more",
    males: "males aged 1 or more",
    "mature-females": "mature females"
  }),
  weight: {noun: "weight", say: (weight: number) => (weight ? sayValue(weight) : "0 (not fitted)")},
  year: years("year"),
  years: span("years"),
  estimate: "estimate",
  cv: "CV",
  se: "standard error",
  sd: "standard error",
  interval: {noun: "confidence interval", say: (limits: number[]) => limits.map(sayValue).join(" to ")},
  level: {noun: "confidence level", say: formatPercent},
  cv_unit: choice("unit of the CVs", {fraction: "fractions", percent: "percentages"}),
  sigma: choice("observation error σ", {
    estimated: "estimated from the residuals",
    cv: "equal to the CV",
    lognormal: "log-normal, from the CV"
  }),
  q: choice("catchability q", {integrated: "integrated over a flat prior on ln q"}),
  additional_cv: "additional CV",
  correlation: {noun: "the correlations between years", owns: true, within: TABLE},
  covariance: {noun: "the covariances between years", owns: true, within: TABLE},
  mortality: "natural mortality",
  marked_in: {noun: "place of marking", say: String},
  overrides: {
    noun: "corrections",
    within: {"*": {noun: "the $ row", owns: true, within: {value: "value", cv: "CV"}}}
  }
};

export const PRODUCTION: Vocabulary = {
  years: YEARS,
  parameters: {within: {"*": "parameter $"}},
  stocks: {within: {"*": {noun: stockNoun, owns: true, within: STOCK}}},
  pools: {
    within: {
      "*": {
        noun: "members of the pool “$”",
        say: (weights: Record<string, unknown>) =>
          Object.entries(weights)
            .map(([name, weight]) => (weight === 1 ? name : `${sayFactor(weight)} × ${name}`))
            .join(" + ")
      }
    }
  },
  catches: entry("the catch series ", CATCHES),
  effects: entry("the effect ", EFFECT),
  movement: entry("the movement ", MOVEMENT),
  observations: entry("", OBSERVATION),
  report: {
    within: {
      abundance: years("years of reported abundance"),
      depletion: years("years of reported depletion"),
      msy: years("years of reported MSY ratios"),
      catches: {
        noun: "catch totals",
        within: {
          "*": {
            noun: "series in the catch total “$”",
            isSet: true,
            say: (series: string[], {title}) => formatList(series.map((name) => quoted(title("catches", name))))
          }
        }
      }
    }
  },
  projections: {
    within: {
      catches: "future yearly catches",
      years: years("years of the projections"),
      of: names("bearer of the future catches"),
      female_share: "female share of the future catches"
    }
  },
  advice: {
    noun: "management advice",
    within: {
      recovery_factor: "recovery factor for PBR",
      r_max: "greatest growth rate for PBR",
      horizon: "years in which the stock must increase",
      probability: {noun: "required probability of increase", say: formatPercent},
      generation: "generation length in years"
    }
  },
  sampling: SAMPLING
};
