import {FitError} from "../model.js";
import type {LifeHistory} from "./biology.js";
import type {CatchAtAgeInput, Logistic, SelectivityPeriod, Sex} from "./input.js";

export const MALE = 0;
export const FEMALE = 1;

/** A selectivity curve. `region` and `sex` are empty where it serves them all. */
export type Curve = {period: string; region: string; sex: Sex | ""} & (
  | {fixed: Logistic}
  /** `parameter` is the place of its age50 among the stock's parameters. Its width follows. */
  | {fixed?: undefined; parameter: number; name: string; minWidth: number}
);

export interface AgeSample {
  year: number;
  region: string;
  sex: Sex;
  /** 2 × years since the first + sex. */
  row: number;
  curve: number;
  size: number;
  /** It multiplies the sample's −ln L. One with no weight is predicted, but not fitted. */
  weight: number;
}

/** What the bootstrap simulates. `counts` is by sample, then age. */
export interface Observed {
  counts: Float64Array;
  logMatureFemales: Float64Array;
}

/**
 * One stock laid out for fitting. Stocks share no region and no estimated parameter, so each is fitted alone.
 * Its parameters are ln K, then age50 and width for each estimated curve.
 */
export interface Stock {
  name: string;
  regions: string[];
  life: LifeHistory;
  firstYear: number;
  years: number;
  /** How many years run up to the last observation, and how many up to that or the present, whichever is later. */
  observedYears: number;
  historyYears: number;
  /** How many run up to the present. */
  presentYears: number;
  ages: number;
  curves: Curve[];
  /** The catches of a row are those from `start[row]` up to `start[row + 1]`, one for each curve. */
  catches: {start: Int32Array; curve: Int32Array; value: Float64Array};
  /** The same, as the author listed them. */
  catchCells: CatchAtAgeInput["catches"];
  samples: AgeSample[];
  matureFemales: {year: number; estimate: number; cv: number}[];
  observed: Observed;
  lower: Float64Array;
  upper: Float64Array;
  /** The curve of a year, region and sex. An estimated period has none where nothing was caught or aged. */
  curveAt(year: number, region: string, sex: Sex): number | undefined;
}

export function layOutStock(input: CatchAtAgeInput, index: number, life: LifeHistory): Stock {
  const {name, regions, matureFemales} = input.stocks[index];
  const firstYear = input.years.first;
  const years = input.years.last - firstYear + 1;
  const ages = life.survival.length;
  const rowOf = ({year, sex}: {year: number; sex: Sex}) => 2 * (year - firstYear) + (sex === "male" ? MALE : FEMALE);
  const aged = input.ages.filter(({region, counts}) => regions.includes(region) && counts.some((count) => count > 0));
  const catchCells = input.catches.filter(({region, value}) => regions.includes(region) && value > 0);
  const fitted = aged.filter(({weight}) => weight !== 0);
  const observedYears = [...matureFemales, ...aged].reduce((most, {year}) => Math.max(most, year - firstYear + 1), 1);
  const presentYears = (input.years.present ?? input.years.last) - firstYear + 1;
  const historyYears = Math.max(observedYears, presentYears);
  const curves = listCurves(input.selectivity, regions, fitted);
  const periodOf = (year: number) => input.selectivity.find(({years: [from, to]}) => from <= year && year <= to);
  const curveAt = (year: number, region: string, sex: Sex) => {
    const period = periodOf(year)?.name;
    const found = curves.findIndex(
      (curve) => curve.period === period && (curve.region || region) === region && (curve.sex || sex) === sex
    );
    return found < 0 ? undefined : found;
  };

  const predicted = aged.filter(({year, region, sex}) => curveAt(year, region, sex) !== undefined);

  const rows = Array.from({length: 2 * years}, () => new Map<number, number>());
  for (const cell of catchCells) {
    const curve = curveAt(cell.year, cell.region, cell.sex);
    if (curve === undefined) throw noAgesError(periodOf(cell.year)!, cell, aged);
    rows[rowOf(cell)].set(curve, (rows[rowOf(cell)].get(curve) ?? 0) + cell.value);
  }
  const start = new Int32Array(rows.length + 1);
  rows.forEach((row, place) => (start[place + 1] = start[place] + row.size));

  // Wide enough never to bind on a stock that the data describe, and finite so that a fit always ends.
  const estimates = matureFemales.map(({estimate}) => estimate);
  const caught = catchCells.reduce((sum, {year, value}) => sum + (year < firstYear + historyYears ? value : 0), 0);
  const lower = [Math.log(Math.min(...estimates) / 100)];
  const upper = [Math.log(100 * (Math.max(...estimates) + caught))];
  for (const curve of curves) {
    if (curve.fixed) continue;
    lower.push(-(ages - 1), curve.minWidth);
    upper.push(2 * (ages - 1), Math.max(ages - 1, 2 * curve.minWidth));
  }

  return {
    name,
    regions,
    life,
    firstYear,
    years,
    observedYears,
    historyYears,
    presentYears,
    ages,
    curves,
    catches: {
      start,
      curve: Int32Array.from(rows.flatMap((row) => [...row.keys()])),
      value: Float64Array.from(rows.flatMap((row) => [...row.values()]))
    },
    catchCells,
    samples: predicted.map(({year, region, sex, counts, weight = 1}) => ({
      year,
      region,
      sex,
      row: rowOf({year, sex}),
      curve: curveAt(year, region, sex)!,
      size: counts.reduce((sum, count) => sum + count, 0),
      weight
    })),
    matureFemales,
    observed: {
      counts: Float64Array.from(predicted.flatMap(({counts}) => counts)),
      logMatureFemales: Float64Array.from(estimates, Math.log)
    },
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
    curveAt
  };
}

