import {columnName} from "../../model.js";
import {columnOf} from "../../statistics/arrays.js";
import type {Advice} from "../advice-terms.js";
import {Adviser} from "../advice/index.js";
import type {Plan} from "../plan.js";
import {Columns} from "../projection/columns.js";
import {ageColumns} from "./ages.js";
import {referencePointColumns} from "./reference-points.js";

export interface DrawColumns {
  /** Every parameter and summary quantity. */
  draws: Record<string, Float64Array>;
  /** The summary's rows, in order. */
  summarised: {stock: string; quantity: string}[];
  adviser?: Adviser;
}

export function drawColumns(plan: Plan, records: Float64Array, advice?: Advice): DrawColumns {
  const {parameters, observations, stocks, input, width} = plan;
  const columns = new Columns(plan, records);
  const adviser = advice && new Adviser(columns, records, advice);
  const drawn = new Map(parameters.map(({column}, k) => [column, columnOf(records, width, k)]));
  const quantities: [stock: string, quantity: string, values: Float64Array][] = [];
  const add = (stock: string, named: Named[]): void => named.forEach((each) => quantities.push([stock, ...each]));

  add(
    "",
    parameters.filter(({path}) => !path.startsWith("stocks.")).map(({column}) => [column, drawn.get(column)!])
  );
  add(
    "",
    observations.map((planned) => [`nll:${planned.observation.name}`, columns.likelihood(planned)])
  );
  stocks.forEach(({name, reported}, stock) => {
    add(
      name,
      reported.map(([quantity, slot]) => [quantity, columns.value(slot)])
    );
    add(name, deathColumns(columns, stock));
    add(name, populationColumns(columns, name, columns.lowestOfStock(stock)));
    add(name, referencePointColumns(columns, stock));
    add(name, ageColumns(columns, stock));
    add(name, adviser?.quantities(stock) ?? []);
    for (const part of input.stocks[stock].parts) {
      const share = drawn.get(columnName(part.name, "share"));
      if (share) add(part.name, [["share", share]]);
      add(part.name, populationColumns(columns, part.name, columns.lowestOfPart(part.name)));
    }
  });
  columns.fill();
  return {
    draws: Object.fromEntries([
      ...drawn,
      ...quantities.map(([stock, quantity, values]) => [columnName(stock, quantity), values])
    ]),
    summarised: quantities.map(([stock, quantity]) => ({stock, quantity})),
    adviser
  };
}

type Named = [quantity: string, values: Float64Array];

/** Each effect's deaths, up to and including the present year. */
function deathColumns(columns: Columns, stock: number): Named[] {
  const {projector} = columns;
  const {effects, groups, input} = projector.plan;
  return effects
    .filter((effect) => effect.stock === stock && effect.type === "deaths")
    .map(({name}) => {
      const [{unit}] = groups.get(name)!;
      const deaths = (step: number, lane: number): number => projector.unit(unit, step, lane);
      return [`deaths:${name}`, columns.total(deaths, input.years.present - input.years.first)];
    });
}

function populationColumns(columns: Columns, name: string, lowest: Float64Array): Named[] {
  const {input, groups} = columns.projector.plan;
  const {report, years} = input;
  const whales = groups.get(name)!;
  const abundanceIn = (year: number): Float64Array => columns.abundance(whales, year - years.first);
  const K = columns.capacity(whales);
  const abundances: Named[] = [
    ["K", K],
    ["Nmin", lowest],
    ...report.abundance.map((year): Named => [`N${year}`, abundanceIn(year)])
  ];
  const depletions: Named[] = [
    ["Nmin/K", columns.ratio(lowest, K)],
    ...report.depletion.map((year): Named => [`N${year}/K`, columns.ratio(abundanceIn(year), K)])
  ];
  const catches = report.catches.map(({name, series}): Named => [`catch:${name}`, columns.catchTotal(whales, series)]);
  // An absent part has no depletion: it would be 0/0.
  return [...abundances, ...(whales.length > 0 ? depletions : []), ...catches];
}
