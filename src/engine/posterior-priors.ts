import type {ModelInput} from "./assessment.js";
import type {Prior} from "./prior.js";

export type PosteriorPrior = Extract<Prior, {kind: "posterior"}>;

/** Every prior inside an input that stands for another assessment's posterior. They can be filled in place. */
export function posteriorPriors(input: ModelInput): PosteriorPrior[] {
  const found: PosteriorPrior[] = [];
  (function visit(node: unknown): void {
    if (typeof node !== "object" || node === null) return;
    if ("kind" in node && node.kind === "posterior") found.push(node as PosteriorPrior);
    else Object.values(node).forEach(visit);
  })(input);
  return found;
}
