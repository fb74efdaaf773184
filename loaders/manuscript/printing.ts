import type {Item} from "./libraries.js";

/** What tells a reader which work is meant, with BibTeX's names where they differ. */
const VARIABLES: Record<string, string> = {
  title: "title",
  editor: "editor",
  translator: "translator",
  "container-title": "journal or book",
  "collection-title": "series",
  "collection-number": "number",
  volume: "volume",
  issue: "issue",
  number: "number",
  page: "pages",
  publisher: "publisher",
  "publisher-place": "place",
  note: "note"
};

/** Reference managers fill these in for an article, where no journal prints them. */
const NOT_OF_ARTICLES = ["editor", "publisher", "publisher-place"];
const BOOKKEEPING = /^(publisher|_eprint|pmid|pmcid|isbn|issn|place|number|citation key|tex\.\w+):/i;

const wordsOf = (text: string): string[] =>
  text
    .replace(/<\/?(i|b|sup|sub|span)\b[^>]*>/g, "")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

/** The fields of a reference that are not in its printed entry. */
export function unprintedFields(item: Item, printed: string): string[] {
  const words = new Set(wordsOf(printed));
  return Object.keys(VARIABLES).flatMap((name) => {
    const texts = [item[name] ?? []].flat().map((value) => Object(value).family ?? Object(value).literal ?? value);
    const isSpare = item.type === "article-journal" && NOT_OF_ARTICLES.includes(name);
    if (isSpare || BOOKKEEPING.test(texts.join())) return [];
    return wordsOf(texts.join(" ")).every((word) => words.has(word)) ? [] : [VARIABLES[name]];
  });
}
