import {Command, CommanderError, InvalidArgumentError, Option} from "commander";
import {tellFailure} from "../errors.js";
import {defaultCacheFolder} from "../fit/cache.js";
import {OPTION_RANGES} from "../fit/ranges.js";
import {version} from "../package.js";
import {terminalLog} from "../log.js";

function wholeNumber([least, most]: readonly [number, number]): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

const cacheOption = (): Option =>
  new Option("--cache <dir>", "where fits are kept").default(defaultCacheFolder(), ".rorqual/cache");
const workersOption = (): Option =>
  new Option("--workers <n>", "how many fits run at once (default: one for each core)").argParser(
    wholeNumber(OPTION_RANGES.workers)
  );

// Each command loads only its own code, which keeps a single fit quick to start.
const program = new Command("rorqual")
  .description("Turns whale stock assessment data into a static report site.")
  .version(version)
  .showHelpAfterError("Run rorqual --help for the commands and their options.")
  .exitOverride();

program
  .command("build")
  .description("fit what has changed, and write the site")
  .argument("[data]", "a folder of assessment folders", "data")
  .option("--out <dir>", "where the site goes", "dist")
  .option("--previous <data>", "an earlier copy of the data, for a page on what changed")
  .addOption(cacheOption())
  .addOption(workersOption())
  .action(async (data, options) => (await import("./build.js")).build(data, options));

program
  .command("preview")
  .description("serve the site on this computer, and refresh it when a file is saved")
  .argument("[data]", "a folder of assessment folders", "data")
  .option("--port <n>", "the port to listen on", wholeNumber([0, 65535]))
  .addOption(cacheOption())
  .action(async (data, options) => (await import("./preview.js")).preview(data, options));

program
  .command("run")
  .description("fit one assessment, and print its summary")
  .argument("<folder>", "an assessment folder")
  .option("--scenario <name>", "fit only this scenario; may be repeated", (name, names: string[] = []) => [
    ...names,
    name
  ])
  .option("--seed <n>", "in place of the assessment's seed", wholeNumber(OPTION_RANGES.seed))
  .option("--draws <n>", "in place of the assessment's number of draws", wholeNumber(OPTION_RANGES.draws))
  .addOption(
    new Option("--format <format>", "how to print the summary").choices(["table", "csv", "json"]).default("table")
  )
  .option("--out <dir>", "also write the summary and Arrow files here")
  .addOption(cacheOption())
  .addOption(workersOption())
  .action(async (folder, options) => (await import("./run.js")).run(folder, options));

program
  .command("check")
  .description("say what was understood, and what is wrong")
  .argument("<folder>", "an assessment folder or a data folder")
  .action(async (folder) => (await import("./check.js")).check(folder));

program
  .command("init")
  .description("write a small commented assessment that runs")
  .argument("<folder>", "the new assessment's folder")
  .action(async (folder) => (await import("./init.js")).init(folder));

function exitStatus(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  return tellFailure(error, terminalLog());
}

// A reader such as `head` may close the pipe before the results end.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exit(exitStatus(error));
});

await program.parseAsync().catch((error) => (process.exitCode = exitStatus(error)));
