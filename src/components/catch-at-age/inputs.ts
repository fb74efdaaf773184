import {sum} from "d3";
import {lifeHistory} from "../../engine/catch-at-age/biology.js";
import type {TableCell, TableExhibit} from "../exhibit.js";
import {formatCount, formatFixed, formatInput, MISSING, scenarioCell, scenarioSentence} from "../kit/index.js";
import {byRegionAndSex, NO_AGES} from "./ages.js";
import {ageLabel, diagnosticsOf, hasAges, inputOf, plusGroupOf, regionsOf} from "./report.js";

const numeric = (...headings: string[]) => headings.map((text) => ({text, numeric: true}));

export const ageTable: TableExhibit = {
  name: "age-table",
  kind: "table",
  scope: "one",
  folded: true,
  applies: hasAges,
  subjects: (report) => regionsOf(report),
  caption: (report, {scenarios}) => `Whales aged, by year and age.${scenarioSentence(report, scenarios[0])}`,
  render(report, view) {
    const groups = byRegionAndSex(report, view, inputOf(report, view.scenarios[0]).ages);
    if (!groups.length) return NO_AGES;
    const plusGroup = plusGroupOf(report, view.scenarios[0]);
    const labels = groups[0].rows[0].counts.map((_, age) => ageLabel(age, plusGroup));
    const cell = (count: number): TableCell => ({text: formatCount(count), ...(count === 0 && {tone: "muted"})});
    return {
      columns: [{text: "Year"}, ...numeric(...labels, "All")],
      rows: groups.flatMap(({title, rows}) => [
        {heading: rows[0].weight === undefined ? title : `${title}, with a weight of ${formatInput(rows[0].weight)}`},
        ...rows.map(({year, counts}) => ({cells: [{text: String(year)}, ...counts.map(cell), cell(sum(counts))]}))
      ]),
      data: groups.flatMap(({rows}) =>
        rows.flatMap(({year, region, sex, counts}) => counts.map((count, age) => ({year, region, sex, age, count})))
      )
    };
  }
};

export const lifeHistoryTable: TableExhibit = {
  name: "life-history",
  kind: "table",
  scope: "one",
  folded: true,
  applies: () => true,
  caption: (report, {scenarios}) => `Mortality and maturity at age.${scenarioSentence(report, scenarios[0])}`,
  render(report, {scenarios: [scenario]}) {
    const {biology} = inputOf(report, scenario);
    const {survival, maturity} = lifeHistory(biology);
    const data = biology.mortality.map((mortality, age) => ({
      age,
      mortality,
      survival: survival[age],
      mature: maturity[age]
    }));
    const {age50, width, firstAge} = biology.maturity;
    const borrowed = biology.plusGroupSurvivalAge;
    return {
      columns: [{text: "Age"}, ...numeric("Natural mortality, M", "Survival, S", "Share mature, f")],
      rows: data.map((row) => ({
        cells: [
          {text: ageLabel(row.age, data.length - 1)},
          {text: formatInput(row.mortality)},
          {text: formatFixed(row.survival, 4)},
          {text: formatFixed(row.mature, 3)}
        ]
      })),
      notes: [
        `Maturity is logistic, with its midpoint at age ${formatInput(age50)} and a width of ${formatInput(width)}. ` +
          `It is zero below age ${Math.max(1, firstAge)}.`,
        ...(borrowed === undefined
          ? []
          : [`The plus group survives each year as age ${borrowed} does. Its own M sets only the unfished state.`])
      ],
      data
    };
  }
};

export const settings: TableExhibit = {
  name: "settings",
  kind: "table",
  scope: "all",
  applies: () => true,
  caption: () => "What each scenario takes as known: its productivity, and the mature females of each stock.",
  render(report, view) {
    const scenarios = view.scenarios.map((scenario) => ({
      scenario,
      ...inputOf(report, scenario),
      used: diagnosticsOf(report, scenario)
    }));
    const optional = (value?: number) => ({text: value === undefined ? MISSING : formatInput(value)});
    const derivable = (given: number | undefined, used: number): TableCell =>
      given === undefined ? {text: formatFixed(used, 5), detail: "derived"} : {text: formatInput(given)};
    return {
      columns: [{text: "Scenario"}, ...numeric("MSYR", "MSYL", "A", "z"), {text: "Mature females"}],
      rows: scenarios.map(({scenario, biology, stocks, used}) => ({
        cells: [
          scenarioCell(report, scenario),
          optional(biology.msyr),
          optional(biology.msyl),
          derivable(biology.resilience, used.resilience),
          derivable(biology.compensation, used.compensation),
          {
            text: stocks
              .flatMap(({name, matureFemales}) =>
                matureFemales.map(
                  ({year, estimate, cv}) => `${name}: ${formatInput(estimate)} in ${year} (CV ${formatInput(cv)})`
                )
              )
              .join("; "),
            detail: stocks.map(({name, regions}) => `${name} supplies ${regions.join(", ")}`).join("; ")
          }
        ]
      })),
      notes: ["A is the resilience and z the degree of compensation. MSYR and MSYL act only where these are derived."],
      data: scenarios.flatMap(({scenario, biology, stocks, used}) =>
        stocks.flatMap(({name, regions, matureFemales}) =>
          matureFemales.map(({year, estimate, cv}) => ({
            scenario,
            msyr: biology.msyr ?? null,
            msyl: biology.msyl ?? null,
            resilience: used.resilience,
            compensation: used.compensation,
            birth_rate: used.birthRate,
            stock: name,
            regions: regions.join(", "),
            year,
            mature_females: estimate,
            cv
          }))
        )
      )
    };
  }
};
