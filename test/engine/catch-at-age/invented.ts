import {range} from "d3";
import {createRandom} from "../../../src/engine/statistics/random.js";
import {plainProjection, SEXES} from "./plain.js";

/** A different curve for each period, region and sex that the model tells apart. */
function trueCurves(plusGroup, regions, periods) {
  return (period, region, sex) => {
    const place = periods.findIndex(({name}) => name === period);
    const shift = regions.indexOf(region) + place + (periods[place].estimate === "by-region" ? 0 : SEXES.indexOf(sex));
    return {age50: plusGroup * (0.15 + 0.07 * (shift % 5)), width: plusGroup * (0.05 + 0.02 * (shift % 3))};
  };
}

/**
 * An assessment's input, simulated with the plain model from parameters that are returned beside it. `shift(year, sex)`
 * moves the true age50 in a way that the model cannot follow.
 */
export function invent({
  stocks = {north: ["bay"]},
  plusGroup = 12,
  estimate = "by-region",
  estimatedPeriods = [[2001, 2010]],
  aged = 60,
  cv = 0.05,
  catchSize = 15,
  shift = () => 0,
  seed = 1
} = {}) {
  const random = createRandom(seed, 99);
  const regions = Object.values(stocks).flat();
  const selectivity = [
    {name: "early", years: [1981, 2000], age50: plusGroup / 4, width: 1},
    ...estimatedPeriods.map((years, i) => ({name: `late${i + 1}`, years, estimate, minWidth: 0.05}))
  ];
  const cells = (from) =>
    range(from, 2011).flatMap((year) => regions.flatMap((region) => SEXES.map((sex) => ({year, region, sex}))));
  const input = {
    model: "catch-at-age",
    years: {first: 1981, last: 2010},
    biology: {
      mortality: range(plusGroup + 1).map((age) => 0.07 + (0.05 * age) / plusGroup),
      maturity: {age50: plusGroup / 3, width: 1, firstAge: 1},
      resilience: 0.4,
      compensation: 2.4
    },
    stocks: Object.entries(stocks).map(([name, regions]) => ({name, regions, matureFemales: []})),
    selectivity,
    catches: cells(1981).map((cell) => ({...cell, value: Math.round(2 * catchSize * random.uniform())})),
    ages: []
  };
  const curveOf = trueCurves(plusGroup, regions, selectivity);
  const K = Object.fromEntries(input.stocks.map(({name}, i) => [name, 2000 + 1500 * i]));
  for (const stock of input.stocks) {
    const history = plainProjection(input, stock, K[stock.name], (period, region, sex, year) => {
      const {age50, width} = curveOf(period, region, sex);
      return {age50: age50 + shift(year, sex), width};
    });
    for (const year of [1995, 2008]) {
      stock.matureFemales.push({year, cv, estimate: history.get(year).mature * Math.exp(cv * random.normal())});
    }
    for (const cell of cells(2001).filter(({region}) => stock.regions.includes(region))) {
      const shares = history.get(cell.year).shares(cell.region, cell.sex);
      const counts = shares.map(() => 0);
      for (let whale = 0; whale < aged; whale++) {
        let chance = random.uniform();
        counts[shares.findIndex((share, age) => (chance -= share) < 0 || age === plusGroup)]++;
      }
      input.ages.push({...cell, counts});
    }
  }
  return {input, K, curveOf};
}
