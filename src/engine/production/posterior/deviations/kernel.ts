import {type Formula, formulaOf, ONE} from "../../../formula/formula.js";
import type {Block, Compiled} from "../../../formula/program.js";
import {slopesAlong} from "../../../formula/slopes.js";
import type {Plan} from "../../plan.js";
import {assign, Kernel, resized} from "../../projection/kernel.js";
import {year} from "../../year/index.js";
import {tallyOf} from "../../year/tallies.js";
import {abundanceOf, type BySex} from "../../year/terms.js";

/** As a multiple of the birth rate at K. */
const FEW_BIRTHS = 0.1;

/** The stocks whose deviations spread to others within their own year. */
export function spreadingStocks({deviations, movements}: Plan): number[] {
  return deviations.map(({stock}) => stock).filter((stock) => movements.some(({stocks}) => stocks.includes(stock)));
}

/**
 * The year of one draw from any abundances, with no deviation. A herd keeps the ages and sexes that last year left it.
 * Its slopes only guide, so no weight depends on them.
 */
export class GuideKernel extends Kernel {
  readonly abundance: Block;
  /** Each unit's abundance in the next year, and then each tally in this one. */
  readonly outcomes: Block;
  /** For each outcome, its slopes: by each unit's ln N, each solved ln K, and each spreading stock's deviation. */
  readonly slopes: Block;
  readonly directions: number;
  readonly compiled: Compiled<"values" | "slopes">;
  private readonly spreading: Map<number, Formula>;

  constructor(plan: Plan, plusGroups: BySex<number>) {
    super(plan, plusGroups, 2);
    const {units, tallies, targets} = plan;
    this.spreading = new Map(spreadingStocks(plan).map((stock) => [stock, this.block(1, "steady", 1).now[0]]));
    this.abundance = this.block(units.length, "yearly", 1);
    const herds = this.herds("yearly");
    const happened = year(
      this,
      herds.now.map((herd, unit) => resized(herd, this.abundance.now[unit]))
    );
    const outcomes = [...happened.next.map(abundanceOf), ...tallies.map((tally) => tallyOf(this, happened, tally))];
    const changing = [...this.abundance.now, ...targets.map(({stock}) => this.K(stock)), ...this.spreading.values()];
    const byLogOf = changing.map((each) => slopesAlong([[each, each]]));
    const slopes = outcomes.flatMap((outcome) => byLogOf.map((slopeOf) => slopeOf(outcome)));
    this.directions = changing.length;
    this.outcomes = this.block(outcomes.length, "yearly");
    this.slopes = this.block(slopes.length, "yearly");
    const values = [...herds.set("next", happened.next), ...assign(this.outcomes.now, (i) => outcomes[i])];
    this.compiled = this.compile(herds.set("now", herds.first), {
      values,
      slopes: [...values, ...assign(this.slopes.now, (i) => slopes[i])]
    });
  }

  /** Births only fade, so that a trajectory with no calves still has a slope towards those that were counted. */
  override births(multiple: Formula): Formula {
    const low = multiple.atMost(FEW_BIRTHS);
    return multiple.minus(low).plus(formulaOf(FEW_BIRTHS * FEW_BIRTHS).over(low.negated().plus(2 * FEW_BIRTHS)));
  }

  override deviation(stock: number): {now: Formula; next: Formula} {
    return {now: ONE, next: this.spreading.get(stock) ?? ONE};
  }
}
