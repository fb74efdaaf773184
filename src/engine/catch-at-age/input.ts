export type Sex = "male" | "female";

export interface Logistic {
  age50: number;
  width: number;
}

/** One scenario, resolved. It holds no prose or file name, because the fit cache hashes it. */
export interface CatchAtAgeInput {
  model: "catch-at-age";
  /** Years after `present` are projected. Without it, none is. */
  years: {first: number; present?: number; last: number};
  biology: Biology;
  /** Each region belongs to exactly one stock. */
  stocks: {name: string; regions: string[]; matureFemales: {year: number; estimate: number; cv: number}[]}[];
  /** In order of year. Between them they cover every year that has a catch or an age sample, once. */
  selectivity: SelectivityPeriod[];
  /** In order of year, region and sex. A cell that is not listed has no catch. */
  catches: {year: number; region: string; sex: Sex; value: number}[];
  /** In the same order. `counts` runs from age 0 to the plus group. `weight` multiplies its −ln L, and is 1 if absent. */
  ages: {year: number; region: string; sex: Sex; counts: number[]; weight?: number}[];
}

export interface Biology {
  /** Natural mortality from age 0. The last age is the plus group. */
  mortality: number[];
  maturity: Logistic & {firstAge: number};
  msyr?: number;
  msyl?: number;
  /** A and z. Where they are absent, `msyr` and `msyl` are present. */
  resilience?: number;
  compensation?: number;
  plusGroupSurvivalAge?: number;
}

export type SelectivityPeriod = {name: string; years: [number, number]} & (
  ({estimate?: undefined} & Logistic) | {estimate: "by-region" | "by-region-and-sex"; minWidth: number}
);
