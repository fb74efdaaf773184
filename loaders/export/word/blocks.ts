import {BorderStyle, type FileChild, type IParagraphOptions, Paragraph, type ParagraphChild, TextRun} from "docx";
import {isElement, xmlSafe} from "../../markup.js";
import {bookmarked, type Look, type WordContext} from "./context.js";
import {alignmentOf, isHidden, runFormat} from "./format.js";
import {inlines} from "./inline.js";
import {wordMaths} from "./maths.js";
import {INDENT, LIST_LEVELS, listLevels} from "./styles.js";
import {wordTable} from "./table.js";

const BLOCK_TAGS = new Set(
  `h1 h2 h3 h4 h5 h6 p div header footer section article aside nav main address center details summary fieldset legend
   figure figcaption blockquote ul ol li dl dt dd pre table hr`.split(/\s+/)
);

/** The first that an element matches is its paragraphs' style. */
const STYLES_BY_SELECTOR = Object.entries({
  ".exhibit-body :is(h2, h3), .abstract-title": "MinorHeading",
  h1: "Title",
  h2: "Heading1",
  h3: "Heading2",
  h4: "Heading3",
  h5: "Heading4",
  h6: "Heading5",
  ".document-number": "DocumentNumber",
  ".source, .subtitle": "Subtitle",
  ".authors": "Author",
  ".affiliations": "Affiliation",
  ".date": "Date",
  ".abstract, .keywords": "Abstract",
  ".reference": "Bibliography",
  "figcaption, caption": "Caption",
  ".table-note": "TableNote",
  ".warnings, .warning, .caution": "Warning",
  "blockquote, .note, .tip": "Quote",
  ".exhibit-figure > .exhibit-body": "Figure"
});

const CALLOUTS = ["Note", "Tip", "Warning", "Caution"];

function isBlock(element: Element): boolean {
  if (BLOCK_TAGS.has(element.localName) || element.classList.contains("equation")) return true;
  return element.localName !== "svg" && element.localName !== "math" && [...element.children].some(isBlock);
}

/** An element's content as paragraphs and tables. `marker` is the bullet or number of the first paragraph. */
export function blocksOf(parent: Element, context: WordContext, look: Look, marker?: IParagraphOptions): FileChild[] {
  const blocks: FileChild[] = [];
  const unusedMarker = (): IParagraphOptions | undefined => (blocks.length === 0 ? marker : undefined);
  let pending: Node[] = [];

  function flush(): void {
    const hasContent = pending.some((node) => isElement(node) || node.textContent?.trim());
    const children = hasContent ? inlines(pending, context, look) : [];
    if (children.length > 0) blocks.push(paragraph(context, {...look.paragraph, ...unusedMarker()}, children));
    pending = [];
  }

  for (const node of parent.childNodes) {
    if (!isElement(node) || !isBlock(node)) pending.push(node);
    else if (!isHidden(node) && !node.classList.contains("footnotes")) {
      flush();
      blocks.push(...block(node, context, lookOf(node, look), unusedMarker()));
    }
  }
  flush();
  return blocks;
}

function lookOf(element: Element, around: Look): Look {
  const style = STYLES_BY_SELECTOR.find(([selector]) => element.matches(selector))?.[1];
  const isTableCaption = element.matches("caption, .exhibit-table > figcaption, dt, summary");
  return {
    paragraph: {
      ...around.paragraph,
      ...alignmentOf(element),
      ...(style && {style}),
      ...(isTableCaption && {keepNext: true}),
      ...(element.localName === "dd" && {indent: {left: INDENT}})
    },
    run: runFormat(element, around.run),
    width: around.width
  };
}

function paragraph(context: WordContext, options: IParagraphOptions, children: ParagraphChild[] = []): Paragraph {
  const bookmarks = context.anchors.splice(0).flatMap((anchor) => bookmarked(context, anchor));
  return new Paragraph({...options, children: [...bookmarks, ...children]});
}

