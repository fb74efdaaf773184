import type {TableModel} from "../exhibit.js";
import {formatList} from "../kit/index.js";
import {bridgeFigure, bridgeTables, describeBridge, headlines, type Surface} from "./bridge.js";
import type {AssessmentChanges} from "./changes.js";
import {baseFinding} from "./finding.js";
import {cellsTable, claimsTable, resultsTable, scenariosTable, settingsTable} from "./tables.js";

export type ChangeItem = {name: string; caption: string} & (
  | {kind: "table"; table: TableModel; folded?: boolean}
  | {kind: "figure"; description: string; render(surface: Surface): SVGSVGElement}
);

export interface ChangeSection {
  name: string;
  heading: string;
  text?: string;
  items: ChangeItem[];
}

const MOST_QUOTED = 4;

const counted = (count: number, one: string, many: string) => (count ? [`${count} ${count === 1 ? one : many}`] : []);

/** The page's opening paragraph. */
export function changesFinding(changes: AssessmentChanges): string {
  const {status, settings, cells, unlistedCells, notebookChanged, scenarios, base} = changes;
  if (status === "added") return "This assessment is new: the previous data did not have it.";
  if (status === "removed") return "This assessment was in the previous data, and has been removed.";
  if (status === "unchanged") return "Nothing has changed: the settings, the tables and the results are as they were.";
  const places = [
    ...counted(settings.length, "setting", "settings"),
    ...counted(cells.length + unlistedCells, "place in the tables", "places in the tables"),
    ...(notebookChanged ? ["the report's text"] : [])
  ];
  const refitted = scenarios.filter((scenario) => scenario.status === "changed").length;
  const kept = refitted + scenarios.filter((scenario) => scenario.status === "unchanged").length;
  return [
    baseFinding(changes),
    base && base.from !== base.to ? `The base case was ${base.from}, and is now ${base.to}.` : "",
    places.length ? `This version differs from the previous one in ${formatList(places)}.` : "",
    kept > 1 && refitted
      ? `The input has changed in ${refitted === kept ? "all" : `${refitted} of the`} ${kept} scenarios that both versions have.`
      : ""
  ]
    .filter(Boolean)
    .join(" ");
}

/** The rest of the page. Sections with nothing to show are left out. */
export function changeSections(changes: AssessmentChanges): ChangeSection[] {
  const {status, scenarios, bridge, base} = changes;
  const table = (name: string, caption: string, model: TableModel, folded = false): ChangeItem[] =>
    model.rows.length ? [{kind: "table", name, caption, table: model, folded}] : [];
  const claims: ChangeSection = {
    name: "claims",
    heading: "Claims that are no longer borne out",
    text: "The report's author gave each of these a test, which the present data fail.",
    items: table("claims", "The words that the report marks.", claimsTable(changes))
  };
  if (status !== "changed") return claims.items.length ? [claims] : [];
  const refitted = scenarios.filter((scenario) => scenario.status === "changed" && !scenario.weak);
  const ofBase = refitted.filter(({name}) => name === base?.to);
  const others = refitted.filter(({name}) => name !== base?.to);
  const sections: ChangeSection[] = [
    claims,
    {
      name: "bridge",
      heading: "From the previous base case to the new",
      text: "Each step applies one more change and refits the model. Changes that cannot stand alone share a step. The first row is the previous result, and the last is the new one.",
      items:
        bridge.length && headlines(bridge).length
          ? [
              {
                kind: "figure",
                name: "bridge-figure",
                caption:
                  "The main results after each change, with their 90% intervals. The dashed line is the previous estimate.",
                description: describeBridge(bridge),
                render: (surface) => bridgeFigure(bridge, surface, changes.unit)
              },
              ...bridgeTables(bridge).flatMap(({stocks, table: model}, i) => {
                const whose = stocks.includes("")
                  ? "that belong to no stock"
                  : `for ${formatList(stocks, MOST_QUOTED)}`;
                return table(
                  `bridge-steps${i ? `-${i + 1}` : ""}`,
                  `Each step, and how far it moved the estimates ${whose}.`,
                  model
                );
              })
            ]
          : []
    },
    {
      name: "inputs",
      heading: "What differs in the input",
      items: [
        ...table(
          "settings",
          "Settings of assessment.yaml that differ. Lines are those of the new file.",
          settingsTable(changes)
        ),
        ...table("cells", "Cells that differ, compared by value. Lines are those of the new file.", cellsTable(changes))
      ]
    },
    {
      name: "results",
      heading: "How the results moved",
      text: "The previous data were fitted with this version of the program, so the differences come from the input alone. Abundance and depletion are compared in the same years, whichever each version reports.",
      items: [
        ...table("scenarios", "What became of each scenario.", scenariosTable(changes)),
        ...table("base-results", "Previous and new results of the base case.", resultsTable(ofBase)),
        ...table(
          "other-results",
          `Previous and new results of ${others.length === 1 ? others[0].name : "the other scenarios that were refitted"}.`,
          resultsTable(others),
          true
        )
      ]
    }
  ];
  return sections.filter(({items}) => items.length);
}
