import type {Origin} from "../../src/engine/assessment.js";
import type {PosteriorReference} from "../../src/engine/prior.js";
import type {Fault} from "../errors.js";
import type {Findings} from "./faults.js";
import {LIMITS} from "./limits.js";
import {isMap, type Path, pathKey, settingName, startsWith, valueAt} from "./settings.js";
import {type AssessmentSource, DESCRIPTION_FILE} from "./source.js";
import {grouped, nearest, quote, suggest} from "./wording.js";

/** A use of a posterior as a prior, which can be checked only once the sibling has been read. */
export interface PosteriorUse {
  reference: PosteriorReference;
  origin: Origin;
}

/** Where one merged scenario's settings were written, and what has been found wrong with them. */
export class Context implements Findings {
  readonly faults: Fault[] = [];
  readonly warnings: Fault[] = [];
  /** The rows of tables that the engine may find fault with. */
  readonly rowOrigins = new Map<string, Origin>();
  readonly posteriors: PosteriorUse[] = [];

  constructor(
    readonly source: AssessmentSource,
    /** The places in the file that were merged, the last to be applied first. */
    private readonly layers: Path[] = [[]],
    /** Settings already reported as malformed and set aside. What follows from their absence is not a new fault. */
    private readonly lost: Path[] = []
  ) {}

  origin(path: Path): Origin {
    for (let length = path.length; length >= 0; length--) {
      for (const layer of this.layers) {
        const line = this.source.lines[pathKey([...layer, ...path.slice(0, length)])];
        if (line !== undefined) return {file: DESCRIPTION_FILE, line};
      }
    }
    return {file: DESCRIPTION_FILE};
  }

  /** How many scenarios back the setting was written: 0 for this one, and Infinity if it never was. */
  depthOf(path: Path): number {
    const depth = this.layers.findIndex((layer) => valueAt(this.source.description, [...layer, ...path]) != null);
    return depth < 0 ? Infinity : depth;
  }

  /** Whether the setting, or anything in it, was set aside. */
  isDoubtful(path: Path): boolean {
    return this.lost.some((lost) => startsWith(path, lost) || startsWith(lost, path));
  }

  fault(path: Path, problem: string, mend: string): undefined {
    if (!this.isDoubtful(path)) this.faults.push({...this.origin(path), problem, mend});
  }

  warn(path: Path, problem: string, mend: string): void {
    if (!this.isDoubtful(path)) this.warnings.push({...this.origin(path), problem, mend});
  }

  /** Says that a setting cannot have its value. */
  refuse(path: Path, value: unknown, reason: string, mend: string): undefined {
    return this.fault(path, `${settingName(path)} is ${quote(value)}, ${reason}.`, mend);
  }

  need<T, K extends keyof T & string>(settings: T | undefined, path: Path, key: K, example: string): T[K] | undefined {
    const owner = settingName(path) || "The assessment";
    return (
      settings?.[key] ??
      this.fault([...path, key], `${owner} has no ${key}.`, `${this.misspelling(path)}Add "${key}: ${example}".`)
    );
  }

  /** A scenario that misspells an entry's name makes a new entry, which then lacks its keys. */
  private misspelling(path: Path): string {
    const defined = valueAt(this.source.description, path.slice(0, 1));
    if (path.length !== 2 || !isMap(defined) || Object.hasOwn(defined, path[1])) return "";
    const near = nearest(String(path[1]), Object.keys(defined));
    return near === undefined ? "" : `Did you mean ${quote(near)}? If not: `;
  }

  /** Faults any of `keys` that is set, though it has no meaning here. */
  forbid(settings: object, path: Path, keys: readonly string[], reason: string): void {
    for (const key of keys.filter((key) => Object.hasOwn(settings, key))) {
      const mend = `Remove it; in a scenario, write "${key}: null".`;
      this.fault([...path, key], `${settingName([...path, key])} does not apply ${reason}.`, mend);
    }
  }

  /** A name that must be one of `choices`, which are defined under `sections`. */
  choose(path: Path, name: string | number, choices: string[], noun: string, sections: string[]): string | undefined {
    const text = String(name);
    if (choices.includes(text)) return text;
    const wasLost = (lost: Path) => sections.includes(String(lost[0])) && (lost.length === 1 || lost.includes(text));
    if (this.lost.some((lost) => wasLost(lost) || lost.at(-1) === "parts")) return undefined;
    return this.refuse(path, text, `which is not ${noun}`, suggest(text, choices, `Define it under ${sections[0]}.`));
  }

  /** The entries of a named map, or none if there are too many. */
  entries<T>(map: Record<string, T> | undefined, path: Path, most: number = LIMITS.entries): [string, T][] {
    const entries = Object.entries(map ?? {});
    if (entries.length <= most) return entries;
    const problem = `${settingName(path)} has ${grouped(entries.length)} entries, over the limit of ${most}.`;
    this.faults.push({...this.origin(path), problem, mend: "Combine some, or split the assessment."});
    this.lost.push(path);
    return [];
  }
}
