import {columnName} from "../../model.js";
import {columnOf} from "../../statistics/arrays.js";
import {LANES} from "../dynamics/kernel.js";
import {allDraws, type Projector} from "../dynamics/projector.js";
import {Observer} from "../observer.js";
import {isFixed, valueOf} from "../parameters.js";
import type {Group, Plan, Removal} from "../plan.js";

/** A summary quantity, and how to read it from a projected draw that starts at `row` in `records`. */
interface Quantity {
  stock: string;
  quantity: string;
  read(lane: number, records: Float64Array, row: number): number;
}

export interface DrawColumns {
  /** Every parameter and summary quantity. */
  draws: Record<string, Float64Array>;
  /** The summary's rows, in order. */
  summarised: {stock: string; quantity: string}[];
}

export function drawColumns(projector: Projector, records: Float64Array): DrawColumns {
  const {parameters, width, lastStep} = projector.plan;
  const quantities = quantitiesOf(projector);
  const everyDraw = allDraws(records.length / width);
  const columns = quantities.map(() => new Float64Array(everyDraw.length));
  for (let from = 0; from < everyDraw.length; from += LANES) {
    const lanes = projector.follow(records, everyDraw, from, lastStep);
    quantities.forEach(({read}, q) => {
      const column = columns[q];
      for (let lane = 0; lane < lanes; lane++) column[from + lane] = read(lane, records, (from + lane) * width);
    });
  }
  const draws = Object.fromEntries([
    ...parameters.map(({column}, k) => [column, columnOf(records, width, k)]),
    ...quantities.map(({stock, quantity}, q) => [columnName(stock, quantity), columns[q]])
  ]);
  return {draws, summarised: quantities.map(({stock, quantity}) => ({stock, quantity}))};
}

function quantitiesOf(projector: Projector): Quantity[] {
  const {plan} = projector;
  const shared = plan.parameters.flatMap(({column, path}, k): Quantity[] =>
    path.startsWith("stocks.") ? [] : [{stock: "", quantity: column, read: (_, records, row) => records[row + k]}]
  );
  const fits = plan.observations.map((planned): Quantity => {
    const observer = new Observer(planned, projector);
    return {
      stock: "",
      quantity: `nll:${planned.observation.name}`,
      read: (lane, records, row) => observer.negativeLogLikelihood(lane, records, row)
    };
  });
  const ofStocks = plan.stocks.flatMap(({name, r, mu}, s): Quantity[] => [
    {stock: name, quantity: "r", read: (_, records, row) => valueOf(r, records, row)},
    ...(isFixed(mu)
      ? []
      : [{stock: name, quantity: "mu", read: (_, records, row) => valueOf(mu, records, row)} satisfies Quantity]),
    ...abundanceQuantities(projector, name, (lane) => projector.lowest(s, lane)),
    ...plan.input.stocks[s].parts.flatMap((part) => partQuantities(projector, part.name))
  ]);
  return [...shared, ...fits, ...ofStocks];
}

function partQuantities(projector: Projector, name: string): Quantity[] {
  const {groups, historyStep, parameters} = projector.plan;
  const members = groups.get(name)!;
  const share = parameters.findIndex(({column}) => column === columnName(name, "share"));
  const quantities = abundanceQuantities(projector, name, (lane) => {
    if (members.length === 0) return 0;
    let lowest = Infinity;
    for (let step = 0; step <= historyStep; step++)
      lowest = Math.min(lowest, projector.unit(members[0].unit, step, lane));
    return lowest;
  });
  return share < 0
    ? quantities
    : [{stock: name, quantity: "share", read: (_, records, row) => records[row + share]}, ...quantities];
}

function abundanceQuantities(projector: Projector, stock: string, lowest: (lane: number) => number): Quantity[] {
  const {input, groups, removals} = projector.plan;
  const {report, years} = input;
  const members = groups.get(stock)!;
  const abundanceIn =
    (year: number): Quantity["read"] =>
    (lane, records, row) =>
      projector.group(members, year - years.first, lane, records, row);
  const K = abundanceIn(years.first);
  const overK =
    (read: Quantity["read"]): Quantity["read"] =>
    (lane, records, row) =>
      read(lane, records, row) / K(lane, records, row);
  const readers: [string, Quantity["read"]][] = [
    ["K", K],
    ["Nmin", lowest]
  ];
  for (const year of report.abundance) readers.push([`N${year}`, abundanceIn(year)]);
  // An absent part has no depletion: it would be 0/0.
  if (members.length > 0) {
    readers.push(["Nmin/K", overK(lowest)]);
    for (const year of report.depletion) readers.push([`N${year}/K`, overK(abundanceIn(year))]);
  }
  for (const {name, series} of report.catches) {
    readers.push([
      `catch:${name}`,
      catchTotal(
        projector,
        members,
        removals.filter((removal) => series.includes(removal.name))
      )
    ]);
  }
  return readers.map(([quantity, read]) => ({stock, quantity, read}));
}

/** What some whales bear of some catch series, over all their years. */
function catchTotal(projector: Projector, whales: Group, removals: Plan["removals"]): Quantity["read"] {
  const borne = removals
    .map((removal: Removal) => ({
      ...removal,
      own: removal.group.filter(({unit}) => whales.some((member) => member.unit === unit)),
      steps: [...removal.amounts.keys()].filter((step) => removal.amounts[step] > 0)
    }))
    .filter(({own}) => own.length > 0);
  return (lane, records, row) => {
    let total = 0;
    for (const {group, own, steps, amounts, factors} of borne) {
      let factor = 1;
      for (const slot of factors) factor *= valueOf(slot, records, row);
      for (let i = 0; i < steps.length; i++) {
        const exposed = projector.group(group, steps[i], lane, records, row);
        // Once a projection has emptied the pool, there is nothing left to catch.
        if (exposed > 0)
          total += (factor * amounts[steps[i]] * projector.group(own, steps[i], lane, records, row)) / exposed;
      }
    }
    return total;
  };
}
