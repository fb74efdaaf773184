import {ONE, sum} from "../../formula/formula.js";
import {abundanceOf, type Herd, type Terms, withWhales} from "./terms.js";

/** N″ = (1 − m)·N′ + m·k·ΣN′, where k = K/ΣK. A stock that moves is one unit and one cohort. */
export function move(terms: Terms, herds: Herd[]): Herd[] {
  const {units, stocks, movements} = terms.plan;
  return herds.map((herd, unit) => {
    const {stock} = units[unit];
    const movement = movements.find((each) => each.stocks.includes(stock));
    if (!movement) return herd;
    const m = terms.value(movement.rate);
    const k = terms.K(stock).over(sum(movement.stocks.map((other) => terms.K(other))));
    const all = sum(movement.stocks.map((other) => abundanceOf(herds[stocks[other].units[0]])));
    return withWhales(herd, ({whales}) => ONE.minus(m).times(whales).plus(m.times(k).times(all)));
  });
}
