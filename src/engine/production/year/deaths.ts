import {type Formula, ONE, sum, TINY} from "../../formula/formula.js";
import {strengthsOf} from "./capacity.js";
import {abundanceOf, type Herd, scaled, type Terms} from "./terms.js";

/** A share exp(−h) is spared, where h = Σ β·x(y). Each effect's deaths are its part of the rest. */
export function killByEffects(terms: Terms, herds: Herd[]): {spared: Herd[]; deaths: Formula[]} {
  const {stocks, units, effects} = terms.plan;
  const hazards = stocks.map((_, stock) => strengthsOf(terms, "deaths", stock));
  const survivals = hazards.map((each) => sum(each).negated().exp());
  return {
    spared: herds.map((herd, unit) => scaled(herd, survivals[units[unit].stock])),
    deaths: effects.map(({stock}, effect) => {
      const B = sum(stocks[stock].units.map((unit) => abundanceOf(herds[unit])));
      const share = hazards[stock][effect].over(sum(hazards[stock]).plus(TINY));
      return B.times(ONE.minus(survivals[stock])).times(share);
    })
  };
}
