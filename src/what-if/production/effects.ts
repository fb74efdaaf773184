import {activeRows} from "../../components/production/effects/subjects.js";
import type {Scenario} from "../../engine/assessment.js";
import type {Effect, ProductionInput} from "../../engine/production/input.js";
import {type Field, type Path, valueAt} from "../changes.js";
import {fitted, type Group, valueFields} from "../fields.js";
import type {Settings} from "../messages.js";

const NOTES: Record<Effect["type"], string> = {
  deaths: "Each year, survival is multiplied by exp(−size × that year’s value).",
  capacity: "Each year, the capacity is multiplied by exp(size × that year’s value)."
};

export function effectGroups({input, labels}: Scenario<ProductionInput>, settings: Settings): Group[] {
  const title = (section: string, name: string): string => labels[`${section}.${name}`]?.title ?? name;
  const fieldsAt = (label: string, setting: Path): Field[] => valueFields(label, setting, valueAt(settings, setting));

  function yearFields(effect: Effect): Field[] {
    const setting = ["effects", effect.name, "years"];
    const {first, last} = input.years;
    const original = valueAt(settings, setting) ?? [effect.rows.at(0)?.year ?? first, effect.rows.at(-1)?.year ?? last];
    // A table cannot be stretched, only cut short.
    const rows = valueAt(settings, ["effects", effect.name, "file"]) === undefined ? [] : activeRows(effect);
    const ends = [...(original as number[]), ...(rows.length ? rows.map(({year}) => year) : [first, last])];
    const range: Field["range"] = [Math.min(...ends), Math.max(...ends)];
    return ["First year", "Last year"].map((label, i) => ({label, setting, original, within: [i], range, step: 1}));
  }

  function sizeFields({name, type, size, rows}: Effect): Field[] {
    const fields = fieldsAt("Size", ["effects", name, "size"]);
    if (type === "deaths" || size.kind === "parameter") return fields;
    // A change in capacity may go either way.
    const reach = Number((1 / (Math.max(0, ...rows.map(({value}) => Math.abs(value))) || 1)).toPrecision(1));
    return fields.map((field) => (size.kind === "fixed" ? fitted(field, [-reach, reach]) : field));
  }

  return [
    ...(input.effects ?? []).map((effect): Group => {
      const isObserved = input.observations.some(({of}) => of === effect.name);
      return {
        section: "Effects",
        title: title("effects", effect.name),
        fields: [...sizeFields(effect), ...yearFields(effect)],
        note: NOTES[effect.type],
        // An observation of its deaths would be left with nothing to count.
        ...(!isObserved && {omission: {path: ["effects", effect.name], value: null}})
      };
    }),
    ...(input.movement ?? []).map(({name, rate}): Group => ({
      section: "Movement",
      title: title("movement", name),
      fields: fieldsAt("Yearly rate", ["movement", name, "rate"]).map((field) =>
        rate.kind === "fixed" ? fitted(field, [0, 1], 0.005) : field
      ),
      omission: {path: ["movement", name], value: null}
    }))
  ];
}
