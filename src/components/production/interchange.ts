import type {ProductionInput, RecapturesObservation} from "../../engine/production/input.js";
import {titled} from "../common/subjects.js";
import type {TableExhibit} from "../exhibit.js";
import {formatCount, formatInterval, formatList, scenarioLabel, selected} from "../kit/index.js";
import {isPredicted} from "./fits.js";
import {inputOf, namesIn, rowsFor} from "./report.js";

function placedRecapturesOf({observations}: ProductionInput): RecapturesObservation[] {
  return observations.filter((one): one is RecapturesObservation => "markedIn" in one);
}

export const interchange: TableExhibit = {
  name: "interchange",
  kind: "table",
  scope: "all",
  applies: (report) => namesIn(report, placedRecapturesOf).length > 0,
  subjects: (report) => namesIn(report, placedRecapturesOf),
  caption: () => "Recaptures within and between places, over all years: seen against expected, with 90% intervals.",
  render(report, view) {
    const sections = view.scenarios.flatMap((scenario) => {
      const lines = selected(view, placedRecapturesOf(inputOf(report, scenario))).flatMap((observation) => {
        // The fitted counts are running totals.
        const total = rowsFor(report, "fitted", scenario).findLast((row) => row.observation === observation.name);
        return total ? {scenario, observation, total} : [];
      });
      return lines.length ? {scenario, lines} : [];
    });
    if (!sections.length) return "These scenarios have none of these recaptures.";
    const unfitted = new Set(
      sections.flatMap(({lines}) => lines.flatMap(({observation: {name, weight}}) => (weight ? [] : name)))
    );
    return {
      columns: [
        {text: "Marked in"},
        {text: "Seen again in"},
        ...["Seen", "Expected", "Predictive interval"].map((text) => ({text, numeric: true}))
      ],
      rows: sections.flatMap(({scenario, lines}) => [
        ...(report.assessment.scenarios.length > 1 ? [{heading: scenarioLabel(report, scenario)}] : []),
        ...lines.map(({observation: {name, markedIn, of}, total}) => ({
          cells: [
            {text: markedIn!, detail: titled(report, "observations", name, scenario)},
            {text: of},
            isPredicted(total)
              ? {text: formatCount(total.observed)}
              : {
                  text: formatCount(total.observed),
                  detail: total.observed > total.expected ? "too many" : "too few",
                  tone: "warn" as const
                },
            {text: formatCount(total.expected), detail: formatInterval("K", total.expectedLow, total.expectedHigh)},
            {text: formatInterval("K", total.predictedLow, total.predictedHigh)}
          ]
        }))
      ]),
      notes: [
        "The predictive interval adds the chance in who is seen. About one count in ten should fall outside it.",
        ...(unfitted.size
          ? [`With a weight of 0 in some scenario, and not fitted there: ${formatList([...unfitted])}.`]
          : [])
      ],
      data: sections.flatMap(({lines}) =>
        lines.map(({scenario, observation: {name, markedIn, of}, total}) => ({
          scenario,
          observation: name,
          marked_in: markedIn!,
          seen_in: of,
          seen: total.observed,
          expected: total.expected,
          expected_p05: total.expectedLow,
          expected_p95: total.expectedHigh,
          predicted_p05: total.predictedLow,
          predicted_p95: total.predictedHigh
        }))
      )
    };
  }
};
