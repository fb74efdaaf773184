import type {Area, Place} from "../../../src/engine/assessment.js";
import type {ProductionInput} from "../../../src/engine/production/input.js";
import {Context} from "../context.js";
import type {AreaSettings} from "../schema/places.js";
import type {CatchSettings, ProductionSettings} from "../schema/production.js";
import type {ValueSettings} from "../schema/values.js";
import {matches, own, type Path, settingName, type Settings} from "../settings.js";
import {quote} from "../wording.js";
import {resolveCatches} from "./catches.js";

const AXES = {
  longitudes: {
    signs: "EW",
    least: -180,
    most: 360,
    mend: "Write degrees east from -180 to 360, or as in 120E or 100W."
  },
  latitudes: {signs: "NS", least: -90, most: 90, mend: "Write degrees north from -90 to 90, or as in 40S."}
};

/** Whether a setting only says where something is. In a pool, a member of the same name has no list for a weight. */
export function isGeography(path: Path, value: unknown): boolean {
  if (matches(path, "catches.*.sectors")) return true;
  return path.length === 3 && Object.hasOwn(AXES, path[2]) && Array.isArray(value);
}

/** A pool's settings, less its position. */
export function membersOf(name: string, pool: Settings): Record<string, ValueSettings> {
  const members = Object.entries(pool).filter(([key, value]) => !isGeography(["pools", name, key], value));
  return Object.fromEntries(members) as Record<string, ValueSettings>;
}

function degreesOf(context: Context, path: Path, axis: keyof Area, given: string | number): number | undefined {
  const {signs, least, most, mend} = AXES[axis];
  const [, size, side] = new RegExp(`^(\\d+(?:\\.\\d+)?)\\s*°?\\s*([${signs}])$`, "i").exec(String(given)) ?? [];
  const degrees = typeof given === "number" ? given : side?.toUpperCase() === signs[1] ? -size : +size;
  return degrees >= least && degrees <= most
    ? degrees + 0
    : context.refuse(path, given, `which is not a ${axis.slice(0, -1)}`, mend);
}

function resolveArea(context: Context, path: Path, settings: AreaSettings): Area | undefined {
  const [[west, east], [south, north]] = (["longitudes", "latitudes"] as const).map((axis) => {
    const given = settings[axis];
    return Array.isArray(given) ? given.map((edge, i) => degreesOf(context, [...path, axis, i], axis, edge)) : [];
  });
  const area: Area = {};
  if (west !== undefined && east !== undefined) {
    const width = Math.min(360, east >= west ? east - west : (((east - west) % 360) + 360) % 360);
    if (east < west && width > 180) {
      context.warn(
        [...path, "longitudes"],
        `${settingName([...path, "longitudes"])} runs eastwards over ${width}°, the long way round.`,
        `Give the western edge first. If it is that wide, write [${west - (west > 180 ? 360 : 0)}, ${west + width - (west > 180 ? 360 : 0)}].`
      );
    }
    const start = west >= 180 ? west - 360 : west;
    area.longitudes = [start, start + width];
  }
  if (south !== undefined && north !== undefined) area.latitudes = [Math.min(south, north), Math.max(south, north)];
  return area.longitudes || area.latitudes ? area : undefined;
}

/** A place for each column. What a sector leaves out, it takes from its series. */
function sectorsOf(
  context: Context,
  input: ProductionInput,
  name: string,
  series: CatchSettings,
  whole?: Area
): Place[] {
  const path = ["catches", name, "sectors"];
  if (!series.columns) context.forbid(series, ["catches", name], ["sectors"], "to a series without columns");
  return (series.columns ?? []).map(String).flatMap((column): Place[] => {
    const area = resolveArea(context, [...path, column], own(series.sectors, column) ?? {});
    if (!area) {
      const mend = `Add "${column}: {longitudes: [WEST, EAST]}".`;
      if (!context.faults.length)
        context.fault(path, `${settingName(path)} has no place for the column ${quote(column)}.`, mend);
      return [];
    }
    // The series as a whole has already had its faults and warnings told.
    const scope = {
      context: new Context(context.source),
      years: input.years,
      parameters: new Map(),
      stocksOf: new Map([[String(series.of), []]]),
      effects: new Map()
    };
    const rows = resolveCatches(scope, name, {...series, columns: [column]})?.rows ?? [];
    return [{section: "catches", name, ...whole, ...area, column, rows: rows.filter(({value}) => value > 0)}];
  });
}

export function resolvePlaces(context: Context, settings: ProductionSettings, input: ProductionInput): Place[] {
  return (["stocks", "pools", "catches"] as const).flatMap((section) =>
    Object.entries(settings[section] ?? {}).flatMap(([name, entry]): Place[] => {
      const area = resolveArea(context, [section, name], entry);
      if (section === "catches" && entry.sectors) return sectorsOf(context, input, name, entry, area);
      return area ? [{section, name, ...area}] : [];
    })
  );
}
