import type {Fault} from "../errors.js";
import {LIMITS} from "./limits.js";
import {counted, listOf, printable, quote} from "./wording.js";

/** What is wrong with an input, and what is only doubtful. */
export interface Findings {
  faults: Fault[];
  warnings: Fault[];
}

const identity = ({file, line, problem}: Fault) => JSON.stringify([file, line, problem]);

/** Each fault once. One in the description that only some scenarios have says which. */
export function acrossScenarios(found: {scenario: string; faults: Fault[]}[], description: string): Fault[] {
  const seen = new Map<string, {fault: Fault; scenarios: Set<string>}>();
  for (const {scenario, faults} of found) {
    for (const fault of faults) {
      const entry = seen.get(identity(fault)) ?? {fault, scenarios: new Set<string>()};
      seen.set(identity(fault), entry);
      entry.scenarios.add(scenario);
    }
  }
  return [...seen.values()].map(({fault, scenarios}) => {
    if (fault.file !== description || scenarios.size === found.length) return fault;
    const where = `${scenarios.size > 1 ? "scenarios" : "scenario"} ${listOf([...scenarios].map(quote))}`;
    return {...fault, problem: `${fault.problem.replace(/\.$/, "")} (in ${where}).`};
  });
}

/** Without repeats, in order of line within each file, and cut short where one file has very many. */
export function tidy(faults: Fault[]): Fault[] {
  const byFile = new Map<string, Map<string, Fault>>();
  for (const fault of faults) {
    byFile.set(fault.file, (byFile.get(fault.file) ?? new Map()).set(identity(fault), fault));
  }
  return [...byFile].flatMap(([file, unique]) => {
    const listed = [...unique.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    const rest = listed.splice(LIMITS.faultsInFile);
    if (rest.length) {
      const problem = `This file has at least ${counted(rest.length, "more fault")}, from here on.`;
      listed.push({file, line: rest[0].line, problem, mend: "Mend those above, then check again."});
    }
    return listed.map((fault) => ({
      ...fault,
      file: printable(file),
      problem: printable(fault.problem),
      mend: printable(fault.mend)
    }));
  });
}
