import {group, sort} from "d3";
import {type Advice, type AdviceRow, changeSpans} from "../../engine/production/advice-terms.js";
import {titled} from "../common/subjects.js";
import type {TableCell, TableExhibit} from "../exhibit.js";
import {
  countOf,
  formatCount,
  formatFixed,
  formatInput,
  formatLimit,
  formatPercent,
  formatRange,
  MISSING,
  scenarioCell,
  scenarioSentence,
  selected,
  summaryOf,
  unitOf
} from "../kit/index.js";
import type {Report} from "../report.js";
import {futureSexes} from "./age-sex/counts.js";
import {cautionNotes} from "./cautions.js";
import {adviceNotes} from "./effects/sentences.js";
import {deadlyEffectsOf} from "./effects/subjects.js";
import {inputOf, inputsOf, namesIn, rowsFor, stocksOf} from "./report.js";

export const NO_ADVICE = "These scenarios have no advice for these stocks.";

const scopeOfCatches = (hasDeaths: boolean): string =>
  `Each catch stands for all that people remove from the stock${hasDeaths ? " other than through an effect" : ""}, in place of the listed catches.`;

const NOTES = [
  "Limits are rounded down. The catch that allows an increase may take nearly all of a depleted stock’s growth, and so is no plan " +
    "for rebuilding it. For a stock near K it is small, as is the replacement yield, because there is little room to grow.",
  "These are calculations under the stated assumptions. They assign no legal status, catch limit or Red List category."
];

interface Measure {
  quantity: string;
  name: string;
  definition: string;
  source: string;
  format(value: number): string;
}

function formatChange(change: number): string {
  const text = formatFixed(100 * change, Math.abs(change) < 0.0995 ? 1 : 0);
  return `${change > 0 && text !== "0.0" ? "+" : ""}${text}%`;
}

const formatYield = (value: number): string => (Math.abs(value) < 9.95 ? formatFixed(value, 1) : formatCount(value));

const deathsMeasure = (present: number): Measure => ({
  quantity: "effect-deaths",
  name: "Deaths from effects",
  definition: `Those of ${present}, besides the catches. Any that people cause count against PBR.`,
  source: "The model’s own estimate",
  format: formatCount
});

function measuresOf(advice: Advice, {first, present}: {first: number; present: number}, hasDeaths: boolean): Measure[] {
  const spans = new Map(changeSpans(advice));
  const change = (quantity: string, name: string, source: string): Measure[] => {
    if (!spans.has(quantity)) return [];
    const from = present - spans.get(quantity)!;
    const early = from < first ? ` The model starts in ${first}, and takes abundance before then as unchanged.` : "";
    return [
      {quantity, name, source, definition: `In abundance, from ${from} to ${present}.${early}`, format: formatChange}
    ];
  };
  const removal = (rMax: number): Measure => ({
    quantity: "PBR",
    name: "Potential biological removal (PBR)",
    definition:
      `The 20th percentile of abundance in ${present}, times half of a greatest growth rate of ` +
      `${formatInput(rMax)}, times a recovery factor of ${formatInput(advice.recoveryFactor)}.`,
    source: "US Marine Mammal Protection Act, section 3(20); NOAA Fisheries for the percentile",
    format: formatLimit
  });
  return [
    {
      quantity: "RY",
      name: "Replacement yield",
      definition: `The catch in ${present} that would leave the stock as large in ${present + 1}, apart from chance.`,
      source: "As used by the IWC’s Scientific Committee",
      format: formatYield
    },
    ...(advice.rMax === undefined ? [] : [removal(advice.rMax)]),
    ...(hasDeaths ? [deathsMeasure(present)] : []),
    {
      quantity: "catch-for-increase",
      name: "Catch that allows an increase",
      definition:
        `The largest constant yearly catch from ${present + 1} that can be taken in full and leaves the stock larger ` +
        `${countOf(advice.horizon, "year")} later, with a probability of at least ${formatInput(100 * advice.probability)}%.`,
      source: "After NAMMCO’s catch advice for narwhals",
      format: formatLimit
    },
    {
      quantity: "above-msyl",
      name: "Above the MSY level",
      definition: `The probability that abundance in ${present} is above the level of maximum sustainable yield.`,
      source: "The model’s own production curve",
      format: formatPercent
    },
    ...change("change20", "Change over 20 years", "After the IWC’s Status of Whales pages"),
    ...change("change3G", "Change over three generations", "After criterion A of the IUCN Red List")
  ];
}

type Finding = {value: number | null; p05: number | null; p95: number | null};

/** A stock without any effect of deaths has no row for them. */
const NO_DEATHS = {estimate: 0, p05: 0, p95: 0};

function findingOf(report: Report, scenario: string, stock: string, quantity: string): Finding {
  const row: AdviceRow | undefined = rowsFor(report, "advice", scenario).find(
    (row) => row.stock === stock && row.quantity === quantity
  );
  if (row) return {value: row.value, p05: null, p95: null};
  const {estimate, p05, p95} = summaryOf(report, scenario, stock, quantity) ?? NO_DEATHS;
  return {value: estimate, p05, p95};
}

