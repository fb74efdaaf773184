import {columnName} from "../../model.js";
import {createRandom} from "../../statistics/random.js";
import type {ProductionInput} from "../input.js";
import {ageSexTables} from "../outputs/ages.js";
import {predictionTables} from "../outputs/predictions.js";
import {productivityTables} from "../outputs/productivity.js";
import {projectionTables} from "../outputs/projections.js";
import {sensitivityRows} from "../outputs/sensitivity.js";
import type {Plan} from "../plan.js";
import {planOf} from "../planning/index.js";
import {Projector} from "../projection/projector.js";
import type {ProductionTables, ReportTables} from "../results.js";
import type {ProductionFit} from "./index.js";

export interface TabulatedFit extends ProductionFit {
  tables: ProductionTables;
}

const PREDICTION_STREAM = 1;

export function tabulateProduction(input: ProductionInput, fit: ProductionFit, seed: number): ReportTables {
  const {draws, tables} = fit;
  const plan = planOf(input);
  const records = fit.records ?? recordsOf(plan, draws);
  return {
    ...predictionTables(new Projector(plan), records, createRandom(seed, PREDICTION_STREAM)),
    ...productivityTables(plan, records),
    ...projectionTables(plan, records),
    ...ageSexTables(plan, records),
    sensitivity: sensitivityRows(plan, draws, tables.priorUse)
  };
}

function recordsOf(plan: Plan, draws: ProductionFit["draws"]): Float64Array {
  const columns = [...plan.parameters.map(({column}) => column), ...plan.stocks.map(({name}) => columnName(name, "K"))];
  const records = new Float64Array(draws[columns[0]].length * plan.width);
  columns.forEach((column, k) => draws[column].forEach((value, draw) => (records[draw * plan.width + k] = value)));
  for (const {slot, compute} of plan.derived)
    for (let row = 0; row < records.length; row += plan.width) records[row + slot.parameter] = compute(records, row);
  return records;
}
