/** One logistic curve by age, divided by its value at the plus group: only the ratios between ages matter. */
export interface Selectivity {
  value: Float64Array;
  log: Float64Array;
  /** The derivatives of `log`, each up to a constant over ages, which cancels wherever they are used. */
  byAge50: Float64Array;
  byWidth: Float64Array;
}

export function createSelectivity(ages: number, age50: number, width: number): Selectivity {
  const array = () => new Float64Array(ages);
  const curve = {value: array(), log: array(), byAge50: array(), byWidth: array()};
  setSelectivity(curve, age50, width);
  return curve;
}

/** Works in logs, because a narrow curve underflows a few ages below its midpoint. */
export function setSelectivity({value, log, byAge50, byWidth}: Selectivity, age50: number, width: number): void {
  let oldest = 0;
  for (let age = value.length - 1; age >= 0; age--) {
    const score = (age - age50) / width;
    const tail = Math.exp(-Math.abs(score));
    const logistic = Math.min(score, 0) - Math.log1p(tail);
    if (age === value.length - 1) oldest = logistic;
    log[age] = logistic - oldest;
    value[age] = Math.exp(log[age]);
    byAge50[age] = -(score > 0 ? tail : 1) / (1 + tail) / width;
    byWidth[age] = byAge50[age] * score;
  }
}

/** A step has fewer than two ages on its slope, so many pairs of age50 and width draw it equally well. */
export function isStep(ages: number, age50: number, width: number): boolean {
  const {value} = createSelectivity(ages, age50, width);
  return value.filter((share) => share > 0.01 && share < 0.99).length < 2;
}
