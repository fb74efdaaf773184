import {FACTS_MEMBER, TABLE_EXTENSION} from "../../src/components/page/data.js";
import type {AssessmentResult} from "../fit/results.js";
import {withoutProse} from "../read/prose.js";
import {compactArrow} from "./arrow.js";
import {reportFacts, reportRows} from "./report.js";
import {type Files, zipFiles} from "./zip.js";

/** A table longer than this feeds charts, and is too long to be read as numbers. Seven digits halve its size. */
const LONGEST_EXACT_TABLE = 2000;

/** What a page draws its tables and figures from. It holds nothing of `report.md`, so that an edit there leaves it. */
export function reportArchive(result: AssessmentResult): Uint8Array {
  const facts = reportFacts({...result, assessment: withoutProse(result.assessment)});
  const files: Files = new Map([[FACTS_MEMBER, JSON.stringify(facts)]]);
  for (const [name, rows] of Object.entries(reportRows(result))) {
    files.set(name + TABLE_EXTENSION, compactArrow(rows, rows.length > LONGEST_EXACT_TABLE ? "single" : "double"));
  }
  return zipFiles(files, 6);
}
