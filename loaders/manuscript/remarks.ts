import {describeFault, type Fault} from "../errors.js";
import type {NotebookFault} from "../notebook/notebook.js";
import {type Origin, originOf} from "./origins.js";

/** About a line of the published text, unless it names a file, by its path from the assessment's folder. */
export type Remark = Omit<Fault, "file"> & {file?: string};

/** What is found wrong as a manuscript is read and composed. A fault stops the build. */
export interface Remarks {
  faults: Remark[];
  warnings: Remark[];
}

/** The line of the published text from which an element came. */
export function lineOfElement(element: Element): number | undefined {
  return Number(element.closest("[data-line]")?.getAttribute("data-line")) || undefined;
}

export function faultOf({file, ...remark}: Remark): NotebookFault {
  return {...remark, ...(file && {beside: file})};
}

/** For the terminal, starting with a file of the assessment's folder. */
export function warningOf({file, ...remark}: Remark, origins: Origin[]): string {
  return describeFault({...remark, ...(file ? {file} : originOf(remark.line, origins))}).trimEnd();
}
