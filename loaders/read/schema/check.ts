import type * as z from "zod";
import {LIMITS} from "../limits.js";
import {isMap, type Path, type Settings, settingName, valueAt} from "../settings.js";
import {listOf, nearest, quote} from "../wording.js";

/** A setting that is not of the form that the schema asks for. */
export interface Misfit {
  path: Path;
  /** The key that an unknown one is probably meant to be. */
  meant?: string;
  problem: string;
  mend: string;
}

type Issue = z.core.$ZodIssue;

/** Finds every misfit, and returns a copy without them, so that the rest can still be checked. */
export function checkSchema(schema: z.ZodType, settings: Settings): {sound: Settings; misfits: Misfit[]} {
  // Compiling a parser costs more than it saves on one small file.
  const issues = schema.safeParse(settings, {jitless: true}).error?.issues ?? [];
  const misfits = issues.flatMap((issue) => explain(issue, [], settings));
  const sound = structuredClone(settings);
  for (const {path} of misfits) {
    const lost = wholeSetting(path);
    const parent = valueAt(sound, lost.slice(0, -1));
    if (isMap(parent)) delete parent[lost.at(-1)!];
  }
  return {sound, misfits};
}

/** A list or a reference with one bad item is lost as a whole. */
export function wholeSetting(path: Path): Path {
  const item = path.findIndex((key, i) => typeof key === "number" || (i > 1 && path[i - 1] === "posterior"));
  return item < 0 ? path : path.slice(0, item);
}

function explain(issue: Issue, prefix: Path, root: Settings): Misfit[] {
  const path = [...prefix, ...(issue.path as Path)];
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => unknownKey(path, key, issue.message.split(" "), valueAt(root, [...path, key])));
  }
  if (issue.code === "invalid_union") {
    // The branch of the right kind, if there is one, has the more exact complaint.
    const branch = issue.errors.find((issues) => !issues.every(isWrongKind));
    if (branch) return branch.flatMap((inner) => explain(inner, path, root));
  }
  const value = valueAt(root, path);
  const name = settingName(inScenario(path)) || settingName(path);
  const problem = value === undefined ? `${name} is missing.` : `${name} cannot be ${quote(value)}.`;
  return [{path, problem, mend: mendOf(issue, value)}];
}

function isWrongKind(issue: Issue): boolean {
  if (issue.path.length) return false;
  return issue.code === "invalid_union" ? issue.errors.flat().every(isWrongKind) : issue.code === "invalid_type";
}

function mendOf(issue: Issue, value: unknown): string {
  if (typeof value === "string" && issue.code === "invalid_type" && issue.expected === "number") {
    if (/^[\d.]+\s*%$/.test(value))
      return `Write it as a fraction: ${Number((parseFloat(value) / 100).toPrecision(12))}.`;
    if (/^-?[\d.,' ]+$/.test(value)) {
      return `Write ${issue.message}, with a decimal point, and with no quotes or thousands separator.`;
    }
  }
  if (typeof value === "number" && Math.abs(value) > LIMITS.magnitude && issue.code !== "invalid_type") {
    return `Write ${issue.message}, within the limit of ${LIMITS.magnitude.toExponential()}.`;
  }
  const near = issue.code === "invalid_value" && nearest(String(value), issue.values.map(String));
  return near ? `Did you mean ${quote(near)}?` : `Write ${issue.message}.`;
}

function unknownKey(parent: Path, key: string, known: string[], value: unknown): Misfit {
  const place = inScenario(parent).length ? settingName(inScenario(parent)) : parent.length ? "a scenario" : "";
  const meant = nearest(key, known);
  const problem = `${quote(key)} is not a key ${place ? `of ${place}` : "at this level"}.`;
  // Inside braces, YAML reads 6,504 as the value 6 followed by the key 504.
  const mend =
    /^\d+$/.test(key) && value === null
      ? "If it is the end of a number, write that number with a decimal point and no thousands separator."
      : meant
        ? `Did you mean ${quote(meant)}?`
        : `Remove it or mend its indentation. The keys here are ${listOf([known.slice(0, -1).join(", "), known.at(-1)!])}.`;
  return {path: [...parent, key], meant, problem, mend};
}

/** A path within the file, as it is once its scenario is merged. */
export function inScenario(path: Path): Path {
  return path[0] === "scenarios" ? path.slice(2) : path;
}
