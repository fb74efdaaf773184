import {readdir, stat} from "node:fs/promises";
import {join} from "node:path";

/** An assessment's tables may sit in a folder or two of their own. */
const DEEPEST = 4;

/** Hidden files, and the lock and backup files of Excel and of editors. */
const IGNORED = /^[.~#]|~$|^node_modules$/;

/**
 * Text that changes when any file under the folders does. Polling this sees the saves that `fs.watch` misses, in which
 * an editor puts a new file in the old one's place.
 */
export async function stateOf(folders: string[], except: string, depth = 0): Promise<string> {
  const lines = await Promise.all(
    folders.map(async (path) => {
      const stats = await stat(path).catch(() => undefined);
      if (!stats?.isDirectory()) return `${path} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
      if (path === except || depth > DEEPEST) return path;
      const names = (await readdir(path).catch(() => [])).filter((name) => !IGNORED.test(name));
      return stateOf(
        names.sort().map((name) => join(path, name)),
        except,
        depth + 1
      );
    })
  );
  return lines.join("\n");
}
