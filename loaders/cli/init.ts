import {mkdir, rm, writeFile} from "node:fs/promises";
import {join} from "node:path";
import {fullDisk, InputError, isFullDisk} from "../errors.js";
import {exists} from "../read/files/folder.js";
import {jsonSchema} from "../read/schema/json.js";
import {SCHEMA_FILE, starterFiles} from "../read/starter.js";
import {listOf} from "../read/wording.js";
import {terminalLog} from "../log.js";

export async function init(folder: string): Promise<void> {
  // The schema is copied, since a path into the installed package would hold on this computer alone.
  const files = Object.entries({...starterFiles, [SCHEMA_FILE]: `${JSON.stringify(jsonSchema())}\n`});
  const paths = files.map(([name]) => join(folder, name));
  const taken = await Promise.all(paths.map(exists));
  if (taken.includes(true)) throw alreadyThere(paths.filter((_, i) => taken[i]));
  await mkdir(folder, {recursive: true}).catch((error: NodeJS.ErrnoException) => {
    if (isFullDisk(error)) throw fullDisk(folder);
    throw new InputError([
      {file: folder, problem: `This cannot be made a folder (${error.code}).`, mend: "Name another."}
    ]);
  });
  const written: string[] = [];
  for (const [i, path] of paths.entries()) {
    try {
      await writeFile(path, files[i][1], {flag: "wx"});
      written.push(path);
    } catch (error) {
      const isTaken = (error as NodeJS.ErrnoException).code === "EEXIST";
      await Promise.all([...written, ...(isTaken ? [] : [path])].map((file) => rm(file, {force: true})));
      throw isTaken ? alreadyThere([path]) : isFullDisk(error) ? fullDisk(folder) : error;
    }
  }
  const log = terminalLog();
  log.info(`Wrote ${listOf(files.map(([name]) => name))} in ${folder}.`);
  log.info('Next, "rorqual run" on that folder prints its results, and "rorqual build" writes the site.');
}

function alreadyThere(paths: string[]): InputError {
  const mend = "Nothing was written. Name a new folder.";
  return new InputError(
    paths.map((file) => ({file, problem: "This file is there already, and init never overwrites.", mend}))
  );
}
