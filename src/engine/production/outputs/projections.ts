import {median} from "../../statistics/quantile.js";
import type {Plan, Removal} from "../plan.js";
import {msyLevelOf} from "../planning/msy-level.js";
import {thinned} from "../projection/draws.js";
import {fallsShort, Projector} from "../projection/projector.js";
import {type ProductionTables, type ProjectionRow, PROTECTION_LEVEL, RECOVERY_LEVEL} from "../results.js";

const MOST_DRAWS = 5000;

type Tables = Pick<ProductionTables, "projections" | "recovery">;

/** The posterior's trajectories again, under each constant future catch that the author lists. */
export function projectionTables(plan: Plan, records: Float64Array): Tables {
  const each = (plan.input.projections?.catches ?? []).map((amount) => project(plan, records, amount));
  return {projections: each.flatMap(({projections}) => projections), recovery: each.flatMap(({recovery}) => recovery)};
}

function withFutureCatch(plan: Plan, amount: number): {plan: Plan; future: Removal[]} {
  const {years, projections} = plan.input;
  const isFuture = (step: number): boolean => step > years.present - years.first;
  const history = plan.removals.map((removal) => ({
    ...removal,
    amounts: removal.amounts.map((value, step) => (isFuture(step) ? 0 : value))
  }));
  const amounts = new Float64Array(plan.lastStep + 1).map((_, step) => (isFuture(step) ? amount : 0));
  const future = (projections?.of === undefined ? plan.stocks.map(({name}) => name) : [projections.of])
    .map((of): Removal => ({
      name: "",
      of,
      group: plan.groups.get(of)!,
      factors: [],
      amounts,
      femaleShare: plan.futureFemaleShare
    }))
    .filter(({group}) => group.length > 0);
  return {plan: {...plan, targets: [], removals: [...history, ...future]}, future};
}

function project(fitted: Plan, records: Float64Array, amount: number): Tables {
  const {plan, future} = withFutureCatch(fitted, amount);
  const {first, present, last} = plan.input.years;
  const {years} = plan.input.projections!;
  const projector = new Projector(plan);
  const takings = future.map((removal) => projector.watchCatch([removal]));
  const draws = thinned(records.length / plan.width, MOST_DRAWS);
  const tallies = plan.stocks.map(() => ({
    recoveryYears: new Int32Array(draws.length),
    byYear: years.map(() => ({aboveProtection: 0, aboveMsyl: 0, recovered: 0, diedOut: 0}))
  }));

  function tally(stock: number, lane: number, row: number, draw: number): void {
    const {name} = plan.stocks[stock];
    const {recoveryYears, byYear} = tallies[stock];
    const whales = plan.groups.get(name)!;
    const K = records[row + plan.parameters.length + stock];
    let year = present;
    while (year <= last && projector.group(whales, year - first, lane, records, row) < RECOVERY_LEVEL * K) year++;
    recoveryYears[draw] = year;
    const level = msyLevelOf(projector.plan.stocks[stock], records, row);
    for (let i = 0; i < years.length; i++) {
      const depletion = projector.group(whales, years[i] - first, lane, records, row) / K;
      if (depletion > PROTECTION_LEVEL) byYear[i].aboveProtection++;
      if (depletion > level) byYear[i].aboveMsyl++;
      if (year <= years[i]) byYear[i].recovered++;
      if (depletion === 0) byYear[i].diedOut++;
    }
  }

  /** For each future catch and listed year, the mean yearly catch in each draw in which it has fallen short. */
  const shortfalls = future.map(() => years.map((): number[] => []));

  function tallyShortfalls(series: number, lane: number): void {
    let total = 0;
    let hasFallenShort = false;
    for (let year = present + 1; year <= last; year++) {
      const taken = takings[series](year - first, lane);
      total += taken;
      hasFallenShort ||= fallsShort(taken, amount);
      for (let i = 0; hasFallenShort && i < years.length; i++)
        if (years[i] === year) shortfalls[series][i].push(total / (year - present));
    }
  }

  projector.eachDraw(records, draws, plan.lastStep, (lane, row, draw) => {
    for (let stock = 0; stock < plan.stocks.length; stock++) tally(stock, lane, row, draw);
    for (let series = 0; amount > 0 && series < future.length; series++) tallyShortfalls(series, lane);
  });

  const share = (count: number): number => count / draws.length;
  function shortfall(stock: number, i: number): Pick<ProjectionRow, "fellShort" | "taken"> {
    const series = future.findIndex(({group}) => group.some(({unit}) => plan.units[unit].stock === stock));
    const taken = shortfalls[series]?.[i] ?? [];
    return {fellShort: share(taken.length), taken: taken.length > 0 ? median(Float64Array.from(taken)) : null};
  }
  return {
    projections: plan.stocks.flatMap(({name}, stock) =>
      tallies[stock].byYear.map((tally, i) => ({
        stock: name,
        catch: amount,
        year: years[i],
        aboveProtection: share(tally.aboveProtection),
        aboveMsyl: share(tally.aboveMsyl),
        recovered: share(tally.recovered),
        diedOut: share(tally.diedOut),
        ...shortfall(stock, i)
      }))
    ),
    recovery: plan.stocks.map(({name}, stock) => {
      const sorted = tallies[stock].recoveryYears.sort();
      const [estimate, p05, p95] = [0.5, 0.05, 0.95]
        .map((p) => sorted[Math.ceil(p * sorted.length) - 1])
        .map((year) => (year > last ? null : year));
      return {stock: name, catch: amount, estimate, p05, p95};
    })
  };
}
