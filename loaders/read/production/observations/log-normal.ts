// What absolute estimates and indices share: where the spread of their logarithms comes from.
import * as z from "zod";
import type {AbsoluteObservation, IndexObservation} from "../../../../src/engine/production/input.js";
import {LARGEST_CV} from "../../cv.js";
import {choice, number, type SettingsOf} from "../../schema/parts.js";
import {prior, value} from "../../schema/values.js";
import type {Path} from "../../settings.js";
import {grouped, spanOf, suggest, sumOf} from "../../wording.js";
import type {Scope} from "../scope.js";
import {ADDITIONAL_CV, type Range, resolveValue} from "../values.js";
import {valueText} from "../value-text.js";
import type {Estimate} from "./estimates.js";
import {matrixKeys, readMatrix} from "./matrix.js";

const SOURCES = ["estimated", "cv", "lognormal"] as const;
const SIGMA: Range = {low: 0, high: LARGEST_CV, open: true, words: "a fraction above zero (0.2, not a percentage)"};

export const logNormalKeys = {
  sigma: z
    .union([choice(...SOURCES), number, z.string(), prior], {error: `${SOURCES.join(" or ")}, or a number or a prior`})
    .describe("Where the standard deviation of the log comes from, or its value for every row."),
  additional_cv: value.describe("Added in quadrature to each CV."),
  ...matrixKeys
};

type Settings = SettingsOf<typeof logNormalKeys>;
type Errors = Pick<AbsoluteObservation, "rows" | "sigma" | "additionalCv" | "correlation">;

/** The rows with their errors, unless σ is estimated. `readRows` is told whether each row must have a CV. */
export function readErrors(
  scope: Scope,
  path: Path,
  settings: Settings,
  readRows: (needsCv: boolean) => Estimate[] | undefined
): Errors | undefined {
  const {context, parameters} = scope;
  const {sigma = "cv", additional_cv: additional} = settings;
  if (sigma !== "cv" && sigma !== "lognormal") {
    const rows = readRows(false);
    if (isMisspelt(scope, sigma)) {
      const mend = `${suggest(String(sigma), [...SOURCES, ...parameters.keys()])} It can also be a number or a prior.`;
      return context.refuse([...path, "sigma"], sigma, "which is not a source of σ or a parameter", mend);
    }
    context.forbid(settings, path, ["additional_cv", ...Object.keys(matrixKeys)], "when sigma is a value");
    const common = resolveValue(scope, [...path, "sigma"], sigma, SIGMA);
    return rows && common && {rows, sigma: common};
  }
  const additionalCv =
    additional === undefined ? undefined : resolveValue(scope, [...path, "additional_cv"], additional, ADDITIONAL_CV);
  const rows = readRows(!settings.covariance && !context.isDoubtful([...path, "covariance"]));
  const series = rows && (hasMatrix(settings) ? readMatrix(scope, path, settings, rows, sigma) : {rows});
  return series && {...series, sigma, ...(additionalCv && {additionalCv})};
}

/** A word that has no digit and names no parameter is most likely a keyword, misspelt. */
export function isMisspelt({parameters}: Scope, setting: unknown): boolean {
  return typeof setting === "string" && !/\d/.test(setting) && !parameters.has(setting);
}

export function hasMatrix({correlation, covariance}: Settings): boolean {
  return correlation !== undefined || covariance !== undefined;
}

export function outlineLogNormal({rows, sigma, correlation}: AbsoluteObservation | IndexObservation): string {
  const spread = `sigma ${typeof sigma === "string" ? sigma : valueText(sigma)}`;
  if (rows.length === 1)
    return `${rows[0].year}, ${grouped(rows[0].value)} with ${typeof sigma === "string" ? `CV ${rows[0].cv}` : spread}`;
  return `${spanOf(rows)}, total ${grouped(sumOf(rows, "value"))}, ${spread}${correlation ? ", correlated" : ""}`;
}
