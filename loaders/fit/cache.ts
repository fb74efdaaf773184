import {createHash} from "node:crypto";
import {readFile} from "node:fs/promises";
import {join, resolve} from "node:path";
import {deserialize, serialize} from "node:v8";
import type {Fit} from "../../src/engine/model.js";
import {writingIn} from "../errors.js";
import {writeFiles} from "../files.js";

/** Set when the program is compiled, so that it describes the code that is running. */
declare const COMPILED_ENGINE_HASH: string | undefined;

const CHECKSUM_BYTES = 32;
/** JavaScript leaves the last digit of a logarithm to the runtime. */
const RUNTIME = `${process.versions.v8} ${process.arch}`;

export function defaultCacheFolder(): string {
  return resolve(".rorqual", "cache");
}

export interface FitCache {
  /** Undefined when the entry is absent or damaged. */
  read(inputHash: string): Promise<Fit | undefined>;
  write(inputHash: string, fit: Fit): Promise<void>;
}

/** Fits on disk, each named by its input, the engine's code and the runtime, and guarded by a checksum of its name and content. */
export async function openCache(cacheFolder: string): Promise<FitCache> {
  const folder = join(cacheFolder, "fits");
  const engine =
    typeof COMPILED_ENGINE_HASH === "string"
      ? COMPILED_ENGINE_HASH
      : (await import("../bin/engine-hash.js")).hashEngine();
  const nameOf = (inputHash: string): string => `${checksum(engine + RUNTIME, inputHash).toString("hex")}.fit`;
  return {
    async read(inputHash) {
      const name = nameOf(inputHash);
      try {
        const bytes = await readFile(join(folder, name));
        const body = bytes.subarray(CHECKSUM_BYTES);
        return checksum(name, body).equals(bytes.subarray(0, CHECKSUM_BYTES)) ? deserialize(body) : undefined;
      } catch {
        return undefined;
      }
    },
    async write(inputHash, fit) {
      const name = nameOf(inputHash);
      const body = serialize(fit);
      await writingIn(cacheFolder, "give --cache a folder on another disk", () =>
        writeFiles(folder, [[name, [checksum(name, body), body]]])
      );
    }
  };
}

function checksum(label: string, body: string | Uint8Array): Buffer {
  return createHash("sha256").update(label).update(body).digest();
}
