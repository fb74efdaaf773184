import type {Effect, Movement, ProductionInput} from "../../../engine/production/input.js";
import {titled} from "../../common/subjects.js";
import type {TableCell, TableExhibit} from "../../exhibit.js";
import {formatCount, formatInterval, formatList, scenarioLabel, selected, summaryOf} from "../../kit/index.js";
import type {Report} from "../../report.js";
import {inputOf, namesIn} from "../report.js";
import {type Basis, BASIS_WORDS, basisOf, rateOf, sizeOf, tellRate, tellSize} from "./sizes.js";
import {effectsOf, yearsText} from "./subjects.js";

const subjectsOf = (input: ProductionInput): {name: string}[] => [...effectsOf(input), ...(input.movement ?? [])];

function findingCell(text: string, basis: Basis): TableCell {
  return {
    text: text[0].toUpperCase() + text.slice(1),
    ...(basis !== "data" && {detail: BASIS_WORDS[basis], tone: "warn"})
  };
}

function effectLine(report: Report, scenario: string, effect: Effect) {
  const {name, type, of} = effect;
  const basis = basisOf(report, scenario, effect.size, `size:${name}`);
  const total = summaryOf(report, scenario, of, `deaths:${name}`);
  const range = total && total.p05 < total.p95 ? formatInterval("K", total.p05, total.p95) : undefined;
  return {
    cells: [
      {text: titled(report, "effects", name, scenario), detail: `${of}, ${yearsText(effect)}`},
      findingCell(tellSize(report, scenario, effect), basis)
    ],
    deaths: total && {text: formatCount(total.estimate), detail: range},
    data: {scenario, name, type, of, ...sizeOf(report, scenario, effect), basis, deaths: total?.estimate ?? null}
  };
}

function movementLine(report: Report, scenario: string, movement: Movement) {
  const {name, among} = movement;
  const basis = basisOf(report, scenario, movement.rate, `rate:${name}`);
  const rate = rateOf(report, scenario, movement);
  return {
    cells: [
      {text: titled(report, "movement", name, scenario), detail: `Movement among ${formatList(among)}`},
      findingCell(tellRate(report, scenario, movement), basis)
    ],
    deaths: undefined,
    data: {scenario, name, type: "movement", of: among.join(" "), ...rate, basis, deaths: null}
  };
}

const NOTES: Record<string, string> = {
  deaths:
    "A share that is killed is of the stock in that year, and is what the effect would kill with no other beside it.",
  capacity: "K, depletion and the reference points keep to the capacity without any effect.",
  movement: "A home is chosen in proportion to the stocks’ K’s, so some of those that choose stay where they are."
};

export const effects: TableExhibit = {
  name: "effects",
  kind: "table",
  scope: "all",
  applies: (report) => namesIn(report, subjectsOf).length > 0,
  subjects: (report) => namesIn(report, subjectsOf),
  caption: () => "What each effect and movement did: medians and 90% intervals.",
  render(report, view) {
    const sections = view.scenarios.flatMap((scenario) => {
      const input = inputOf(report, scenario);
      const lines = [
        ...selected(view, effectsOf(input)).map((effect) => effectLine(report, scenario, effect)),
        ...selected(view, input.movement ?? []).map((movement) => movementLine(report, scenario, movement))
      ];
      return lines.length ? {scenario, lines} : [];
    });
    if (!sections.length) return "These scenarios have none of these effects or movements.";
    const all = sections.flatMap(({lines}) => lines);
    const hasDeaths = all.some(({deaths}) => deaths);
    return {
      columns: [{text: "Cause"}, {text: "What it did"}, ...(hasDeaths ? [{text: "Deaths so far", numeric: true}] : [])],
      rows: sections.flatMap(({scenario, lines}) => [
        ...(report.assessment.scenarios.length > 1 ? [{heading: scenarioLabel(report, scenario)}] : []),
        ...lines.map(({cells, deaths = {text: ""}}) => ({cells: hasDeaths ? [...cells, deaths] : cells}))
      ]),
      notes: [...new Set(all.map(({data}) => NOTES[data.type]))],
      data: all.map(({data}) => data)
    };
  }
};
