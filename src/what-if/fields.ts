import {PRIOR_DISPLAYS} from "../components/production/prior-kinds.js";
import {type Field, isMap, type Path, valueAt} from "./changes.js";

/** The fields of one thing, such as a stock, an observation or a catch series. */
export interface Group {
  /** The heading that it stands under. */
  section: string;
  title: string;
  fields: Field[];
  /** Single rows of a table, which start folded. */
  rows?: Field[];
  /** The change that leaves it out. */
  omission?: {path: Path; value: unknown};
  /** What a reader must know to use these fields. */
  note?: string;
  /** Completes the changes after an edit, where one of its settings would override another. */
  reconcile?(changes: unknown): unknown;
}

const PRIOR_LIMITS = {min: "at least", max: "at most"};

/** A number is one field, and a prior has one for each of its numbers. A parameter's name has none. */
export function valueFields(label: string, setting: Path, original: unknown, within: Path = []): Field[] {
  const value = valueAt(original, within);
  const field = (name: string, inner: Path, sizes: number[]): Field => {
    const range: Field["range"] = [Math.min(0, 2 * Math.min(...sizes)), Math.max(0, 2 * Math.max(...sizes))];
    return {
      label: name,
      setting,
      original,
      within: [...within, ...inner],
      range: range[0] === range[1] ? [0, 1] : range
    };
  };
  if (typeof value === "number") return [field(label, [], [value])];
  if (!isMap(value)) return [];
  const subject = value.squared ? `${label} squared` : label;
  const numbers = Object.values(value)
    .flat()
    .filter((item) => typeof item === "number");
  return [
    ...Object.entries(PRIOR_DISPLAYS).flatMap(([kind, {terms, hasUnlikeTerms}]) => {
      const given = value[kind];
      if (typeof given === "number") return [field(`${subject}, ${terms[0]}`, [kind], [given])];
      return Array.isArray(given)
        ? terms.map((term, i) => field(`${subject}, ${term}`, [kind, i], hasUnlikeTerms ? [given[i]] : numbers))
        : [];
    }),
    ...Object.entries(PRIOR_LIMITS).flatMap(([key, term]) =>
      typeof value[key] === "number" ? [field(`${subject}, ${term}`, [key], [value[key]])] : []
    )
  ];
}

/** A control's own range suits the setting's values, and so not a number outside it, such as a prior's SD. */
export function fitted(field: Field, range: Field["range"], step?: number): Field {
  const value = Number(valueAt(field.original, field.within));
  return value >= range[0] && value <= range[1] ? {...field, range, ...(step && {step})} : field;
}

/** A slider for a value that is usually zero takes its length from the size of the stock. */
export function widened(field: Field, reach: number): Field {
  return {...field, range: [0, Math.max(field.range[1], Number(reach.toPrecision(1)))]};
}
