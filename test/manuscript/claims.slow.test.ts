import {appendFileSync, cpSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {notebookRunner} from "../site/run-notebook.js";
import {root, scratchFolder} from "../support/command.js";

test("other surveys of stock G trip the claims about the choice of survey, and no others", async () => {
  const folder = join(scratchFolder(), "stock-g");
  cpSync(join(root, "data", "stock-g"), folder, {recursive: true});
  const description = join(folder, "assessment.yaml");
  // Each of the other three surveys now lies on the path of the reference case, which is left as it was.
  const agreeing = readFileSync(description, "utf8")
    .replace("estimate: 3310", "estimate: 3850")
    .replace("estimate: 6991", "estimate: 4800")
    .replace("estimate: 5456", "estimate: 6400")
    .replace(/^compare_with:\n.*\n/m, "");
  writeFileSync(description, agreeing);
  appendFileSync(description, "sampling: {draws: 500}\n");
  const text = readFileSync(join(folder, "report.md"), "utf8");

  const {outgrown} = await (await notebookRunner(folder)).run(text);
  const tripped = ["depends mainly on which recent survey is believed", "The choice of survey matters most."];
  expect(outgrown.map(({words}) => words)).toEqual(tripped);
  expect(outgrown.map(({line}) => text.split("\n")[line! - 1])).toEqual(
    tripped.map((words) => expect.stringContaining(words))
  );
});
