import {type Formula, sum, TINY} from "../../formula/formula.js";
import type {Tally} from "../plan.js";
import {matureFemales} from "./growth/age-sex.js";
import type {Year} from "./index.js";
import {abundanceOf, type Terms} from "./terms.js";

/** What an observation of some whales, or of an effect's deaths, is compared with in a year. */
export function tallyOf(terms: Terms, {opening, deaths}: Year, tally: Tally): Formula {
  if ("effect" in tally) return deaths[tally.effect];
  const {stocks, units} = terms.plan;
  const herd = opening[tally.unit];
  if (tally.counts === "males") return abundanceOf(herd.filter(({sex}) => sex === "male"));
  if (tally.counts === "mature-females") return matureFemales(terms, stocks[units[tally.unit].stock].ages!, herd);
  // A crowded stock bears no calves, and a likelihood needs their logarithm.
  return sum(herd.filter(({age}) => age === 0).map(({whales}) => whales)).plus(TINY);
}
