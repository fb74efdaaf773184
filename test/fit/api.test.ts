import {existsSync} from "node:fs";
import {join} from "node:path";
import {csvParse} from "d3-dsv";
import {expect, it} from "vitest";
import {fit, InputError, read, summarise} from "../../loaders/api.entry.js";
import {smallProject} from "../site/support.js";
import {rorqual} from "../support/command.js";

it("reads, fits and summarises, with the command's numbers", async () => {
  const {folder, cwd} = smallProject();
  expect((await read(folder)).scenarios.map(({name}) => name)).toEqual(["low", "high", "larger"]);
  const results = await fit(folder, {scenarios: ["high"], seed: 3, draws: 250, cache: join(cwd, "kept")});
  expect(results[0].draws["A:K"]).toHaveLength(250);
  expect(existsSync(join(cwd, "kept", "fits"))).toBe(true);
  const {stdout} = await rorqual([
    "run",
    folder,
    "--scenario",
    "high",
    "--seed",
    "3",
    "--draws",
    "250",
    "--format",
    "csv"
  ]);
  expect(summarise(results).map(({quantity, estimate}) => [quantity, String(estimate)])).toEqual(
    csvParse(stdout).map(({quantity, estimate}) => [quantity, estimate])
  );
});

it("rejects bad options together, as an InputError", async () => {
  const error = await fit(smallProject().folder, {scenarios: ["none"], draws: -1}).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.faults).toHaveLength(2);
});
