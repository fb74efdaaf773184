import {femaleShareControls} from "../../components/production/dynamics/age-sex.js";
import {dynamicsControls} from "../../components/production/dynamics/index.js";
import {displayOf} from "../../components/production/observations/index.js";
import {rangeOf} from "../../components/production/prior-kinds.js";
import type {Control} from "../../components/production/terms.js";
import type {Scenario} from "../../engine/assessment.js";
import type {CatchSeries, Observation, ProductionInput, Stock} from "../../engine/production/input.js";
import {rowLabels} from "../../engine/production/observations/rows.js";
import {type Field, type Path, valueAt} from "../changes.js";
import {fitted, type Group, valueFields, widened} from "../fields.js";
import type {Settings} from "../messages.js";
import {effectGroups} from "./effects.js";

export function groupsOf(scenario: Scenario<ProductionInput>, settings: Settings): Group[] {
  const {input, labels} = scenario;
  const title = (section: string, name: string): string => labels[`${section}.${name}`]?.title ?? name;
  const fieldsAt = (label: string, setting: Path, fallback?: unknown): Field[] =>
    valueFields(label, setting, valueAt(settings, setting) ?? fallback);

  const controlFields = (owner: Path, controls: Control[] = []): Field[] =>
    controls.flatMap(({label, path, fallback, item, range, step}) => {
      const setting = [...owner, ...path];
      const fields =
        item === undefined
          ? fieldsAt(label, setting, fallback)
          : valueFields(label, setting, valueAt(settings, setting), [item]);
      return range ? fields.map((field) => fitted(field, range, step)) : fields;
    });

  function stockFields(stock: Stock): Field[] {
    const {name, anchor} = stock;
    const at = (key: string): Path => ["stocks", name, key];
    const target = valueAt(settings, at("target"));
    const range = anchor.kind === "target" && rangeOf(anchor.prior);
    const reach = range ? range[0] / 2 : 1000;
    return [
      ...controlFields(["stocks", name], dynamicsControls(stock)),
      ...fieldsAt("K", at("K")),
      ...valueFields("Target", at("target"), target, ["estimate"]),
      ...valueFields("Target’s CV", at("target"), target, ["cv"]),
      ...valueFields("Target’s standard error", at("target"), target, ["se"]),
      ...valueFields("Target’s lower limit", at("target"), target, ["interval", 0]),
      ...valueFields("Target’s upper limit", at("target"), target, ["interval", 1]),
      ...valueFields("Target", at("target"), target, ["prior"]),
      ...fieldsAt("Minimum abundance", at("min_abundance"), 0).map((field) => widened(field, reach)),
      ...futureCatch(input, name, reach / 2)
    ];
  }

  function observationGroup(observation: Observation): Group {
    const {name} = observation;
    const at = (...keys: Path): Path => ["observations", name, ...keys];
    const {controls, editableRows} = displayOf(observation);
    const rows = valueAt(settings, at("file")) === undefined ? undefined : editableRows?.(observation);
    const years = rowLabels(rows ?? []);
    const isTarget = input.stocks.some(({anchor}) => anchor.kind === "target" && anchor.observation === name);
    return {
      section: "Observations",
      title: title("observations", name),
      fields: [...controlFields(at(), controls), ...fieldsAt("Weight", at("weight"), 1)],
      rows: rows?.flatMap(({value, cv}, i) => [
        ...valueFields(years[i], at("overrides", years[i], "value"), value),
        ...valueFields(`${years[i]} CV`, at("overrides", years[i], "cv"), cv)
      ]),
      // A target still needs its estimate to say where to look.
      // One that has no weight is not fitted, so there is nothing to leave out.
      ...(observation.weight > 0 && {omission: isTarget ? {path: at("weight"), value: 0} : {path: at(), value: null}})
    };
  }

  function catchFields(series: CatchSeries): Field[] {
    const {name} = series;
    const setting = ["catches", name, "times"];
    const given = [valueAt(settings, setting) ?? []].flat();
    const factors = given.some((factor) => typeof factor === "number") ? given : [...given, 1];
    return [
      ...fieldsAt("Each year", ["catches", name, "constant"]),
      ...factors.flatMap((_, i) =>
        valueFields(factors.length > 1 ? `Factor ${i + 1}` : "Factor", setting, factors, [i])
      ),
      ...controlFields(["catches", name], femaleShareControls(input, series))
    ];
  }

  const groups: Group[] = [
    ...input.stocks.map((stock): Group => ({
      section: "Stocks",
      title: title("stocks", stock.name),
      fields: stockFields(stock)
    })),
    ...input.parameters.map(({name}): Group => ({
      section: "Parameters",
      title: name,
      fields: fieldsAt(name, ["parameters", name])
    })),
    ...effectGroups(scenario, settings),
    ...input.observations.map(observationGroup),
    ...input.catches.map((series): Group => ({
      section: "Catches",
      title: title("catches", series.name),
      fields: catchFields(series)
    }))
  ];
  return groups.filter(({fields}) => fields.length > 0);
}

function futureCatch({years, catches}: ProductionInput, stock: string, reach: number): Field[] {
  if (years.present >= years.last) return [];
  let name = `future-${stock}`;
  while (catches.some((series) => series.name === name)) name += "-more";
  const original = {of: stock, constant: 0, years: [years.present + 1, years.last]};
  return valueFields(`Added yearly catch from ${years.present + 1}`, ["catches", name], original, ["constant"]).map(
    (field) => widened(field, reach)
  );
}
