import {isAlias, isMap as isYamlMap, isScalar, isSeq, LineCounter, parseDocument, visit, type YAMLMap} from "yaml";
import type {Fault} from "../../errors.js";
import {LIMITS} from "../limits.js";
import {keyObjection} from "../names.js";
import {inScenario} from "../schema/check.js";
import {isMap, type Path, pathKey, type Settings, settingName} from "../settings.js";
import {type AssessmentSource, DESCRIPTION_FILE} from "../source.js";
import {mayBeThousands, thousandsDoubt} from "../tables/numbers.js";
import {grouped, quote} from "../wording.js";

type Parsed = Pick<AssessmentSource, "description" | "scenarioNames" | "lines">;

const mends: Record<string, string> = {
  TAB_AS_INDENT: "Indent with spaces.",
  BLOCK_AS_IMPLICIT_KEY: "Put text that holds a colon in quotes, and line up the keys of one map.",
  MULTIPLE_DOCS: "Remove the --- line."
};

/** Settings that hold a name or text, or a list of names. */
const NAMING =
  /^(title|source|of|marked_in|among|target|extends|published|sheet|assessment|scenario|stock|as|columns|column|regions|average)$/;

/** Sections without tables, whose entries might be called anything. */
const NUMBERED = ["stocks", "pools", "parameters", "selectivity"];

/** Whether 07 or 1.10 at this place is a name, and must be kept as it was written. */
function holdsName(path: Path): boolean {
  const keys = inScenario(path).filter((key) => typeof key === "string");
  // The keys of these maps are a table's columns, or Rorqual's names for them.
  if (keys.slice(1, -1).some((key) => key === "where" || key === "names") && !NUMBERED.includes(keys[0])) return true;
  if (keys[0] === "report") return keys[1] === "catches";
  const isUnderNames =
    keys[0] === "pools" || (keys.length === 2 && keys[0] === "parameters") || keys.at(-2) === "parts";
  return !isUnderNames && NAMING.test(keys.at(-1) ?? "");
}

/** Whether the number at this place counts animals. */
function holdsAbundance(path: Path): boolean {
  const keys = inScenario(path).filter((key) => typeof key === "string");
  const setting = keys.slice(2).join(".");
  if (keys[0] === "stocks") {
    return /^(min_abundance|(K|target\.prior)(\.(uniform|log_uniform|normal|min|max))?|(target|mature_females)\.(estimate|se|interval))$/.test(
      setting
    );
  }
  return keys[0] === "catches"
    ? setting === "constant"
    : keys[0] === "observations" && /^(estimate|se|interval)$/.test(setting);
}

class GiveUp extends Error {}

