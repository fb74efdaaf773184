// What a report shows of ages and sexes.
import {sum} from "../../formula/formula.js";
import {interval} from "../../statistics/quantile.js";
import {steadyAges} from "../../steady-ages.js";
import type {Tallied} from "../input.js";
import {type Ages, type Group, type Plan, type Slot, valueOf} from "../plan.js";
import {msyLevelOf} from "../planning/msy-level.js";
import type {Columns} from "../projection/columns.js";
import {thinned, valuesOf} from "../projection/draws.js";
import {Paths} from "../projection/paths.js";
import type {Watch} from "../projection/projection-kernel.js";
import {Projector} from "../projection/projector.js";
import type {AgeRow, AgeSexTables, DemographyRow} from "../results.js";
import {tallyOf} from "../year/tallies.js";
import {SEXES} from "../year/terms.js";

const MOST_DRAWS = 2000;
/** The model's own plus group holds most of a stock, so the ages that are shown go on to this at least. */
const LEAST_PLUS_GROUP = 25;

interface Sample {
  plan: Plan;
  records: Float64Array;
  draws: Int32Array;
}

function countOf(whales: Group, counts: Tallied): Watch {
  return (year, terms) => sum(whales.map(({unit}) => tallyOf(terms, year, {unit, counts})));
}

/** What the summary has only of a stock with a life history. */
export function ageColumns(columns: Columns, stock: number): [quantity: string, values: Float64Array][] {
  const {stocks, groups, parameters, input} = columns.projector.plan;
  const {name, ages} = stocks[stock];
  if (!ages) return [];
  const K = (records: Float64Array, row: number): number => records[row + parameters.length + stock];
  const mature = columns.projector.watch(countOf(groups.get(name)!, "mature-females"));
  const depletions = input.report.depletion.map((year): [string, Float64Array] => [
    `P${year}/P0`,
    columns.each(
      (lane, records, row) =>
        mature(year - input.years.first, lane) / (valueOf(ages.matureAtK, records, row) * K(records, row))
    )
  ]);
  // `report.msy` brings MSY with it.
  if (input.report.msy) return depletions;
  const yieldAtPeak = columns.each(
    (_, records, row) => valueOf(ages.msyRate, records, row) * msyLevelOf(stocks[stock], records, row) * K(records, row)
  );
  return [["MSY", yieldAtPeak], ...depletions];
}

export function ageSexTables(plan: Plan, records: Float64Array): AgeSexTables {
  const {stocks, width, groups, input} = plan;
  const sample = {plan, records, draws: thinned(records.length / width, MOST_DRAWS)};
  const tables: AgeSexTables = {demography: [], ageStructure: []};
  stocks.forEach(({name, ages}, stock) => {
    if (!ages) return;
    const whole = followSexes(sample, name, ages);
    const parts = input.stocks[stock].parts.filter((part) => groups.get(part.name)!.length > 0);
    tables.demography.push(...whole.rows, ...parts.flatMap((part) => followSexes(sample, part.name, ages).rows));
    const moments = {start: 0, low: whole.lowestStep, present: input.years.present - input.years.first};
    for (const moment of ["start", "low", "present"] as const)
      tables.ageStructure.push(...ageRows(sample, stock, moment, moments[moment]));
  });
  return tables;
}

/** The rows of a stock or part, and the year up to the present in which its median abundance is lowest. */
function followSexes({plan, records}: Sample, name: string, ages: Ages): {rows: DemographyRow[]; lowestStep: number} {
  const {first, present} = plan.input.years;
  const whales = plan.groups.get(name)!;
  const watches = [countOf(whales, "males"), countOf(whales, "mature-females")];
  const [paths, males, mature] = Paths.watching(plan, records, MOST_DRAWS, watches);
  const all = paths.steps.map((step) => paths.of(whales, step));
  const K = paths.capacity(whales);
  const unfished = paths.value(ages.matureAtK).map((share, i) => share * K[i]);
  const rows = all.flatMap((abundance, step) => {
    const measures: [DemographyRow["measure"], Float64Array][] = [
      ["mature-females", mature[step]],
      ["mature-depletion", mature[step].map((value, i) => value / unfished[i])],
      // A stock that has died out has no sex ratio.
      ["female-share", abundance.map((value, i) => 1 - males[step][i] / value).filter(Number.isFinite)]
    ];
    return measures.flatMap(([measure, values]) =>
      values.length > 0 ? [{name, measure, year: first + step, ...interval(values)}] : []
    );
  });
  const medians = all.slice(0, present - first + 1).map((abundance) => interval(abundance).estimate);
  // Before any catch, the years differ only by rounding error.
  const lowest = Math.min(...medians) * (1 + 1e-9);
  return {rows, lowestStep: medians.findIndex((median) => median <= lowest)};
}

function ageRows({plan, records, draws}: Sample, stock: number, moment: AgeRow["moment"], step: number): AgeRow[] {
  const {stocks, input} = plan;
  const {name, units, ages} = stocks[stock];
  const read = (slot: Slot): Float64Array => valuesOf(slot, plan, records, draws);
  const late = [ages!.firstBirth, ages!.recruitmentAge].map((slot) => Math.ceil(interval(read(slot)).p95));
  const plusGroup = Math.max(LEAST_PLUS_GROUP, ...late);
  const byAge = (): Float64Array[] => Array.from({length: plusGroup + 1}, () => new Float64Array(draws.length));
  const counts = SEXES.map(byAge);
  const totals = new Float64Array(draws.length);
  const projector = new Projector(plan, plusGroup);
  const readings = SEXES.map((sex) =>
    counts[0].map((_, age) =>
      projector.watch(({opening}) => {
        const cohorts = units.flatMap((unit) => opening[unit]);
        const own = cohorts.filter((cohort) => cohort.sex === sex && Math.min(cohort.age!, plusGroup) === age);
        return sum(own.map(({whales}) => whales));
      })
    )
  );
  projector.eachDraw(records, draws, step, (lane, _, i) =>
    counts.forEach((ofSex, sex) =>
      ofSex.forEach((ofAge, age) => (totals[i] += ofAge[i] = readings[sex][age](step, lane)))
    )
  );

  const unfished = byAge();
  const [juvenile, adult] = [read(ages!.juvenileSurvival), read(ages!.adultSurvival)];
  for (let i = 0; i < draws.length; i++) {
    const whales = steadyAges(plusGroup, (age) => (age < ages!.juvenileYears ? juvenile[i] : adult[i]));
    const total = SEXES.length * whales.reduce((sum, each) => sum + each, 0);
    whales.forEach((each, age) => (unfished[age][i] = each / total));
  }
  const year = input.years.first + step;
  return SEXES.flatMap((sex, s) =>
    counts[s].map((whales, age) => ({
      stock: name,
      moment,
      year,
      sex,
      age,
      ...interval(whales.map((value, i) => value / totals[i])),
      unfished: interval(unfished[age]).estimate
    }))
  );
}
