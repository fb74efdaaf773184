import {type Formula, ONE, sum} from "../../../formula/formula.js";
import type {Ages} from "../../plan.js";
import {type Cohort, type Herd, type Sex, SEXES, type Terms} from "../terms.js";
import type {Growth} from "./type.js";

/** The share of an age that has reached a threshold. Of 6.3, that is 70% at six. */
function reached(age: number, threshold: Formula): Formula {
  return ONE.minus(threshold).plus(age).atLeast(0).atMost(1);
}

/** P = Σ m(a)·f(a). Every female of the plus group breeds. */
export function matureFemales(terms: Terms, {firstBirth}: Ages, herd: Herd): Formula {
  const maturity = (age: number): Formula =>
    age === terms.plusGroups.female ? ONE : reached(age, terms.value(firstBirth));
  return sum(herd.filter(({sex, age}) => sex === "female" && age).map(({whales, age}) => whales.times(maturity(age!))));
}

export function growthByAge(terms: Terms, ages: Ages): Growth {
  const {plusGroups} = terms;
  const survival = (age: number): Formula =>
    terms.value(age < ages.juvenileYears ? ages.juvenileSurvival : ages.adultSurvival);
  const cohort = (sex: Sex, age: number, whales: Formula): Cohort => ({
    sex,
    age,
    whales,
    recruited: age >= plusGroups.male ? ONE : reached(age, terms.value(ages.recruitmentAge))
  });
  const herdOf = (whalesOf: (sex: Sex, age: number) => Formula): Herd =>
    SEXES.flatMap((sex) => Array.from({length: plusGroups[sex]}, (_, i) => cohort(sex, i + 1, whalesOf(sex, i + 1))));

  return {
    /** The ages at which a harvest F₀ of all 1+ whales holds it. */
    steadyHerd(N) {
      const kept = (age: number): Formula => survival(age).times(ONE.minus(terms.value(ages.initialHarvest)));
      const arriving = (age: number): Formula =>
        age === 1 ? terms.value(ages.initialCalves).times(survival(0)) : arriving(age - 1).times(kept(age - 1));
      return herdOf((sex, age) =>
        N.times(age < plusGroups[sex] ? arriving(age) : arriving(age).over(ONE.minus(kept(age))))
      );
    },

    /** f(0) = n(0) = ½·P·b₀·max(0, 1 + A·(1 − (N/K(y))^z)). */
    breed(herd, {ofCapacity}) {
      const [b0, A, z] = [ages.birthRateAtK, ages.resilience, ages.compensation].map((slot) => terms.value(slot));
      const birthRate = b0.times(0.5).times(terms.births(ONE.plus(A.times(ONE.minus(ofCapacity.toThe(z))))));
      const born = matureFemales(terms, ages, herd).times(birthRate);
      return [...herd, ...SEXES.map((sex) => cohort(sex, 0, born))];
    },

    /** A share s(a) of those left reaches the next age, or stays in the plus group. */
    grow: (_, left) =>
      herdOf((sex, age) => {
        const younger = left.filter((each) => each.sex === sex && Math.min(each.age! + 1, plusGroups[sex]) === age);
        return sum(younger.map((each) => each.whales.times(survival(each.age!))));
      })
  };
}
