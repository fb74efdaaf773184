import {mkdtempSync, rmSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {createMarkdownIt} from "@observablehq/framework/dist/markdown.js";
import {openFolder} from "../../loaders/folder.js";
import {arrangeManuscript} from "../../loaders/manuscript/arrange.js";
import {completeManuscript} from "../../loaders/manuscript/complete.js";
import {readManuscript} from "../../loaders/manuscript/manuscript.js";
import {type Remark, type Remarks, warningOf} from "../../loaders/manuscript/remarks.js";
import {manuscriptSyntax} from "../../loaders/manuscript/syntax/index.js";
import {markupOf} from "../../loaders/markup.js";
import {builder} from "../../src/components/page/dom.js";
import {withMark} from "../../src/components/page/marks.js";
import {placementElement} from "../../src/components/page/placement.js";
import {bodyOf} from "../export/word.js";

const {ownerDocument} = bodyOf("");

/** Stand-ins for two of a report's calls, which need no fit. */
const CALLS = {
  ref: (id: string) => withMark(builder(ownerDocument)("a", {"data-ref": id}), "ref", id),
  exhibit: (name: string, options = {}) => placementElement(ownerDocument, {kind: "figure", name, ...options})
};

const told = (remarks: Remark[], origins) =>
  remarks.map((remark) => warningOf(remark, origins).replace(/^report\.md/, ""));

/** A manuscript from its text to its finished body, with `files` beside it. */
export function compose(text: string, files: Record<string, string | Buffer> = {}, format?: "docx") {
  const folder = mkdtempSync(join(tmpdir(), "rorqual-manuscript-"));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  const remarks: Remarks = {faults: [], warnings: []};
  const {manuscript, markdown} = readManuscript(text, openFolder(folder), remarks, format);
  rmSync(folder, {recursive: true});
  const md = createMarkdownIt({markdownIt: manuscriptSyntax(manuscript, remarks)});
  md.renderer.rules.placeholder = (tokens, i) => {
    const value = new Function(...Object.keys(CALLS), `return ${tokens[i].content}`)(...Object.values(CALLS));
    return value.nodeType ? markupOf(value) : String(value);
  };
  const body = bodyOf(md.render(markdown, {code: [], path: "/report", currentLine: 0}));
  arrangeManuscript(body, manuscript.frontMatter, "Untitled");
  completeManuscript(body, manuscript, remarks);
  const texts = (selector: string) =>
    [...body.querySelectorAll(selector)].map((e) => e.textContent.replace(/[ \n]+/g, " ").trim());
  return {
    body,
    texts,
    faults: told(remarks.faults, manuscript.origins),
    warnings: told(remarks.warnings, manuscript.origins)
  };
}
