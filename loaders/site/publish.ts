import * as fs from "node:fs";
import {basename, dirname, join, posix, resolve} from "node:path";
import {setTimeout as sleep} from "node:timers/promises";
import {InputError, writingIn} from "../errors.js";
import {owningFolder} from "../scratch.js";
import {type Files, sha256} from "../write/zip.js";
import {inspectFolder, MANIFEST, manifestText, type Ownership} from "./ownership.js";

/** Writing a site takes a second or so, and a lock this old has lost its owner whatever its process id says. */
const OLDEST_LOCK_MS = 120_000;
const LOCK_POLL_MS = 50;
const OWNER = "owner";

export function checkOutput(out: string): void {
  if (fs.statSync(out, {throwIfNoEntry: false})?.isDirectory() === false) {
    throw new InputError([{file: out, problem: "This is a file.", mend: "Give --out a folder."}]);
  }
}

/** Replaces the last site in `out`. Until every new file is written nothing there changes, and others' files stay. */
export function publish(files: Files, out: string): Promise<void> {
  return writingIn(out, "give --out a folder on another disk", () => replaceSite(files, out));
}

async function replaceSite(files: Files, out: string): Promise<void> {
  fs.mkdirSync(out, {recursive: true});
  const folder = fs.realpathSync(out);
  const beside = canWorkBeside(folder);
  const work = beside ? join(dirname(folder), `.${basename(folder)}.rorqual`) : join(folder, ".rorqual-work");
  await lock(work);
  await owningFolder(work, async () => {
    fs.writeFileSync(join(work, OWNER), String(process.pid));
    const ownership = inspectFolder(folder, files, out);
    const ours = new Map([...files].filter(([path]) => !ownership.adopted.has(path)));
    const hashes = [...ours].map(([path, contents]): [string, string] => [path, sha256(contents)]);
    const stage = join(work, "new");
    for (const [path, contents] of [...ours, [MANIFEST, manifestText(hashes)] as const]) {
      fs.mkdirSync(dirname(join(stage, path)), {recursive: true});
      fs.writeFileSync(join(stage, path), contents);
    }
    const swappable = beside && !ownership.shared && !resolve().startsWith(folder);
    if (!(swappable && swap(folder, stage, join(work, "old")))) moveInto(folder, stage, hashes, ownership);
  });
}

/** A rename works only within one file system. */
function canWorkBeside(folder: string): boolean {
  try {
    fs.accessSync(dirname(folder), fs.constants.W_OK);
    return dirname(folder) !== folder && fs.statSync(dirname(folder)).dev === fs.statSync(folder).dev;
  } catch {
    return false;
  }
}

/** Makes the work folder once no living build owns it. */
async function lock(work: string): Promise<void> {
  for (;;) {
    try {
      fs.mkdirSync(work);
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    if (isAbandoned(work)) fs.rmSync(work, {recursive: true, force: true});
    else await sleep(LOCK_POLL_MS);
  }
}

function isAbandoned(work: string): boolean {
  try {
    if (Date.now() - fs.statSync(work).mtimeMs > OLDEST_LOCK_MS) return true;
    const pid = Number(fs.readFileSync(join(work, OWNER), "utf8"));
    return pid > 0 && !isRunning(pid);
  } catch {
    return false;
  }
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

/** False where the folder cannot be renamed, as on Windows while a program has it open. */
function swap(folder: string, stage: string, old: string): boolean {
  try {
    fs.chmodSync(stage, fs.statSync(folder).mode);
    fs.renameSync(folder, old);
  } catch {
    return false;
  }
  try {
    fs.renameSync(stage, folder);
  } catch {
    // Another build has made the folder again in between.
    fs.mkdirSync(folder, {recursive: true});
    return false;
  }
  return true;
}

/** For a folder that holds others' files. Pages move last and old files go after them, so every page always works. */
function moveInto(folder: string, stage: string, hashes: [string, string][], {owned}: Ownership): void {
  const move = (from: string, path: string): void => {
    fs.mkdirSync(dirname(join(folder, path)), {recursive: true});
    fs.renameSync(join(stage, from), join(folder, path));
  };
  // If this is cut short, the next build must know the files of both sites as its own.
  fs.writeFileSync(join(stage, `${MANIFEST}.both`), manifestText([...owned, ...hashes]));
  move(`${MANIFEST}.both`, MANIFEST);
  const paths = hashes.map(([path]) => path);
  for (const path of paths.toSorted((a, b) => Number(a.endsWith(".html")) - Number(b.endsWith(".html"))))
    move(path, path);
  for (const path of [...owned.keys()].filter((path) => !paths.includes(path))) {
    fs.rmSync(join(folder, path), {force: true});
    for (let parent = posix.dirname(path); parent !== "."; parent = posix.dirname(parent)) {
      if (fs.existsSync(join(folder, parent)) && fs.readdirSync(join(folder, parent)).length === 0) {
        fs.rmdirSync(join(folder, parent));
      }
    }
  }
  move(MANIFEST, MANIFEST);
}
