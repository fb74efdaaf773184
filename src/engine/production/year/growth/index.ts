import type {Terms} from "../terms.js";
import {growthByAge} from "./age-sex.js";
import {aggregatedGrowth} from "./aggregated.js";
import type {Growth} from "./type.js";

export function growthOf(terms: Terms, stock: number): Growth {
  const biology = terms.plan.stocks[stock];
  return biology.ages ? growthByAge(terms, biology.ages) : aggregatedGrowth(terms, biology);
}
