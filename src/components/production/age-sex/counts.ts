import type {Observation, Tallied, ProductionInput} from "../../../engine/production/input.js";
import {formatPercent} from "../../kit/format.js";

const WORDS: Record<Tallied, string> = {males: "males aged 1+", "mature-females": "mature females", calves: "calves"};

/** Follows a name, as in "Survey, of calves". It is empty for an observation of all whales aged 1+. */
export function countedPhrase({counts}: Observation): string {
  return counts ? `, of ${WORDS[counts]}` : "";
}

/** Completes "catches that …", where the sexes are followed: the same number of males and of females are not alike. */
export function futureSexes({stocks, projections}: ProductionInput): string | undefined {
  if (!stocks.some(({lifeHistory}) => lifeHistory)) return undefined;
  const share = projections?.femaleShare;
  if (!share) return "take the sexes as they come";
  return share.kind === "fixed"
    ? `are ${formatPercent(share.value)} female`
    : "have the female share set for projections";
}
