import {SEXES} from "../../components/catch-at-age/report.js";
import type {Scenario} from "../../engine/assessment.js";
import type {CatchAtAgeInput} from "../../engine/catch-at-age/input.js";
import {rowLabels} from "../../engine/production/observations/rows.js";
import {type Field, type Path, readField, valueAt, withValue} from "../changes.js";
import {fitted, type Group, valueFields} from "../fields.js";
import type {Settings} from "../messages.js";

/** Only what the scenario's results depend on: without catches, for instance, productivity has no effect. */
export function groupsOf({input, labels}: Scenario<CatchAtAgeInput>, settings: Settings): Group[] {
  const isCaught = input.catches.some(({value}) => value > 0);
  const groups: Group[] = [
    {section: "Biology", title: "Natural mortality", fields: mortalityFields(input, settings)},
    {section: "Biology", title: "Maturity", fields: maturityFields(input, settings)},
    ...(isCaught ? [productivityGroup(input, settings)] : []),
    ...input.stocks.map(({name}) => ({
      section: "Mature females",
      title: `Stock ${labels[`stocks.${name}`]?.title ?? name}`,
      fields: estimateFields(["stocks", name, "mature_females"], settings)
    })),
    ...selectivityGroups(input, settings),
    {
      section: "Data",
      title: "Catches",
      fields: isCaught ? slider(settings, "Factor", ["catches", "times"], [0, 3], 1) : []
    },
    ...weightGroups(input, settings)
  ];
  return groups.filter(({fields}) => fields.length > 0);
}

/** A setting that the author left out is offered only if it has a `fallback`. */
function slider(
  settings: Settings,
  label: string,
  setting: Path,
  range: Field["range"],
  fallback?: number,
  step?: number
): Field[] {
  return valueFields(label, setting, valueAt(settings, setting) ?? fallback).map((field) => fitted(field, range, step));
}

const plusGroupOf = ({biology}: CatchAtAgeInput): number => biology.mortality.length - 1;

function mortalityFields(input: CatchAtAgeInput, settings: Settings): Field[] {
  const setting = ["biology", "mortality", "young"];
  const {firstAge, age50} = input.biology.maturity;
  const below = Math.min(plusGroupOf(input), firstAge > 1 ? firstAge : Math.max(1, Math.round(age50)));
  const young = valueAt(settings, setting) ?? {below, times: 1};
  const [factor] = valueFields("Factor on the young", setting, young, ["times"]);
  const [limit] = valueFields("Young are below age", setting, young, ["below"]);
  return [
    ...slider(settings, "Factor on all ages", ["biology", "mortality", "times"], [0.05, 2], 1),
    fitted(factor, [0, 5]),
    {...fitted(limit, [1, plusGroupOf(input)], 1), isIdle: (changes) => readField(changes, factor) === 1}
  ];
}

function logisticFields(input: CatchAtAgeInput, settings: Settings, owner: Path): Field[] {
  return [
    ...slider(settings, "Age at 50%", [...owner, "age50"], [0, plusGroupOf(input)]),
    ...slider(settings, "Width", [...owner, "width"], [0.1, Math.max(1, plusGroupOf(input) / 4)], undefined, 0.05)
  ];
}

function maturityFields(input: CatchAtAgeInput, settings: Settings): Field[] {
  const owner = ["biology", "maturity"];
  return [
    ...logisticFields(input, settings, owner),
    ...slider(settings, "Youngest mature age", [...owner, "first_age"], [1, plusGroupOf(input)], 1, 1)
  ];
}

/** A resilience that is given overrides MSYR and MSYL, so a change to either of those removes it. */
function productivityGroup({biology}: CatchAtAgeInput, settings: Settings): Group {
  const group = {section: "Biology", title: "Productivity"};
  const given = [
    ...slider(settings, "Resilience A", ["biology", "resilience"], [0, 1]),
    ...slider(settings, "Compensation z", ["biology", "compensation"], [0.1, 10], undefined, 0.05)
  ];
  if (biology.msyr === undefined || biology.msyl === undefined)
    return {...group, fields: given, note: "The assessment gives A and z in place of MSYR and MSYL."};
  const rates = [
    ...slider(settings, "MSYR", ["biology", "msyr"], [0.001, 0.1], undefined, 0.001),
    ...slider(settings, "MSYL", ["biology", "msyl"], [0.4, 0.8], undefined, 0.01)
  ];
  if (biology.resilience === undefined) return {...group, fields: [...rates, ...given]};
  const isDerived = (changes: unknown): boolean => rates.some(({setting}) => valueAt(changes, setting) !== undefined);
  return {
    ...group,
    fields: [
      ...rates,
      ...given.map((field) => ({...field, isIdle: (changes: unknown) => valueAt(changes, field.setting) === null}))
    ],
    note: "Once you move MSYR or MSYL, A and z are derived from them, in place of the assessment’s own.",
    reconcile(changes) {
      let whole = changes;
      for (const {setting} of given) {
        if (isDerived(changes)) whole = withValue(whole, setting, null);
        else if (valueAt(whole, setting) === null) whole = withValue(whole, setting, undefined);
      }
      return whole ?? {};
    }
  };
}

const ESTIMATE_TERMS: [string, Path][] = [
  ["Estimate", ["estimate"]],
  ["CV", ["cv"]],
  ["Standard error", ["se"]],
  ["Lower limit", ["interval", 0]],
  ["Upper limit", ["interval", 1]]
];

function estimateFields(setting: Path, settings: Settings): Field[] {
  const given = valueAt(settings, setting);
  const estimates = (Array.isArray(given) ? given.map((_, i) => [i]) : [[]])
    .map((place) => ({place, year: valueAt(given, [...place, "year"]) as number}))
    .sort((a, b) => a.year - b.year);
  const years = rowLabels(estimates);
  return estimates.flatMap(({place}, i) =>
    ESTIMATE_TERMS.flatMap(([term, keys]) =>
      valueFields(`${term} for ${years[i]}`, setting, given, [...place, ...keys])
    )
  );
}

function selectivityGroups(input: CatchAtAgeInput, settings: Settings): Group[] {
  const used = [...input.catches.filter(({value}) => value > 0), ...input.ages].map(({year}) => year);
  return input.selectivity
    .filter(({estimate, years: [from, to]}) => !estimate && used.some((year) => from <= year && year <= to))
    .map(({name, years}) => ({
      section: "Fixed selectivity",
      title: `${name}, ${years.join("–")}`,
      fields: logisticFields(input, settings, ["selectivity", name])
    }));
}

function weightGroups({stocks, ages}: CatchAtAgeInput, settings: Settings): Group[] {
  return stocks
    .flatMap(({regions}) => regions)
    .map((region) => ({
      section: "Data",
      title: `Ages in region ${region}`,
      fields: SEXES.filter((sex) => ages.some((sample) => sample.region === region && sample.sex === sex)).flatMap(
        (sex) => slider(settings, `Weight of ${sex}s`, ["ages", "weights", region, sex], [0, 2], 1)
      )
    }));
}
