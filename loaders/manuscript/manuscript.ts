import type {Folder} from "../folder.js";
import {readBibliography} from "./bibliography.js";
import {isTitleHeading, readFrontMatter} from "./front-matter.js";
import type {Remarks} from "./remarks.js";
import {trailingBraces} from "./syntax/attributes.js";
import type {Manuscript} from "./type.js";

/** Reads the front matter, and the files in `folder` that it names. The Markdown's lines keep their numbers. */
export function readManuscript(
  text: string,
  folder: Folder,
  remarks: Remarks
): {manuscript: Manuscript; markdown: string} {
  const {frontMatter, markdown} = readFrontMatter(text, remarks);
  return {manuscript: {frontMatter, bibliography: readBibliography(frontMatter, folder, remarks)}, markdown};
}

/** A report's own title as Markdown, less its footnotes and attributes. It is found without parsing the text. */
export function writtenTitle(text: string): string | undefined {
  const {frontMatter, markdown} = readFrontMatter(plainLines(text), {faults: [], warnings: []});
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

/** Without a byte order mark or carriage returns. */
export function plainLines(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}
