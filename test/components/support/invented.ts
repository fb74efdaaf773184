import {join} from "node:path";
import {fitAssessments} from "../../../loaders/fit/assessments.js";
import {readAssessment} from "../../../loaders/read/index.js";
import {toReport} from "../../../loaders/write/report.js";
import {writeFiles} from "../../read/folders.js";
import {scratchFolder} from "../../support/command.js";

/** Reads and fits a folder of these files, by default without its checks and its report's tables. */
export async function invented(files, review = false) {
  const data = writeFiles(join(scratchFolder(), "mine"), files);
  const [result] = await fitAssessments([await readAssessment(data)], {data, workers: 1, review});
  return {result, report: toReport(result)};
}
