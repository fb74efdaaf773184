import {randomUUID} from "node:crypto";
import {mkdir, readFile, rename, rm, writeFile} from "node:fs/promises";
import {dirname, join} from "node:path";

type Contents = string | Uint8Array | Uint8Array[];

/** Writes every file under a temporary name, and renames them only when all are whole. */
export async function writeFiles(folder: string, files: Iterable<[string, Contents]>): Promise<void> {
  const staged: [temporary: string, path: string][] = [];
  try {
    for (const [name, contents] of files) {
      const path = join(folder, name);
      const temporary = `${path}.${randomUUID()}.tmp`;
      await mkdir(dirname(path), {recursive: true});
      staged.push([temporary, path]);
      await writeFile(temporary, contents);
    }
    for (const [temporary, path] of staged) await rename(temporary, path);
  } catch (error) {
    await Promise.all(staged.map(([temporary]) => rm(temporary, {force: true})));
    throw error;
  }
}

/** Writes only the files that differ, since whatever watches them goes by their times. */
export async function updateFiles(folder: string, files: Iterable<[string, string | Uint8Array]>): Promise<void> {
  for (const [name, contents] of files) {
    const present = await readFile(join(folder, name)).catch(() => undefined);
    if (!present?.equals(Buffer.from(contents))) await writeFiles(folder, [[name, contents]]);
  }
}
