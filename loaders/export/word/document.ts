import {AlignmentType, Document, Footer, Packer, PageNumber, Paragraph, TextRun} from "docx";
import {wordsOf} from "../../manuscript/arrange.js";
import {fragmentOf, xmlSafe} from "../../markup.js";
import type {Store} from "../../store.js";
import {type Files, textOf, unzipFiles, zipFiles} from "../../write/zip.js";
import {blocksOf} from "./blocks.js";
import type {Look, WordContext} from "./context.js";
import {picturesIn} from "./pictures.js";
import {PAGE, STYLES, TEXT_WIDTH} from "./styles.js";

export interface WordReport {
  docx: Uint8Array;
  /** A sentence for each thing that could not be carried over. */
  warnings: string[];
}

/** The drawn report as a Word file, with real tables, equations and footnotes. */
export async function reportDocx(title: string, body: HTMLElement, store?: Store): Promise<WordReport> {
  const warnings = new Set<string>();
  const {pictures, images} = await picturesIn(body, warnings, store);
  let files = await documentFiles(title, body, pictures, warnings);
  const drawn = await images;
  const shown = new Map([...pictures].filter(([, {key}]) => drawn.has(key)));
  if (shown.size < pictures.size) files = await documentFiles(title, body, shown, warnings);
  for (const [name, contents] of files) {
    if (name.startsWith("word/media/")) files.set(name, drawn.get(textOf(contents))!);
  }
  return {docx: zipFiles(files, 6), warnings: [...warnings].sort()};
}

/** The files inside the document, with each picture's key in place of its image. */
async function documentFiles(
  title: string,
  body: HTMLElement,
  pictures: WordContext["pictures"],
  warnings: Set<string>
): Promise<Files> {
  const context: WordContext = {
    pictures,
    warnings,
    targets: targetsIn(body),
    anchors: [],
    lists: [],
    notes: [],
    lastId: 0,
    blocksOf: (parent, look) => blocksOf(parent, context, look)
  };
  const lookOf = (style: string): Look => ({paragraph: {style}, run: {}, width: TEXT_WIDTH});
  const children = blocksOf(body, context, lookOf("BodyText"));
  const notes = context.notes.map((note) => {
    const blocks = blocksOf(note, context, lookOf("FootnoteText"));
    // The library puts the note's number at the front of the first paragraph.
    if (blocks[0] instanceof Paragraph) blocks[0].addRunToFront(new TextRun(" "));
    else blocks.unshift(new Paragraph({style: "FootnoteText"}));
    return {children: blocks as Paragraph[]};
  });
  const listed = (selector: string): string => xmlSafe([...body.querySelectorAll(selector)].map(wordsOf).join("; "));
  const {width, height, margin} = PAGE;
  const pageNumber = new TextRun({children: [PageNumber.CURRENT]});
  const document = new Document({
    title: xmlSafe(title),
    creator: listed(".masthead .author") || "Rorqual",
    keywords: listed(".keyword"),
    lastModifiedBy: "Rorqual",
    styles: STYLES,
    numbering: {config: context.lists},
    footnotes: Object.fromEntries(notes.map((note, i) => [i + 1, note])),
    sections: [
      {
        properties: {page: {size: {width, height}, margin: {top: margin, right: margin, bottom: margin, left: margin}}},
        footers: {
          default: new Footer({
            children: [new Paragraph({style: "TableNote", alignment: AlignmentType.CENTER, children: [pageNumber]})]
          })
        },
        children
      }
    ]
  });
  return withDistinctIds(reproducible(await Packer.toBuffer(document)));
}

/** The library counts bookmarks and pictures each from 1, whatever ids it is given. This makes one series of them. */
function withDistinctIds(files: Files): Files {
  const ids = new Map<string, number>();
  for (const name of ["word/document.xml", "word/footnotes.xml"]) {
    const xml = textOf(files.get(name)!).replace(
      /(<(w:bookmark|wp:docPr)[^>]*?[ :]id=")(\d+)/g,
      (_, start, kind, id) => {
        if (!ids.has(kind + id)) ids.set(kind + id, ids.size + 1);
        return start + ids.get(kind + id);
      }
    );
    files.set(name, xml);
  }
  return files;
}

/** The headings, and whatever a link leads to. */
function targetsIn(body: Element): Map<string, Element> {
  const links = [...body.querySelectorAll("a[href^='#']:not(.footnote-back)")];
  const linked = new Set(links.map((link) => fragmentOf(link.getAttribute("href")!)));
  const targets = [...body.querySelectorAll("[id]")].filter(
    ({id, localName}) => linked.has(id) || /^h\d$/.test(localName)
  );
  // Of two with one id, a browser goes to the first.
  return new Map(targets.reverse().flatMap((element) => (element.id ? [[element.id, element]] : [])));
}

/** Takes out what the library draws from the clock and from chance: the dates, and the ids of links. */
function reproducible(docx: Uint8Array): Files {
  const files: Files = new Map([...unzipFiles(docx)].filter(([name]) => !name.endsWith("/")));
  const edit = (name: string, change: (xml: string) => string): unknown =>
    files.set(name, change(textOf(files.get(name)!)));
  const ids: string[] = [];
  const renumber = (xml: string): string =>
    xml.replace(
      /(?<=(?:r:id|Id)=")rId[\w-]{21}(?=")/g,
      (id) => `rIdLink${ids.includes(id) ? ids.indexOf(id) : ids.push(id) - 1}`
    );
  edit("docProps/core.xml", (xml) => xml.replace(/<dcterms:(created|modified)\b.*?<\/dcterms:\1>/g, ""));
  for (const part of ["document", "footnotes"]) {
    edit(`word/${part}.xml`, renumber);
    edit(`word/_rels/${part}.xml.rels`, renumber);
  }
  return files;
}