/** The whales that a curve is fitted to, each counted by its sample's weight. */
export function weightOfCurve({samples}: Pick<Stock, "samples">, curve: number): number {
  return samples.reduce((sum, sample) => sum + (sample.curve === curve ? sample.weight * sample.size : 0), 0);
}

/** The summary's `stock` and `quantity` for each of a stock's parameters. */
export function parameterNames({name, curves}: Stock): {stock: string; quantity: string}[] {
  const quantities = curves.flatMap((curve) => (curve.fixed ? [] : [`${curve.name}:age50`, `${curve.name}:width`]));
  return [{stock: name, quantity: "K"}, ...quantities.map((quantity) => ({stock: "", quantity}))];
}

/** A parameter as it is reported: K in place of ln K. */
export function reportedValue(parameter: number, value: number): number {
  return parameter === 0 ? Math.exp(value) : value;
}

function listCurves(periods: SelectivityPeriod[], regions: string[], aged: CatchAtAgeInput["ages"]): Curve[] {
  const namePeriods = periods.filter(({estimate}) => estimate).length > 1;
  const curves: Curve[] = [];
  let parameter = 1;
  for (const period of periods) {
    if (!period.estimate) {
      curves.push({period: period.name, region: "", sex: "", fixed: {age50: period.age50, width: period.width}});
      continue;
    }
    const inPeriod = aged.filter(({year}) => period.years[0] <= year && year <= period.years[1]);
    for (const region of regions) {
      for (const sex of period.estimate === "by-region" ? ([""] as const) : (["male", "female"] as const)) {
        if (!inPeriod.some((sample) => sample.region === region && sample.sex === (sex || sample.sex))) continue;
        const name = ["selectivity", namePeriods && period.name, region, sex].filter(Boolean).join(":");
        curves.push({period: period.name, region, sex, name, parameter, minWidth: period.minWidth});
        parameter += 2;
      }
    }
  }
  return curves;
}

function noAgesError(
  {name, years, estimate}: SelectivityPeriod,
  {region, sex}: {region: string; sex: Sex},
  aged: CatchAtAgeInput["ages"]
): FitError {
  const bySex = estimate === "by-region-and-sex";
  const isUnweighted = aged.some(
    (sample) =>
      sample.region === region && (!bySex || sample.sex === sex) && years[0] <= sample.year && sample.year <= years[1]
  );
  const [lack, supply] = isUnweighted
    ? ["their ages have no weight", "Give their ages some weight"]
    : ["none was aged", "Add their age samples"];
  return new FitError(
    `Region ${region} has catches of ${bySex ? `${sex}s` : "whales"} in ${years[0]}–${years[1]} but ${lack}, ` +
      `so their selectivity in the period "${name}" cannot be estimated.`,
    {
      subject: `selectivity.${name}.estimate`,
      mend: `${supply}, ${bySex ? "estimate by-region, " : ""}or give the period an age50 and a width.`
    }
  );
}
