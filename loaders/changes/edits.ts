import {type Difference, differences, oneLine} from "../read/merge.js";
import {table, tableFile} from "../read/schema/table.js";
import {isMap, type Path, pathKey, sameSetting, type Settings, settingName, valueAt} from "../read/settings.js";
import {tablesNamed} from "../read/source.js";

/**
 * Marks the name of an old table or an old sibling. Both versions can then stand in one description, and a change of
 * data becomes a change of setting. No real file's name can hold it.
 */
export const OLD = "\0";

/** One change, which may set several keys. */
export interface Edit {
  label: string;
  text: string;
  sets: {path: Path; to?: unknown}[];
}

export function unmarked(name: string): string {
  return name.replace(OLD, "");
}

/** The old settings, pointed at the old tables, and at the old posteriors where `hasMoved` says that they differ. */
export function markAsOld(settings: Settings, hasMoved: (assessment: string, scenario: string) => boolean): Settings {
  const marked = JSON.parse(JSON.stringify(settings), (key, value) =>
    key === "posterior" && isMap(value) && "quantity" in value && hasMoved(`${value.assessment}`, `${value.scenario}`)
      ? {...value, assessment: `${OLD}${value.assessment}`}
      : value
  );
  for (const {table} of tablesNamed(marked)) table.file = `${OLD}${table.file}`;
  return marked;
}

function withoutMarks(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value ?? null), (_, item) => (typeof item === "string" ? unmarked(item) : item));
}

/** For the row of a figure. The name of a stock or an observation says enough without its section. */
function shortName(path: Path): string {
  return path
    .slice(path.length > 1 && ["stocks", "observations", "parameters"].includes(`${path[0]}`) ? 1 : 0)
    .join(" ");
}

/** They change with the file, so that no step reads rows that its own version leaves out. */
const TABLE_KEYS = [...Object.keys(table), "cv_unit", "round_ages"];

/** Data first and the sampler last, which is the order in which a reviewer asks. */
export function editsBetween(old: Settings, now: Settings): Edit[] {
  const found = differences(old, now);
  const hasFile = (path: Path) =>
    [old, now].every((settings) => typeof valueAt(settings, [...path, "file"]) === "string");
  const seriesOf = ({path}: Difference) =>
    path.slice(
      0,
      Math.max(
        0,
        path.findIndex((key, i) => TABLE_KEYS.includes(String(key)) && hasFile(path.slice(0, i)))
      )
    );
  const isData = (difference: Difference) => seriesOf(difference).length > 0;
  const series = new Map(
    found.filter(isData).map((difference) => [pathKey(seriesOf(difference)), seriesOf(difference)])
  );
  const data = [...series.values()].map((path) => {
    const sets = TABLE_KEYS.map((key) => ({path: [...path, key], to: valueAt(now, [...path, key])}));
    const reading = sets
      .filter(
        ({path, to}) =>
          !Object.hasOwn(tableFile, path.at(-1)!) && !sameSetting(withoutMarks(valueAt(old, path)), to ?? null)
      )
      .map(({path, to}) => (to === undefined ? `, without ${path.at(-1)}` : `, with ${path.at(-1)}: ${oneLine(to)}`));
    return {
      label: `New data for ${shortName(path)}`,
      text: `${settingName(path)}: the new data in ${valueAt(now, [...path, "file"])}${reading.join("")}`,
      sets
    };
  });
  const rest = new Set(found.filter((difference) => !isData(difference)));
  const edits: Edit[] = [];
  for (const difference of rest) {
    // Taking a series away and adding it back under another name would be two large moves that mean nothing.
    const twin = [...rest].find((other) => isRenaming(difference, other) || isRenaming(other, difference));
    if (twin) rest.delete(twin);
    rest.delete(difference);
    edits.push(twin ? renaming(difference, twin) : settingEdit(difference));
  }
  const isSampling = ({sets}: Edit) => Number(sets[0].path[0] === "sampling");
  return [...data, ...edits.sort((a, b) => isSampling(a) - isSampling(b))];
}

function isRenaming(removed: Difference, added: Difference): boolean {
  return (
    removed.to === undefined &&
    added.from === undefined &&
    isMap(added.to) &&
    pathKey(removed.path.slice(0, -1)) === pathKey(added.path.slice(0, -1)) &&
    sameSetting(withoutMarks(removed.from), added.to)
  );
}

function renaming(...pair: [Difference, Difference]): Edit {
  const [removed, added] = pair[0].to === undefined ? pair : pair.toReversed();
  const renamed = `renamed ${added.path.at(-1)}`;
  return {
    label: `${shortName(removed.path)} ${renamed}`,
    text: `${settingName(removed.path)} ${renamed}, with any new data`,
    sets: pair
  };
}

function settingEdit({path, from, to}: Difference): Edit {
  const [name, label] = [settingName(path), shortName(path)];
  const sets = [{path, to}];
  if (from === undefined) return {label: `${label} added`, text: `${name} added: ${oneLine(to)}`, sets};
  if (to === undefined) return {label: `${label} removed`, text: `${name} removed`, sets};
  if (sameSetting(withoutMarks(from), to)) {
    return {label: `New posterior for ${label}`, text: `${name}: the posterior that it borrows has changed`, sets};
  }
  return {label, text: `${name}: from ${oneLine(withoutMarks(from))} to ${oneLine(to)}`, sets};
}

export function applyEdits(settings: Settings, edits: Edit[]): Settings {
  const edited = structuredClone(settings);
  for (const {path, to} of edits.flatMap(({sets}) => sets)) {
    let parent = edited;
    for (const key of path.slice(0, -1)) parent = (valueAt(parent, [key]) ?? (parent[key] = {})) as Settings;
    if (to !== undefined) parent[path.at(-1)!] = structuredClone(to);
    else delete parent[path.at(-1)!];
    // A section is gone once its last entry is.
    if (path.length === 2 && !Object.keys(parent).length) delete edited[path[0]];
  }
  return edited;
}
