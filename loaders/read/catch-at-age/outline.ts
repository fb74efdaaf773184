import type {CatchAtAgeInput} from "../../../src/engine/catch-at-age/input.js";
import type {OutlineLine} from "../model-reader.js";
import {counted, grouped, listOf, spanOf, sumOf} from "../wording.js";

export function outlineCatchAtAge({
  years,
  biology,
  stocks,
  selectivity,
  catches,
  ages
}: CatchAtAgeInput): OutlineLine[] {
  const {mortality, maturity, msyr, msyl, resilience, compensation} = biology;
  const rates = Object.entries({msyr, msyl, resilience, compensation}).filter(([, value]) => value !== undefined);
  return [
    ["years", `${years.first}–${years.last}${years.present === undefined ? "" : `, present ${years.present}`}`],
    ["mortality", `ages 0 to ${mortality.length - 1}+, ${Math.min(...mortality)} to ${Math.max(...mortality)}`],
    ["maturity", `age50 ${maturity.age50}, width ${maturity.width}, from age ${maturity.firstAge}`],
    ["productivity", rates.map((rate) => rate.join(" ")).join(", ")],
    ...stocks.map(({name, regions, matureFemales}): OutlineLine => {
      const estimates = matureFemales.map(({year, estimate, cv}) => `${grouped(estimate)} in ${year} (CV ${cv})`);
      return [`stock ${name}`, `in ${listOf(regions)}, mature females ${listOf(estimates)}`];
    }),
    ...selectivity.map((period): OutlineLine => {
      const curve = period.estimate ? `estimated ${period.estimate}` : `age50 ${period.age50}, width ${period.width}`;
      return [`selectivity ${period.name}`, `${period.years.join("–")}, ${curve}`];
    }),
    ...byRegionAndSex(catches).map(([name, rows]): OutlineLine => [
      `catches ${name}`,
      `${spanOf(rows)}, total ${grouped(sumOf(rows, "value"))}`
    ]),
    ["all catches", catches.length ? `${spanOf(catches)}, total ${grouped(sumOf(catches, "value"))}` : "none"],
    ...byRegionAndSex(ages).map(([name, rows]): OutlineLine => {
      const aged = rows.flatMap(({counts}) => counts).reduce((a, b) => a + b, 0);
      const weight = rows[0].weight === undefined ? "" : `, weight ${rows[0].weight}`;
      return [`ages ${name}`, `${spanOf(rows)}, ${counted(aged, "whale")}${weight}`];
    })
  ];
}

function byRegionAndSex<T extends {region: string; sex: string}>(rows: T[]): [string, T[]][] {
  const nameOf = ({region, sex}: T) => `${region} ${sex}`;
  return [...new Set(rows.map(nameOf))].sort().map((name) => [name, rows.filter((row) => nameOf(row) === name)]);
}
