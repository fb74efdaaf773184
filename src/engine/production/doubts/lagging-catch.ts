import {listed} from "../../wording.js";
import type {ProductionInput} from "../input.js";
import {laggingHunts} from "../outputs/lagging-hunts.js";
import type {DoubtRow} from "../results.js";

export function laggingCatches(input: ProductionInput): DoubtRow[] {
  const {advice, projections, report} = input;
  const {present} = input.years;
  return laggingHunts(input).flatMap(({name, year}): DoubtRow[] => {
    const misled = [
      report.msy?.some((reported) => reported > year) && "F/Fmsy is too low",
      (advice || projections) && `the ${advice ? "advice is" : "projections are"} too hopeful`
    ].filter((harm) => typeof harm === "string");
    if (misled.length === 0) return [];
    if (year + 1 < present) misled.unshift("abundance is too high");
    const gap = year + 1 === present ? `${present}` : `${year + 1}–${present}`;
    return [
      {
        kind: "lagging-catch",
        subject: name,
        finding: `The hunt "${name}" is still going when its catches end in ${year}, so it takes nothing in ${gap}. If it went on, ${listed(misled)}.`,
        mend: `Add the catch of ${gap}, as an estimate if need be, or as 0 if the hunt stopped.`
      }
    ];
  });
}
