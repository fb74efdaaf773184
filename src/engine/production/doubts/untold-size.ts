import {columnName, type TrajectoryRow} from "../../model.js";
import {columnOf} from "../../statistics/arrays.js";
import type {Stock} from "../input.js";
import {measuredStocks} from "../observations/measured.js";
import {decileShares} from "../outputs/prior-use.js";
import type {Plan} from "../plan.js";
import type {DoubtRow} from "../results.js";

/** Records of draws from the posterior, and from the prior that the model keeps. */
export type Draws = Record<"posterior" | "kept", Float64Array>;

/** For a log-normal estimate, this is a 90% interval that spans a factor of 16. */
const WIDEST_REACH = 4;
/** The data leave an end of the prior open if they favour no other tenth of it by more than this factor. */
const LEAST_PREFERENCE = 3;

/** Whether an abundance might well be many times its median. */
export function saysNextToNothing({estimate, p95}: {estimate: number; p95: number}): boolean {
  return p95 > WIDEST_REACH * estimate;
}

/** A fit with no observations is left alone: its author knows that it is the prior's. */
export function untoldSizes(plan: Plan, samples: Draws, trajectories: TrajectoryRow[]): DoubtRow[] {
  const {stocks, observations, years} = plan.input;
  if (!observations.some(({weight}) => weight > 0)) return [];
  const measured = measuredStocks(plan.input, observations);
  return stocks.flatMap((stock): DoubtRow[] => {
    const {name} = stock;
    const now = trajectories.find((row) => row.name === name && row.year === years.present)!;
    if (!saysNextToNothing(now) && (measured.has(name) || !isLeftOpen(plan, samples, stock))) return [];
    return [
      {
        kind: "untold-size",
        subject: name,
        finding: `The data do not tell the size of ${name}. Its abundance rests on the priors, and so does any catch that is worked out from it.`,
        mend: `Add ${measured.has(name) ? "a closer or more recent" : "an"} estimate of absolute abundance, or show in scenarios what other priors on its ${stock.anchor.kind} give.`
      }
    ];
  });
}

/** A trend can tell a size through the dent that the catches make. Otherwise only the prior bounds it. */
function isLeftOpen({parameters, width}: Plan, {posterior, kept}: Draws, {name, anchor}: Stock): boolean {
  // A borrowed posterior brings its own data.
  const prior = anchor.kind === "target" ? anchor.prior : anchor.value.kind === "prior" && anchor.value.prior;
  if (prior && prior.kind === "posterior") return false;
  const column =
    anchor.kind === "K" && anchor.value.kind === "parameter" ? anchor.value.name : columnName(name, anchor.kind);
  const k = parameters.findIndex((parameter) => parameter.column === column);
  if (k < 0) return false;
  const shares = decileShares(columnOf(posterior, width, k), columnOf(kept, width, k));
  // The least K that is kept is set by the catches, and not by its prior.
  const atEnd = Math.max(shares.at(-1)!, anchor.kind === "target" ? shares[0] : 0);
  return LEAST_PREFERENCE * atEnd > Math.max(...shares);
}
