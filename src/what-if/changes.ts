import type {Settings} from "./messages.js";

export type Path = (string | number)[];

/** A number that the reader can change. */
export interface Field {
  label: string;
  /** A setting that a scenario replaces whole, such as a prior, and its original value. */
  setting: Path;
  original: unknown;
  /** Where the number lies inside that setting. */
  within: Path;
  /** The ends of its slider. Any value may still be typed. */
  range: [number, number];
  /** By default it follows from the range. */
  step?: number;
  /** Whether other changes leave it with no effect. */
  isIdle?(changes: unknown): boolean;
}

export function isMap(value: unknown): value is Settings {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (node, key) =>
      typeof node === "object" && node !== null && Object.hasOwn(node, key) ? (node as Settings)[key] : undefined,
    root
  );
}

/** A copy with a value set. Setting `undefined` removes the key, and any maps that this leaves empty. */
export function withValue(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withValue(valueAt(root, [key]), rest, value);
  if (Array.isArray(root) && typeof key === "number") return root.map((item, i) => (i === key ? inner : item));
  const entries = Object.entries({...(isMap(root) ? root : {}), [key]: inner}).filter(([, item]) => item !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export function readField(changes: unknown, {setting, original, within}: Field): unknown {
  return valueAt(valueAt(changes, setting) ?? original, within);
}

/** The changes with a field set. A setting that is back at its original value is no longer a change. */
export function writeField(changes: unknown, {setting, original, within}: Field, value: unknown): Settings {
  const present = valueAt(changes, setting);
  const whole = withValue(valueAt(present, within) === undefined ? original : present, within, value);
  return (withValue(changes, setting, JSON.stringify(whole) === JSON.stringify(original) ? undefined : whole) ??
    {}) as Settings;
}
