import type {MarkdownIt, StateCore, Token} from "markdown-it";
import type {FrontMatter} from "../front-matter.js";
import {element, inlineToken, type Syntax} from "./tokens.js";

/** Puts the front matter above the text as Markdown, so that an abstract can quote results and cite sources. */
export function titleBlockSyntax(md: MarkdownIt, {frontMatter}: Syntax): void {
  md.core.ruler.after("block", "title_block", (state) => {
    if (!state.inlineMode) state.tokens.unshift(...masthead(state, frontMatter), ...summary(state, frontMatter));
  });
}

function plain(state: StateCore, content: string): Token {
  return Object.assign(new state.Token("html_inline", "", 0), {content: state.md.utils.escapeHtml(content)});
}

function masthead(state: StateCore, {title, subtitle, number, authors, date, lines}: FrontMatter): Token[] {
  const field = (tag: string, name: string | undefined, text: string | undefined, key: string): Token[] =>
    text ? element(state, tag, {class: name}, inlineToken(state, text, lines[key])) : [];
  const places = [...new Set(authors.flatMap(({affiliations}) => affiliations))];
  const isShared = authors.every(({affiliations}) => affiliations.length === places.length) && places.length === 1;
  // Numbers would run into those of the authors' footnotes.
  const hasNotes = authors.some(({name}) => /\^\[|\[\^/.test(name));
  const markOf = (place: string): string | number =>
    hasNotes ? String.fromCharCode(97 + places.indexOf(place)) : places.indexOf(place) + 1;
  const marks = (some: string[]): Token[] =>
    isShared || some.length === 0 ? [] : element(state, "sup", {}, plain(state, some.map(markOf).join(",")));
  const names = authors.flatMap(({name, affiliations}, i) => [
    plain(state, i === 0 ? "" : i < authors.length - 1 ? ", " : " and "),
    ...field("span", "author", name, "author"),
    ...marks(affiliations)
  ]);
  const addresses = places.map((place) => [...marks([place]), ...field("span", undefined, place, "author")]);
  const contacts = authors.flatMap(({name, email, orcid}) => {
    const link = (href: string, text: string): Token[] => [
      plain(state, " "),
      ...element(state, "a", {href}, plain(state, text))
    ];
    const id = orcid?.replace(/^.*orcid\.org\//, "");
    const links = [
      ...(email ? link(`mailto:${email}`, email) : []),
      ...(id ? link(`https://orcid.org/${id}`, `ORCID ${id}`) : [])
    ];
    return links.length > 0 ? [[...field("span", undefined, `${name.replace(/\^.*/s, "")}:`, "author"), ...links]] : [];
  });
  const rows = [...addresses, ...contacts].flatMap((row) => element(state, "p", {}, ...row));
  const content = [
    ...field("p", "document-number", number, "number"),
    ...field("h1", undefined, title, "title"),
    ...field("p", "subtitle", subtitle, "subtitle"),
    ...(names.length > 0 ? element(state, "p", {class: "authors"}, ...names) : []),
    ...(rows.length > 0 ? element(state, "div", {class: "affiliations"}, ...rows) : []),
    ...field("p", "date", date, "date")
  ];
  return content.length > 0 ? element(state, "header", {class: "masthead"}, ...content) : [];
}

function summary(state: StateCore, {abstract, keywords, lines}: FrontMatter): Token[] {
  const content: Token[] = [];
  if (abstract) {
    content.push(...element(state, "p", {class: "abstract-title"}, plain(state, "Abstract")));
    state.md.block.parse("\n".repeat(lines.abstract - 1) + abstract, state.md, state.env, content);
  }
  const words = keywords.flatMap((word, i) => [
    plain(state, i === 0 ? " " : "; "),
    ...element(state, "span", {class: "keyword"}, inlineToken(state, word, lines.keywords))
  ]);
  if (words.length > 0) {
    content.push(
      ...element(state, "p", {class: "keywords"}, ...element(state, "strong", {}, plain(state, "Keywords:")), ...words)
    );
  }
  return content.length > 0 ? element(state, "div", {class: "abstract"}, ...content) : [];
}