function cellOf({value, p05, p95}: Finding, {format}: Measure): TableCell {
  if (value === null) return {text: "None", detail: "not even a catch of 0", tone: "warn"};
  if (p05 === null || p95 === null || p05 === p95) return {text: format(value)};
  const [low, high] = [format(p05), format(p95)];
  return {text: format(value), detail: high.startsWith("+") ? `${low} to ${high}` : formatRange(low, high)};
}

/** Why a stock has no catch that allows an increase. */
export function describeNoCatch(report: Report, scenario: string, stock: string): string {
  const {risk} = rowsFor(report, "risk", scenario).find((row) => row.stock === stock)!;
  return `No catch lets ${stock} increase with that probability: with none at all, the probability is ${formatPercent(1 - risk)}.`;
}

export const advice: TableExhibit = {
  name: "advice",
  kind: "table",
  scope: "one",
  applies: (report) => "advice" in report.tables,
  subjects: (report) => namesIn(report, stocksOf),
  caption: (report, {scenarios: [scenario]}) =>
    `Numbers for management, as of ${inputOf(report, scenario).years.present}. Catches are in ${unitOf(report)} a year, ` +
    `and intervals are 90%.${scenarioSentence(report, scenario)}`,
  render(report, view) {
    const [scenario] = view.scenarios;
    const input = inputOf(report, scenario);
    const stocks = selected(view, input.stocks).map(({name}) => name);
    if (!input.advice || !stocks.length) return NO_ADVICE;
    const measures = measuresOf(input.advice, input.years, deadlyEffectsOf(input).length > 0);
    const find = (stock: string, quantity: string) => findingOf(report, scenario, stock, quantity);
    const mix = futureSexes(input);
    const withNoCatch = stocks.filter((stock) => find(stock, "catch-for-increase").value === null);
    return {
      columns: [
        {text: "Quantity"},
        ...stocks.map((stock) => ({text: titled(report, "stocks", stock, scenario), numeric: true})),
        {text: "Definition and source"}
      ],
      endsInProse: true,
      rows: measures.map((measure) => ({
        cells: [
          {text: measure.name},
          ...stocks.map((stock) => cellOf(find(stock, measure.quantity), measure)),
          {text: measure.definition, detail: measure.source}
        ]
      })),
      notes: [
        ...cautionNotes(report, scenario),
        ...withNoCatch.map((stock) => describeNoCatch(report, scenario, stock)),
        ...(stocks.some((stock) => find(stock, "RY").p05! < -0.05)
          ? ["A replacement yield below zero means that the stock would fall even with no catch."]
          : []),
        ...(mix ? [`The replacement yield and the catch that allows an increase are for catches that ${mix}.`] : []),
        ...adviceNotes(report, scenario, stocks),
        `${scopeOfCatches(deadlyEffectsOf(input).length > 0)} ${NOTES[0]}`,
        NOTES[1]
      ],
      data: stocks.flatMap((stock) =>
        measures.map(({quantity}) => ({scenario, stock, quantity, ...find(stock, quantity)}))
      )
    };
  }
};

export const scenarioAdvice: TableExhibit = {
  name: "scenario-advice",
  kind: "table",
  scope: "all",
  folded: true,
  applies: (report) => inputsOf(report).filter((input) => input.advice).length > 1,
  subjects: advice.subjects,
  caption: (report) =>
    `Numbers for management, by scenario. Catches are in ${unitOf(report)} a year, and intervals are 90%.`,
  render(report, view) {
    const lines = view.scenarios.flatMap((scenario) => {
      const {advice, years, stocks} = inputOf(report, scenario);
      if (!advice) return [];
      const measures = measuresOf(advice, years, namesIn(report, deadlyEffectsOf, view.scenarios).length > 0);
      return selected(view, stocks).map(({name}) => ({scenario, stock: name, measures}));
    });
    if (!lines.length) return NO_ADVICE;
    const fullestFirst = sort(lines, ({measures}) => -measures.length).flatMap(({measures}) => measures);
    const columns = [...group(fullestFirst, ({quantity}) => quantity).values()].map(([measure]) => measure);
    return {
      columns: [{text: "Scenario"}, ...columns.map(({name}) => ({text: name, numeric: true}))],
      rows: [...group(lines, ({stock}) => stock)].flatMap(([stock, own]) => [
        {heading: titled(report, "stocks", stock)},
        ...own.map(({scenario, measures}) => ({
          cells: [
            scenarioCell(report, scenario),
            ...columns.map((measure) =>
              measures.some(({quantity}) => quantity === measure.quantity)
                ? cellOf(findingOf(report, scenario, stock, measure.quantity), measure)
                : {text: MISSING}
            )
          ]
        }))
      ]),
      notes: ["Each scenario has its own assumptions, which the table of advice for that scenario states.", NOTES[1]],
      data: lines.flatMap(({scenario, stock, measures}) =>
        measures.map(({quantity}) => ({scenario, stock, quantity, ...findingOf(report, scenario, stock, quantity)}))
      )
    };
  }
};