function block(element: Element, context: WordContext, look: Look, marker?: IParagraphOptions): FileChild[] {
  // An exhibit's bookmark goes around its label.
  if (!element.classList.contains("exhibit")) noteAnchor(element, context);
  if (element.classList.contains("equation")) {
    for (const row of element.querySelectorAll("[id]")) noteAnchor(row, context);
    const number = element.querySelector(":scope > .equation-number")?.textContent;
    const equation = wordMaths(element.querySelector("math")!, context.warnings, number) as unknown as ParagraphChild;
    return [paragraph(context, {...look.paragraph, ...marker}, [equation])];
  }
  if (element.classList.contains("page-break")) return [paragraph(context, {pageBreakBefore: true})];
  const callout = CALLOUTS.find((name) => element.classList.contains(name.toLowerCase()));
  // On a page, a style writes its label.
  const label = callout && xmlSafe(element.getAttribute("label") ?? callout);
  if (label) {
    const heading = paragraph(context, {...look.paragraph, ...marker, keepNext: true}, [
      new TextRun({text: label, bold: true})
    ]);
    return [heading, ...blocksOf(element, context, look)];
  }
  switch (element.localName) {
    case "table": {
      const caption = element.querySelector(":scope > caption");
      return [
        ...(caption ? blocksOf(caption, context, lookOf(caption, look)) : []),
        // Word joins two tables that have no paragraph between them.
        ...(element.querySelector("td, th")
          ? [wordTable(element, context, look), new Paragraph({style: "TableText"})]
          : [])
      ];
    }
    case "pre": {
      const lines = xmlSafe(element.textContent).trimEnd().replaceAll("\t", "    ").split("\n");
      const runs = lines.map((text, i) => new TextRun({text, break: i && 1}));
      return [paragraph(context, {...look.paragraph, ...marker, style: "Code"}, runs)];
    }
    case "hr":
      return [paragraph(context, {border: {bottom: {style: BorderStyle.SINGLE, size: 4, color: "999999"}}})];
    case "ul":
    case "ol":
      // An item that starts with a list of its own still needs its number.
      return [...(marker ? [paragraph(context, {...look.paragraph, ...marker})] : []), ...list(element, context, look)];
    default:
      return blocksOf(element, context, look, marker);
  }
}

function noteAnchor(element: Element, context: WordContext): void {
  if (context.targets.get(element.id) === element) context.anchors.push(element.id);
}

function list(element: Element, context: WordContext, look: Look): FileChild[] {
  const level = Math.min(depthOf(element), LIST_LEVELS - 1);
  const type = element.localName === "ol" ? (element.getAttribute("type") ?? "1") : undefined;
  const items = [...element.children].filter((item) => !isHidden(item));
  const step = element.hasAttribute("reversed") ? -1 : 1;
  const inner = {...look, paragraph: {...look.paragraph, indent: {left: INDENT * (level + 1)}}};
  let next = parseInt(element.getAttribute("start") ?? "");
  if (Number.isNaN(next)) next = step > 0 ? 1 : items.length;
  let reference = "";
  return items.flatMap((item) => {
    if (item.localName !== "li") return block(item, context, look);
    const number = parseInt(item.getAttribute("value") ?? "") || next;
    // Word counts only upwards by one, so any other step starts a new list.
    if (!reference || number !== next || step < 0) {
      reference = `list-${context.lists.length}`;
      context.lists.push({
        reference,
        levels: listLevels(type, number, element.getAttribute("data-marker") ?? undefined)
      });
    }
    next = number + step;
    const marker = {numbering: {reference, level}, indent: undefined};
    const blocks = block(item, context, lookOf(item, inner), marker);
    return blocks.length > 0 ? blocks : [paragraph(context, {...look.paragraph, ...marker})];
  });
}

function depthOf(list: Element): number {
  const outer = list.parentElement?.closest("ul, ol:not(.footnotes > ol)");
  return outer ? depthOf(outer) + 1 : 0;
}
