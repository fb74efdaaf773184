import * as implicit from "@observablehq/framework/dist/libraries.js";
import {builtins} from "@observablehq/framework/dist/resolvers.js";
import {satisfies} from "semver";
import {CALL_NAMES} from "../../src/components/page/calls.js";
import {suggestNames} from "../../src/components/page/names.js";
import {installCommand, installed, parseSpecifier} from "../libraries/installed.js";
import {BROWSER_WORDS, withDependents} from "./live.js";
import {type Cell, cellFault, type NotebookFault} from "./notebook.js";

/** What Framework gives a page, besides its libraries. */
const PAGE_NAMES = [
  ...["display", "view", "invalidation", "visibility", "now", "width", "dark", "resize"],
  ...["FileAttachment", "Generators", "Mutable", "React", "ReactDOM"]
];

const isGlobal = (name: string): boolean =>
  name in globalThis ||
  BROWSER_WORDS.test(`${name}()`) ||
  /^(HTML|SVG|DOM|XML|CSS|Node|Element|Text)|Event$/.test(name);

/** Names that are not defined, are defined twice or depend on themselves, and libraries that are not installed. */
export function nameFaults(cells: Cell[], describeLines: (lines: number[]) => string): NotebookFault[] {
  const defined = cells.flatMap(({outputs}) => outputs);
  const known = [...defined, ...CALL_NAMES, ...PAGE_NAMES];
  return cells.flatMap((cell) => {
    const fault = (problem: string, mend: string, quoted: string) => [cellFault(cell, {problem, mend, quoted})];
    const free = cell.inputs.filter((name) => !known.includes(name));
    const unknown = free.find((name) => !isGlobal(name) && implicit.getImplicitInputImports([name]).size === 0);
    if (unknown) return fault(`"${unknown}" is not defined.`, suggestNames(unknown, known), unknown);

    for (const name of cell.inputs) {
      const [definer, second] = cells.filter(({outputs}) => outputs.includes(name));
      if (second)
        return fault(`"${name}" is defined at ${describeLines([definer.line, second.line])}.`, "Rename one.", name);
      if (definer && definer.line <= cell.line && withDependents(cells, [cell]).has(definer)) {
        return fault(`"${name}" depends on itself.`, "Break the circle.", name);
      }
    }

    const react = cell.mode === "jsx" || cell.inputs.includes("ReactDOM") ? ["npm:react-dom"] : [];
    const direct = [...cell.libraries, ...implicit.getImplicitInputImports(free), ...react];
    for (const specifier of [...direct, ...implicit.getImplicitDependencies(direct)]) {
      if (builtins.has(specifier) || specifier.startsWith("observablehq:")) continue;
      if (/^(?!npm:)\w+:/.test(specifier)) {
        const mend = 'Install it from npm, and import it as "npm:NAME".';
        return fault(`"${specifier}" cannot be imported, since a site uses no network.`, mend, specifier);
      }
      const {name, range} = parseSpecifier(specifier.replace(/^npm:/, ""));
      const version = installed(name)?.version;
      if (!version) return fault(`This cell needs the package "${name}".`, installCommand(name, range), name);
      if (range && range !== "latest" && !satisfies(version, range)) {
        return fault(`This cell needs "${name}" ${range}, not ${version}.`, installCommand(name, range), name);
      }
    }
    return [];
  });
}
