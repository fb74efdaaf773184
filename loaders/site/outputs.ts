import {mkdir, readFile, writeFile} from "node:fs/promises";
import {availableParallelism} from "node:os";
import {dirname, join} from "node:path";
import {serialize} from "node:v8";
import {pathSegment} from "../../src/components/paths.js";
import {type Fault, Failure, InputError} from "../errors.js";
import type {AssessmentResult} from "../fit/results.js";
import {FAULTS_MEMBER, jobPath, textOf, unzipFiles} from "./archive.js";
import type {Framework} from "./framework.js";
import type {Store} from "./store.js";

/** Each loader needs a few hundred megabytes. */
const MOST_DEFAULT_LOADERS = 4;

export interface LoaderRequest {
  loader: "results" | "documents";
  result: AssessmentResult;
  /** The assessment's folder, for messages. */
  folder: string;
  /** Whatever else its output depends on. It must be plain JSON. */
  extras?: object;
}

export interface LoaderContext {
  framework: Framework;
  store: Store;
  /** Framework's source folder. */
  root: string;
  workers?: number;
}

/**
 * Gives the members of a data loader's archive. Framework would run its loaders one at a time and at every build; here
 * several run at once, and only those whose input has changed.
 */
export function loaderRunner(context: LoaderContext): (request: LoaderRequest) => Promise<Map<string, Uint8Array>> {
  const {framework, store, root, workers = Math.min(availableParallelism(), MOST_DEFAULT_LOADERS)} = context;
  const inTurn = limiter(workers);
  return async ({loader, result, folder, extras}) => {
    const segment = pathSegment(result.assessment.id);
    const path = `/${segment}/${loader}.zip`;
    const output = framework.outputOf(path);

    async function run(): Promise<Uint8Array> {
      const source = join(root, "[assessment]", `${loader}.zip.ts`);
      await writeFile(jobPath(source, segment), serialize({result, ...extras}));
      await framework.runLoader(path).catch((error: Error) => {
        throw new Failure(`The ${loader} of ${result.assessment.id} could not be written: ${error.message}.`);
      });
      const archive = await readFile(output);
      const faults = unzipFiles(archive).get(FAULTS_MEMBER);
      if (!faults) return archive;
      throw new InputError(
        JSON.parse(textOf(faults)).map((fault: Fault) => ({...fault, file: join(folder, fault.file)}))
      );
    }

    const archive = await store.get([loader, identityOf(result), extras], () => inTurn(run));
    await mkdir(dirname(output), {recursive: true});
    await writeFile(output, archive);
    return unzipFiles(archive);
  };
}

/** A fit's draws and tables follow from its input hash and the program, so they need not be hashed themselves. */
function identityOf({fits, ...rest}: AssessmentResult): object {
  return {
    ...rest,
    fits: fits.map(({scenario, inputHash, seed, summary, warnings}) => [scenario, inputHash, seed, summary, warnings])
  };
}

function limiter(most: number): <T>(task: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async (task) => {
    if (running < most) ++running;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else --running;
    }
  };
}
