import type {Assessment} from "../../src/engine/assessment.js";
import {allOrFaults} from "../errors.js";
import {readSourcedFolder, type Sourced} from "../read/index.js";
import type {OutlineLine} from "../read/model-reader.js";
import {readers} from "../read/reader.js";
import type {Account} from "../read/tables/account.js";
import {counted, grouped, listOf, printable} from "../read/wording.js";
import {terminalLog} from "../log.js";
import {folderOf, PACKAGE_SOURCES} from "../site/places.js";

const WIDEST_SUBJECT = 32;

export async function check(folder: string): Promise<void> {
  const sourced = await readSourcedFolder(folder);
  const assessments = sourced.map(({assessment}) => assessment);
  const pages = sourced.map(({assessment, accounts}) => [...outline(assessment), ...accountLines(accounts)]);
  process.stdout.write(`${pages.map((lines) => lines.map(printable).join("\n")).join("\n\n")}\n`);
  const ofReports = await allOrFaults(sourced.map((each) => checkNotebook(each, folder)));
  const warnings = [...assessments.flatMap(({warnings}) => warnings), ...ofReports.flat()];
  const log = terminalLog();
  for (const warning of warnings) log.warn(warning);
  log.info(
    `No faults in ${counted(assessments.length, "assessment")}${warnings.length ? `; ${counted(warnings.length, "warning")}` : ""}.`
  );
}

async function checkNotebook({assessment, source}: Sourced, data: string): Promise<string[]> {
  if (assessment.notebook === undefined) return [];
  // Framework's parser is slow to load.
  const [{checkReport}, {reachOf}, {checkParsed}] = await Promise.all([
    import("../export/check-report.js"),
    import("../notebook/reach.js"),
    import("../site/privacy.js")
  ]);
  const reach = reachOf(assessment, folderOf(data, assessment.id), ["src", PACKAGE_SOURCES]);
  const warnings = await checkReport(assessment, reach, PACKAGE_SOURCES);
  await checkParsed(assessment, source, reach);
  return warnings;
}

/** The base case in full, and of each other scenario the lines that differ. */
function outline({id, title, model, scenarios, published, files}: Assessment): string[] {
  const outlines = new Map(scenarios.map(({name, input}) => [name, readers[model].outline(input)]));
  const width = Math.min(
    WIDEST_SUBJECT,
    Math.max(...[...outlines.values()].flatMap((lines) => Math.max(...lines.map(([subject]) => subject.length))))
  );
  const show = ([subject, understood]: OutlineLine) => `    ${subject.padEnd(width)}  ${understood}`;
  return [
    `${id}: ${title}`,
    `  ${model} model, ${counted(scenarios.length, "scenario")}, ${counted(published.length, "published result")}`,
    `  files: ${files.map(({name}) => name).join(", ")}`,
    ...scenarios.flatMap(({name, extends: parent = scenarios[0].name, changes}, i) => {
      const lines = outlines.get(name)!;
      if (i === 0) return ["", `  ${name} (base case)`, ...lines.map(show)];
      const [before, after] = [new Map(outlines.get(parent)), new Map(lines)];
      const differing = [
        ...lines.filter(([subject, understood]) => before.get(subject) !== understood),
        ...[...before.keys()]
          .filter((subject) => !after.has(subject))
          .map((subject): OutlineLine => [subject, "removed"])
      ];
      const settings = changes.map(({setting, to = "removed"}): OutlineLine => [setting, to]);
      const told = differing.length ? differing : settings;
      return ["", `  ${name} (as ${parent}${told.length ? ", except" : ""})`, ...told.map(show)];
    })
  ];
}

/** Every row that is not empty is either used, or left out by a rule. */
function accountLines(accounts: Account[]): string[] {
  const lines = accounts.map(({file, settings, rows, used, leftOut, remarks}) => {
    const parts = Object.entries(leftOut).map(([rule, count]) =>
      rule.includes(" ") ? `${grouped(count)} ${rule}` : counted(count, rule)
    );
    const users = settings.length ? ` (${listOf(settings)})` : "";
    return `    ${[`${file}${users}: ${counted(rows, "row")}: ${[`${grouped(used)} used`, ...parts].join(", ")}`, ...remarks].join("; ")}`;
  });
  return lines.length ? ["", "  rows of each table", ...lines] : [];
}
