import {formatList} from "../kit/index.js";
import {SAMPLING, TABLE, YEARS} from "./shared.js";
import {choice, names, sayEstimate, span, stockNoun, type Vocabulary} from "./term.js";

export const CATCH_AT_AGE: Vocabulary = {
  years: YEARS,
  biology: {
    within: {
      mortality: {
        noun: "natural mortality",
        owns: true,
        within: {
          ...TABLE,
          times: "factor on all ages",
          young: {
            noun: "the young whales’ rates",
            within: {below: "age below which whales are young", times: "factor on the young"}
          }
        }
      },
      maturity: {
        noun: "maturity",
        within: {age50: "age at 50% maturity", width: "width of the maturity curve", first_age: "youngest mature age"}
      },
      msyr: "MSY rate",
      msyl: "MSY level",
      resilience: "resilience A",
      compensation: "degree of compensation z",
      plus_group_survival_age: "age whose survival the plus group has"
    }
  },
  stocks: {
    within: {
      "*": {
        noun: stockNoun,
        owns: true,
        within: {
          regions: names("regions"),
          mature_females: {
            noun: "mature females",
            say: (estimates: Parameters<typeof sayEstimate>[0][]) => formatList([estimates].flat().map(sayEstimate))
          }
        }
      }
    }
  },
  selectivity: {
    within: {
      "*": {
        noun: "the “$” selectivity",
        owns: true,
        within: {
          years: span("years"),
          age50: "age at 50%",
          width: "width",
          min_width: "least width",
          estimate: choice("estimation", {
            "by-region": "a curve for each region",
            "by-region-and-sex": "a curve for each region and sex"
          })
        }
      }
    }
  },
  catches: {noun: "the catches", owns: true, within: {...TABLE, times: "factor"}},
  ages: {
    noun: "the age samples",
    owns: true,
    within: {
      ...TABLE,
      round_ages: choice("rounding of ages", {down: "down", nearest: "to the nearest year"}),
      weights: {
        noun: "weights",
        within: {"*": {noun: "region $", owns: true, within: {male: "weight of males", female: "weight of females"}}}
      }
    }
  },
  sampling: SAMPLING
};
