import type {TrajectoryRow} from "../../model.js";
import {median} from "../../statistics/quantile.js";
import {percent} from "../../wording.js";
import {ageColumns} from "../outputs/ages.js";
import {Columns} from "../projection/columns.js";
import type {Plan} from "../plan.js";
import type {DoubtRow} from "../results.js";

/** As a share of the stock's own depletion. Mature females lag in any recovery, but seldom by so much. */
const LEAST_SHARE = 0.6;

export function depletedFemales(plan: Plan, records: Float64Array, depletion: TrajectoryRow[]): DoubtRow[] {
  const {input} = plan;
  const {present} = input.years;
  if (!input.stocks.some(({lifeHistory}) => lifeHistory)) return [];
  // The author need not have asked for the present year.
  const columns = new Columns({...plan, input: {...input, report: {...input.report, depletion: [present]}}}, records);
  const females = input.stocks.map((_, stock) => new Map(ageColumns(columns, stock)).get(`P${present}/P0`));
  columns.fill();
  return input.stocks.flatMap(({name}, stock): DoubtRow[] => {
    const mature = females[stock] && median(females[stock]);
    const whole = depletion.find((row) => row.name === name && row.year === present)!.estimate;
    if (mature === undefined || mature >= LEAST_SHARE * whole) return [];
    return [
      {
        kind: "depleted-females",
        subject: name,
        finding: `The mature females of ${name} are far more depleted than the whole stock, at ${percent(mature)} of their unfished number.`,
        mend: "Judge its status by them: its share of K and its MSY level count the males and the young too."
      }
    ];
  });
}
