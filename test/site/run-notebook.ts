import {parseHTML} from "linkedom";
import {ensureCompiled} from "../../loaders/bin/compile.js";
import {runReport} from "../../loaders/export/run-report.js";
import {fitAssessments} from "../../loaders/fit/assessments.js";
import {reachOf} from "../../loaders/notebook/reach.js";
import {readDataFolder} from "../../loaders/read/index.js";
import {attachedFiles, siteReader} from "../../loaders/site/attachments.js";
import {interpretersWith} from "../../loaders/site/places.js";
import {stageRoot} from "../../loaders/site/root.js";
import {openStore} from "../../loaders/store.js";
import {scratchFolder} from "../support/command.js";

/** Fits an assessment once. `run` then runs any text as its report.md, with no site built. */
export async function notebookRunner(folder: string) {
  await ensureCompiled();
  const [result] = await fitAssessments(await readDataFolder(folder), {data: folder, workers: 1});
  const root = stageRoot(scratchFolder(), "src");
  const interpreters = interpretersWith();
  const store = openStore(scratchFolder());
  async function run(notebook: string, fitted = result) {
    const reach = reachOf(result.assessment, folder, [root], interpreters);
    const read = siteReader(reach, {root, interpreters}, store, () => null);
    const options = {reach, root, read, store};
    const documents = await runReport({...fitted, assessment: {...fitted.assessment, notebook}}, [], options);
    const attached = await attachedFiles(documents.used, reach, read);
    /** The text of report.html. */
    const body = parseHTML(documents.html).document.querySelector("main")!;
    return {...documents, attached, body};
  }
  return {result, run};
}