/** Adds to `faults`, and returns nothing if they leave nothing to go on. */
export function parseDescription(text: string, faults: Fault[], warnings: Fault[] = []): Parsed | undefined {
  const counter = new LineCounter();
  const lineOf = (node: unknown) => counter.linePos((node as {range?: number[]} | null)?.range?.[0] ?? 0).line;
  const fault = (line: number, problem: string, mend: string) =>
    void faults.push({file: DESCRIPTION_FILE, line, problem, mend});
  const giveUp = (node: unknown, problem: string, mend: string): never => {
    fault(lineOf(node), problem, mend);
    throw new GiveUp();
  };
  const lines: Record<string, number> = {};
  const scenarioNames = new Set<string>();
  const targets = new Map<unknown, unknown>();
  let values = 0;

  // The library's own conversion would lose the lines, and read a name such as 0.60 as 0.6.
  function convert(node: unknown, path: Path, depth: number): unknown {
    if (++values > LIMITS.values || depth > LIMITS.depth) {
      const problem = `With its aliases written out, the file is over the limit of ${grouped(LIMITS.values)} values or ${LIMITS.depth} levels.`;
      giveUp(node, problem, "Look for an alias that repeats other aliases, or itself.");
    }
    if (isAlias(node)) return convert(targets.get(node), path, depth + 1);
    if (isYamlMap(node)) return convertMap(node, path, depth);
    if (isSeq(node)) {
      return node.items.map((item, i) => {
        lines[pathKey([...path, i])] = lineOf(item);
        return convert(item, [...path, i], depth + 1);
      });
    }
    if (!isScalar(node) || node.value === null) return null;
    const {value, source} = node;
    if (typeof value === "number" && Number.isFinite(value) && !holdsName(path)) {
      if (mayBeThousands(source ?? "") && holdsAbundance(path)) {
        const [doubt, whole] = thousandsDoubt(source!);
        const mend = `If so, write ${whole}. If not, write ${source}0.`;
        warnings.push({
          file: DESCRIPTION_FILE,
          line: lineOf(node),
          problem: `${settingName(path)} is ${source}, ${doubt}.`,
          mend
        });
      }
      return value + 0;
    }
    if (typeof value === "boolean" && path.at(-1) === "squared") return value;
    // No other setting is a boolean, and none is a date, so one that looks like either is a name.
    return typeof value === "string" ? value : (source ?? "");
  }

  function convertMap(node: YAMLMap, path: Path, depth: number): Settings {
    const entries = new Map<string, unknown>();
    const written = new Map<string, number>();
    const isMerge = (key: unknown) => isScalar(key) && key.source === "<<" && key.type === "PLAIN";
    for (const {value} of node.items.filter(({key}) => isMerge(key))) {
      for (const item of isSeq(value) ? value.items.toReversed() : [value]) {
        const map = convert(item, path, depth + 1);
        if (isMap(map)) for (const entry of Object.entries(map)) entries.set(...entry);
        else fault(lineOf(item), `<< cannot merge ${quote(map)}.`, "Give it the alias of a map.");
      }
    }
    for (const {key, value} of node.items.filter(({key}) => !isMerge(key))) {
      const line = lineOf(key ?? node);
      const name = isScalar(key) ? (key.source ?? "") : "";
      const here = [...path, name];
      const objection = keyObjection(name);
      if (objection) fault(line, ...objection);
      else if (written.has(name)) {
        fault(
          line,
          `${settingName(here)} is on both line ${written.get(name)} and line ${line}.`,
          "Keep one, or rename one."
        );
      } else {
        written.set(name, line);
        lines[pathKey(here)] = line;
        if (path.length === 1 && path[0] === "scenarios") scenarioNames.add(name);
        const isBlank = value === null || (isScalar(value) && value.value === null && !value.source);
        if (isBlank && path.length && path[0] !== "scenarios" && !/^\d+$/.test(name)) {
          fault(line, `${settingName(here)} has no value.`, "Give it one, or remove the key.");
        }
        entries.set(name, convert(value, here, depth + 1));
      }
    }
    return Object.fromEntries(entries);
  }

  try {
    const document = parseDocument(text, {lineCounter: counter, uniqueKeys: false, prettyErrors: false});
    // One slip in the syntax sets off others below it, so only the first is worth reading.
    for (const {pos, code, message} of document.errors.slice(0, 1)) {
      const {line} = counter.linePos(pos[0]);
      const written = text.split("\n")[line - 1] ?? "";
      const problem = `The YAML cannot be read at ${quote(written.trim())}: ${message.slice(0, 200)}.`;
      const mend = written.includes("\u00a0") ? "The line has a no-break space: type an ordinary one." : mends[code];
      return fault(line, problem, mend ?? "Check the indentation, brackets and quotes here and just above.");
    }
    const anchors = new Map<string, unknown>();
    visit(document, {
      Node(_, node) {
        if (!isAlias(node)) return void (node.anchor && anchors.set(node.anchor, node));
        if (!anchors.has(node.source)) {
          giveUp(
            node,
            `The alias ${quote(`*${node.source}`)} has no anchor above it.`,
            "Define it first with &, or put the text in quotes."
          );
        }
        if (targets.set(node, anchors.get(node.source)).size > LIMITS.aliases) {
          giveUp(
            node,
            `The file is over the limit of ${grouped(LIMITS.aliases)} aliases.`,
            "Use extends in place of some."
          );
        }
      }
    });
    const description = convert(document.contents, [], 0);
    if (!isMap(description))
      return fault(1, "The file holds no settings.", 'Start from the one that "rorqual init" writes.');
    lines[pathKey([])] = lineOf(document.contents);
    return {description, scenarioNames: isMap(description.scenarios) ? [...scenarioNames] : [], lines};
  } catch (error) {
    if (error instanceof GiveUp) return undefined;
    if (!(error instanceof RangeError)) throw error;
    return fault(1, `The file is nested beyond the limit of ${LIMITS.depth} levels.`, "Check its brackets.");
  }
}
