import {totalOf} from "../../statistics/arrays.js";
import {lastAtMost, quantiles} from "../../statistics/quantile.js";
import type {Random} from "../../statistics/random.js";
import {type Advice, type AdviceRow, changeSpans, PBR_QUANTILE, type RiskRow} from "../advice-terms.js";
import {msyLevelOf} from "../planning/msy-level.js";
import type {Columns} from "../projection/columns.js";
import {largestCatch, sortedBreakEvens} from "./catch-for-increase.js";
import {deviatingUntil} from "./horizon.js";
import {replacementYields} from "./replacement-yield.js";

const RISK_STEPS = 50;
/** The curve of risk stops short of the last few draws, which may lie far out. */
const HIGHEST_RISK = 0.995;

export interface AdviceTables {
  advice: AdviceRow[];
  risk: RiskRow[];
}

/** What a manager is told of each stock. It hands out its columns at once, so make it before they are filled. */
export class Adviser {
  private readonly present: Float64Array[];
  private readonly isAboveMsyl: Float64Array[];
  private readonly yields: Float64Array[];
  /** In the present year, for each stock that has an effect of deaths. */
  private readonly deaths: (Float64Array | undefined)[];

  constructor(
    private readonly columns: Columns,
    private readonly records: Float64Array,
    private readonly advice: Advice
  ) {
    const {projector} = columns;
    const {plan} = projector;
    this.present = plan.stocks.map((_, stock) => this.abundance(stock, 0));
    this.isAboveMsyl = plan.stocks.map(({name}, stock) => {
      const K = columns.capacity(plan.groups.get(name)!);
      return columns.each((_, records, row, draw) =>
        Number(this.present[stock][draw] > msyLevelOf(projector.plan.stocks[stock], records, row) * K[draw])
      );
    });
    this.yields = replacementYields(plan, records);
    this.deaths = plan.stocks.map((_, stock) => {
      const killed = plan.effects.flatMap((each) => (each.stock === stock && plan.groups.get(each.name)) || []);
      return killed.length > 0
        ? columns.abundance(killed, plan.input.years.present - plan.input.years.first)
        : undefined;
    });
  }

  /** For the summary and the draws. */
  quantities(stock: number): [quantity: string, values: Float64Array][] {
    const deaths = this.deaths[stock];
    return [
      ["RY", this.yields[stock]],
      ...(deaths ? [["effect-deaths", deaths] as [string, Float64Array]] : []),
      ...changeSpans(this.advice).map(([quantity, years]): [string, Float64Array] => {
        const earlier = this.abundance(stock, years);
        return [
          quantity,
          this.columns.each((_lane, _records, _row, draw) => this.present[stock][draw] / earlier[draw] - 1)
        ];
      })
    ];
  }

  /** Once the columns are filled. */
  tables(random: Random): AdviceTables {
    const {plan} = this.columns.projector;
    const {horizon, probability} = this.advice;
    const count = this.records.length / plan.width;
    const {first, present} = plan.input.years;
    const ahead = deviatingUntil(present + 1 + horizon - first, plan, this.records, random);
    const catches = sortedBreakEvens(ahead.plan, ahead.records, this.advice);
    return {
      advice: plan.stocks.flatMap(({name}, stock): AdviceRow[] => [
        ...this.removalRows(name, stock),
        {stock: name, quantity: "catch-for-increase", value: largestCatch(catches[stock], probability) || null},
        {stock: name, quantity: "above-msyl", value: totalOf(this.isAboveMsyl[stock]) / count}
      ]),
      risk: plan.stocks.flatMap(({name}, stock) => riskRows(name, catches[stock]))
    };
  }

  private removalRows(name: string, stock: number): AdviceRow[] {
    const {rMax, recoveryFactor} = this.advice;
    if (rMax === undefined) return [];
    const [least] = quantiles(this.present[stock], [PBR_QUANTILE]);
    return [{stock: name, quantity: "PBR", value: (least * rMax * recoveryFactor) / 2}];
  }

  private abundance(stock: number, yearsAgo: number): Float64Array {
    const {groups, stocks, input} = this.columns.projector.plan;
    const step = Math.max(0, input.years.present - yearsAgo - input.years.first);
    return this.columns.abundance(groups.get(stocks[stock].name)!, step);
  }
}

function riskRows(stock: string, sorted: Float64Array): RiskRow[] {
  const withNoCatch = (lastAtMost(sorted, 0) + 1) / sorted.length;
  const risks = Array.from({length: RISK_STEPS + 1}, (_, i) => Math.min(HIGHEST_RISK, i / RISK_STEPS));
  return [
    {stock, catch: 0, risk: withNoCatch},
    ...risks.filter((risk) => risk >= withNoCatch).map((risk) => ({stock, catch: largestCatch(sorted, 1 - risk), risk}))
  ];
}
