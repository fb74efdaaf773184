import {type Formula, ONE, sum, TINY, ZERO} from "../../formula/formula.js";
import type {Removal} from "../plan.js";
import {abundanceOf, type BySex, type Herd, type Sex, SEXES, type Terms, withWhales} from "./terms.js";

/** `B` is what each unit has once it has grown as well. */
interface Hunt {
  left: Herd[];
  margins(B: Formula[]): Formula[];
  taken(removals: Removal[], B: Formula[]): Formula[];
}

/** What is asked of a unit: a harvest rate h for each sex, or a number C of whales that have no sex. */
type Demand = BySex<Formula> & {C: Formula};

/** A cohort keeps a share 1 − h·v, where no h is above 1. A unit without sexes loses C, even if that is more than it has. */
export function takeCatches(terms: Terms, herds: Herd[]): Hunt {
  const demands = demandsOf(terms, herds, terms.plan.removals);
  return {
    left: herds.map((herd, u) =>
      withWhales(herd, ({whales, sex, recruited}) =>
        sex ? whales.times(ONE.minus(demands[u][sex].atMost(1).times(recruited))) : whales.minus(demands[u].C)
      )
    ),
    margins: (B) => demands.map(({female, male}, u) => (herds[u][0].sex ? ONE.minus(female.atLeast(male)) : B[u])),
    taken: (removals, B) =>
      demandsOf(terms, herds, removals).map((own, u) => {
        const ofSex = (sex: Sex): Formula =>
          own[sex].times(recruitedOf(terms, herds[u], [sex])).over(demands[u][sex].atLeast(1));
        // A catch that wipes a unit out cannot take more whales than there are.
        const met = abundanceOf(herds[u]).over(demands[u].C).atMost(1).atLeast(B[u].exceeds(0));
        return sum(SEXES.map(ofSex)).plus(own.C.times(met));
      })
  };
}

/** Each series is shared among those who bear it in proportion to weight × recruited whales. */
function demandsOf(terms: Terms, herds: Herd[], removals: Removal[]): Demand[] {
  const demands = herds.map((): Demand => ({female: ZERO, male: ZERO, C: ZERO}));

  function share({group}: Removal, amount: Formula, sexes: Sex[]): void {
    const exposed = group.map(({unit, weight}) => terms.value(weight).times(recruitedOf(terms, herds[unit], sexes)));
    const rate = amount.over(sum(exposed).plus(TINY));
    group.forEach(({unit, weight}, m) => {
      const demand = demands[unit];
      if (herds[unit][0].sex) for (const sex of sexes) demand[sex] = demand[sex].plus(terms.value(weight).times(rate));
      else demand.C = demand.C.plus(group.length === 1 ? amount : rate.times(exposed[m]));
    });
  }

  const hasSexes = ({group}: Removal): boolean => group.some(({unit}) => herds[unit][0].sex);
  for (const removal of merged(removals.map((each) => (hasSexes(each) ? each : {...each, femaleShare: undefined})))) {
    const {factors, amounts, femaleShare} = removal;
    const amount = factors.reduce((product, factor) => product.times(terms.value(factor)), terms.thisYear(amounts));
    if (!femaleShare) share(removal, amount, SEXES);
    else {
      share(removal, amount.times(terms.value(femaleShare)), ["female"]);
      share(removal, amount.times(ONE.minus(terms.value(femaleShare))), ["male"]);
    }
  }
  return demands;
}

/** Whales without a sex are taken to be half of each. */
function recruitedOf(terms: Terms, herd: Herd, sexes: Sex[]): Formula {
  if (!herd[0].sex) return terms.living(herd[0].whales).times(sexes.length / SEXES.length);
  return sum(
    sexes.map((one) => sum(herd.filter(({sex}) => sex === one).map(({whales, recruited}) => whales.times(recruited))))
  );
}

/** Series that differ only in their amounts are taken as one, which saves some divisions. */
function merged(removals: Removal[]): Removal[] {
  const alike = new Map<string, Removal>();
  for (const removal of removals) {
    const key = JSON.stringify([removal.group, removal.factors, removal.femaleShare]);
    const earlier = alike.get(key)?.amounts;
    alike.set(key, {...removal, amounts: removal.amounts.map((amount, step) => amount + (earlier?.[step] ?? 0))});
  }
  return [...alike.values()];
}
