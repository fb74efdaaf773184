import type {SiblingResult} from "../../src/components/report.js";
import type {Assessment} from "../../src/engine/assessment.js";
import type {TrajectoryRow} from "../../src/engine/model.js";
import type {AssessmentResult} from "./results.js";

/** The results that an assessment's `compare_with` names. The reader has already warned of any that are absent. */
export function siblingResults(assessment: Assessment, fitted: Omit<AssessmentResult, "siblings">[]): SiblingResult[] {
  return assessment.compareWith.flatMap((comparison) => {
    const sibling = fitted.find((result) => result.assessment.id === comparison.assessment);
    const fit = sibling?.fits.find(({scenario}) => scenario === (comparison.scenario ?? scenario));
    if (!sibling || !fit) return [];
    const summary = fit.summary.filter(({stock}) => stock === comparison.stock);
    if (summary.length === 0) return [];
    const series = (table: string): SiblingResult["trajectory"] =>
      ((fit.tables[table] ?? []) as TrajectoryRow[])
        .filter(({name}) => name === comparison.stock)
        .map(({year, estimate, p05, p95}) => ({year, estimate, p05, p95}));
    return {
      assessment: sibling.assessment.id,
      title: sibling.assessment.title,
      scenario: fit.scenario,
      stock: comparison.as,
      summary: summary.map((row) => ({...row, stock: comparison.as})),
      trajectory: series("trajectories"),
      depletion: series("depletion")
    };
  });
}
