import type {Context} from "./context.js";
import type {Path} from "./settings.js";

/** No survey worth fitting has a CV above this, and few have one under 3%. */
export const LARGEST_CV = 3;

export const LIKE_A_PERCENTAGE = "which looks like a percentage";

export function asFraction(percentage: number): string {
  return `Write it as a fraction: ${Number((percentage / 100).toPrecision(12))}.`;
}

export function checkCv(context: Context, path: Path, cv: number | undefined): number | undefined {
  return cv === undefined || cv <= LARGEST_CV ? cv : context.refuse(path, cv, LIKE_A_PERCENTAGE, asFraction(cv));
}
