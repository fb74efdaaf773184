import type {Folder} from "../folder.js";
import {readBibliography} from "./bibliography.js";
import {isTitleHeading, readFrontMatter} from "./front-matter.js";
import type {Remarks} from "./remarks.js";
import {trailingBraces} from "./syntax/attributes.js";
import type {Format} from "./text/conditions.js";
import {SEPARATOR} from "./text/cuts.js";
import {plainLines} from "./text/files.js";
import {publishedText} from "./text/includes.js";
import type {Manuscript} from "./type.js";

/**
 * Reads a report as it is published in one format, with the files in `folder` that it names. `text` is the Markdown
 * with its front matter, and has the same lines.
 */
export function readManuscript(
  source: string,
  folder: Folder,
  remarks: Remarks,
  format?: Format
): {manuscript: Manuscript; markdown: string; text: string} {
  const {frontMatter, edition, head, ...written} = readFrontMatter(plainLines(source), remarks, format);
  const {markdown, origins} = publishedText(written.markdown, folder, edition, remarks);
  const bibliography = readBibliography(frontMatter, folder, remarks);
  return {
    manuscript: {frontMatter, bibliography, origins, variesByFormat: edition.variesByFormat},
    markdown,
    text: head + markdown.slice(head.split("\n").length - 1)
  };
}

export function isDraft(source: string): boolean {
  return readFrontMatter(plainLines(source), {faults: [], warnings: []}).frontMatter.isDraft;
}

/** A report's own title as Markdown, less its footnotes and attributes. It is found without parsing the text. */
export function writtenTitle(source: string, folder: Folder): string | undefined {
  const remarks: Remarks = {faults: [], warnings: []};
  const {frontMatter, edition, ...written} = readFrontMatter(plainLines(source), remarks);
  const markdown = publishedText(written.markdown, folder, edition, remarks).markdown.replaceAll(SEPARATOR, "");
  const headings = [
    ...markdown
      .replace(/^```[^]*?^```/gm, "")
      .trimStart()
      .matchAll(/^(?:# (.*)|(.+)\n=+)$/gm)
  ];
  const isTitle = headings[0]?.index === 0 && isTitleHeading(frontMatter, headings.length);
  const title = isTitle ? (headings[0][1] ?? headings[0][2]) : frontMatter.title;
  return title && trailingBraces(title.replace(/\^\[.*\]|\[\^\S+?\]/g, "").replace(/\s+/g, " ")).rest;
}
