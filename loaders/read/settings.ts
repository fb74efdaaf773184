/** A map from a description, in the file's own vocabulary. */
export type Settings = Record<string, unknown>;

/** The keys, and positions in lists, that lead to a setting. */
export type Path = readonly (string | number)[];

export function isMap(value: unknown): value is Settings {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Names are any text, so `constructor` must not find what every object inherits. */
export function own<T>(map: Record<string, T> | undefined, key: string): T | undefined {
  return map && Object.hasOwn(map, key) ? map[key] : undefined;
}

export function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null) return undefined;
    value = own(value as Settings, String(key));
  }
  return value;
}

export function pathKey(path: Path): string {
  return JSON.stringify(path.map(String));
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, i) => String(key) === String(path[i]));
}

/** `*` in the pattern stands for any name. */
export function matches(path: Path, pattern: string): boolean {
  const keys = pattern.split(".");
  return keys.length === path.length && keys.every((key, i) => key === "*" || key === path[i]);
}

/** As a message names a setting: `catches.north.times[2]`, with lists counted from 1. */
export function settingName(path: Path): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key + 1}]` : i ? `.${key}` : key)).join("");
}

/** Equality in which the order of a map's keys does not count. */
export function sameSetting(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a === b;
  const keys = Object.keys(a);
  return (
    Array.isArray(a) === Array.isArray(b) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => sameSetting(valueAt(a, [key]), valueAt(b, [key])))
  );
}

export function isDefined<T>(value: T | undefined): value is T {
  return value !== undefined;
}
