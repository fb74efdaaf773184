import {columnName, type Fit, type Model, type Progress, type Row} from "../model.js";
import {totalOf} from "../statistics/arrays.js";
import {createRandom} from "../statistics/random.js";
import {summarise} from "../statistics/summary.js";
import type {Finding} from "../verdicts.js";
import {lifeHistory} from "./biology.js";
import {bootstrap, type Bootstrap, unfilled} from "./bootstrap.js";
import {checksOf} from "./checks.js";
import {diagnose} from "./diagnostics.js";
import {goodnessOfFit} from "./goodness-of-fit.js";
import type {CatchAtAgeInput} from "./input.js";
import {pointFit, restoredFit, type StockFit} from "./point-fit.js";
import {profileAll} from "./profile.js";
import {QuantityReader} from "./quantities.js";
import {influence} from "./refits/influence.js";
import {retrospective} from "./refits/retrospective.js";
import type {CatchAtAgeDiagnostics, CatchAtAgeTables, StockDiagnostics} from "./results.js";
import {layOutStock} from "./stock.js";
import {stockTables} from "./tables.js";
import {warningsOf} from "./warnings.js";

const TOTAL = {stock: "", quantity: "nll:total"};

export const catchAtAgeModel: Model<CatchAtAgeInput> = {
  defaultDraws: 1000,
  fit,
  estimate,
  tabulate: (input, {diagnostics}) => joined(restoredFit(input, diagnostics as CatchAtAgeDiagnostics).map(refitTables)),
  resultNames(input) {
    const life = lifeHistory(input.biology);
    return [...input.stocks.flatMap((_, index) => new QuantityReader(layOutStock(input, index, life)).names), TOTAL];
  },
  describe({diagnostics}) {
    const {stocks, replicates} = diagnostics as CatchAtAgeDiagnostics;
    const gradient = Math.max(...stocks.map((stock) => stock.largestGradient)).toExponential(0);
    const agreeing = totalOf(stocks.map((stock) => stock.agreeingStarts));
    const starts = totalOf(stocks.map((stock) => stock.starts.length));
    return `gradient ${gradient}, ${agreeing} of ${starts} starts agree, ${replicates} bootstrap replicates`;
  },
  review: async ({scenarios}, fits) => ({
    checks: scenarios.flatMap(({name}, index) =>
      checksOf(fits[index].diagnostics as CatchAtAgeDiagnostics, fits[index].tables.refitChecks as Finding[]).map(
        (check) => ({scenario: name, ...check})
      )
    ),
    tables: {}
  })
};

function fit(
  input: CatchAtAgeInput,
  {seed, draws}: {seed: number; draws: number},
  progress: Progress
): Fit<CatchAtAgeDiagnostics> {
  const fits = pointFit(input).map(profileAll);
  const boots: Bootstrap[] = [];
  const stocks: StockDiagnostics[] = [];
  const tables: CatchAtAgeTables[] = [];
  fits.forEach(({fit: stockFit, profiles}, index) => {
    const boot = bootstrap(stockFit, draws, createRandom(seed, index), (done) => {
      if (done % 100 === 0 || done === draws) progress((index + done / draws) / fits.length);
    });
    boots.push(boot);
    const ages = goodnessOfFit(stockFit.likelihood, boot.reader.groups, draws, createRandom(seed, fits.length + index));
    stocks.push(diagnose(stockFit, profiles, boot, ages));
    tables.push(stockTables(stockFit, boot, profiles, index === 0));
  });

  const {birthRate, resilience, compensation} = fits[0].fit.stock.life;
  const method = "parametric-bootstrap";
  const diagnostics: CatchAtAgeDiagnostics = {method, replicates: draws, birthRate, resilience, compensation, stocks};
  const columns = summaryColumns(boots, draws);
  return {
    draws: Object.fromEntries(columns.map(({stock, quantity, values}) => [columnName(stock, quantity), values])),
    summary: columns.map(({stock, quantity, estimate, values}) => ({
      ...summarise(stock, quantity, values, draws),
      estimate,
      estimateError: 0
    })),
    tables: joined(tables),
    diagnostics,
    warnings: warningsOf(diagnostics)
  };
}

function estimate(input: CatchAtAgeInput): Pick<Fit, "summary" | "tables"> {
  const fits = pointFit(input);
  const boots = fits.map((stockFit) => unfilled(stockFit, 0));
  const noInterval = {p05: NaN, p95: NaN, estimateError: 0, p05Error: NaN, p95Error: NaN};
  return {
    summary: summaryColumns(boots, 0).map(({stock, quantity, estimate}) => ({
      stock,
      quantity,
      estimate,
      ...noInterval
    })),
    tables: joined(fits.map((stockFit, index) => stockTables(stockFit, boots[index], [], index === 0)))
  };
}

/** The checks that refit are point fits, and so quick enough for every scenario. */
function refitTables(stockFit: StockFit): Record<string, Row[]> {
  const [peeled, omitted] = [retrospective(stockFit), influence(stockFit)];
  return {retrospective: peeled.rows, influence: omitted.rows, refitChecks: [...peeled.findings, ...omitted.findings]};
}

/** Each table, with the rows of every stock. */
function joined(ofStocks: Record<string, Row[]>[]): Record<string, Row[]> {
  return Object.fromEntries(Object.keys(ofStocks[0]).map((name) => [name, ofStocks.flatMap((tables) => tables[name])]));
}

/** Each stock's quantities, then selectivity, then the total −ln L and its age terms. */
function summaryColumns(boots: Bootstrap[], draws: number) {
  const columns = boots.flatMap(({reader, estimates, replicates}) =>
    reader.names.map((name, index) => ({
      ...name,
      estimate: estimates.summary[index],
      values: replicates.summary[index]
    }))
  );
  const terms = columns.filter(({quantity}) => quantity.startsWith("nll:"));
  const total = {
    ...TOTAL,
    estimate: totalOf(terms.map(({estimate}) => estimate)),
    values: new Float64Array(draws).map((_, draw) => totalOf(terms.map(({values}) => values[draw])))
  };
  return [
    ...columns.filter(({stock}) => stock),
    ...columns.filter((column) => !column.stock && !terms.includes(column)),
    total,
    ...terms.filter(({stock}) => !stock)
  ];
}
