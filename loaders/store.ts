import {readdir, readFile, rm, stat, utimes} from "node:fs/promises";
import {join} from "node:path";
import {deserialize, serialize} from "node:v8";
import {hashProgram} from "./bin/sources.js";
import {once} from "./once.js";
import {packageRoot} from "./package.js";
import {writeFiles} from "./files.js";
import {sha256} from "./write/zip.js";

const CHECKSUM_LENGTH = 64;

/** Besides those that the last build used. Each edit in a preview leaves an entry or two of a few megabytes. */
const MOST_SPARE_ENTRIES = 60;

/** The cache of what is rendered, as opposed to what is fitted. */
export interface Store {
  /** What `make` gave for this identity and this program. It is called only if that is absent, damaged or outdated. */
  remember<T>(identity: unknown, make: () => Promise<T>, isCurrent?: (kept: T) => boolean): Promise<T>;
  /** The two halves of that. */
  recall<T>(identity: unknown): Promise<T | undefined>;
  keep(identity: unknown, value: unknown): Promise<void>;
  /** Removes the entries that have gone unused for longest. */
  prune(): Promise<void>;
}

/** A process goes on running the program that it started with. */
const programAt = once(hashProgram);

export function openStore(cacheFolder: string): Store {
  const folder = join(cacheFolder, "site");
  const program = programAt(packageRoot) + process.versions.v8;
  const used = new Set<string>();
  const checksum = (name: string, body: Uint8Array): string => sha256(name + sha256(body));

  function nameOf(identity: unknown): string {
    const name = `${sha256(program + JSON.stringify(identity))}.part`;
    used.add(name);
    return name;
  }

  async function read<T>(name: string): Promise<T | undefined> {
    const bytes = await readFile(join(folder, name)).catch(() => Buffer.alloc(0));
    const stored = bytes.subarray(CHECKSUM_LENGTH);
    if (bytes.toString("latin1", 0, CHECKSUM_LENGTH) !== checksum(name, stored)) return undefined;
    await utimes(join(folder, name), new Date(), new Date()).catch(() => {});
    return deserialize(stored);
  }

  async function write(name: string, value: unknown): Promise<void> {
    const body = serialize(value);
    // What cannot be kept is made again.
    await writeFiles(folder, [[name, [Buffer.from(checksum(name, body)), body]]]).catch(() => {});
  }

  async function remember<T>(identity: unknown, make: () => Promise<T>, isCurrent?: (kept: T) => boolean): Promise<T> {
    const name = nameOf(identity);
    const kept = await read<T>(name);
    if (kept !== undefined && (isCurrent?.(kept) ?? true)) return kept;
    const value = await make();
    await write(name, value);
    return value;
  }

  async function prune(): Promise<void> {
    const names = await readdir(folder).catch(() => []);
    const spare = names.filter((name) => /^[0-9a-f]{64}\.part/.test(name) && !used.has(name));
    // Another build may remove an entry at any moment.
    const times = await Promise.all(spare.map((name) => stat(join(folder, name)).catch(() => ({mtimeMs: 0}))));
    const newestFirst = spare.map((name, i) => ({name, time: times[i].mtimeMs})).sort((a, b) => b.time - a.time);
    for (const {name} of newestFirst.slice(MOST_SPARE_ENTRIES)) await rm(join(folder, name), {force: true});
  }

  return {
    remember,
    recall: (identity) => read(nameOf(identity)),
    keep: (identity, value) => write(nameOf(identity), value),
    prune
  };
}
