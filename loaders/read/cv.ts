import type {Context} from "./context.js";
import type {Path} from "./settings.js";

/** No survey worth fitting has a CV above this, and few have one under 3%. */
export const LARGEST_CV = 3;

export const LIKE_A_PERCENTAGE = "which looks like a percentage";

export function asFraction(percentage: number): string {
  const fraction = Number((percentage / 100).toPrecision(12));
  const orError = "If it is a standard error, divide it by the estimate.";
  return fraction > LARGEST_CV ? orError : `Write it as a fraction: ${fraction}. ${orError}`;
}

export function checkCv(context: Context, path: Path, cv: number | undefined): number | undefined {
  return cv === undefined || cv <= LARGEST_CV ? cv : context.refuse(path, cv, LIKE_A_PERCENTAGE, asFraction(cv));
}
