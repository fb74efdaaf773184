import type {GridCell} from "../source.js";
import {withPlainMarks} from "./note-marks.js";

/** Headers and labels match in any case and with any stray spaces. */
export function normalName(name: GridCell): string {
  return withPlainMarks(String(name)).normalize("NFC").trim().replace(/\s+/g, " ").toLowerCase();
}

export function isTotal(cell: GridCell): boolean {
  return typeof cell === "string" && /^(grand |sub-?)?(totals?|sum)\b|\s(sub-?)?total$/i.test(cell);
}
