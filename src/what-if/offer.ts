import type {Assessment} from "../engine/assessment.js";

/** The controls know the settings of the production model alone. */
export function hasWhatIf({model}: Pick<Assessment, "model">): boolean {
  return model === "production";
}
