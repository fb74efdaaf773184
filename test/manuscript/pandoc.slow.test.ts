import {convert} from "pandoc-wasm";
import {expect, test} from "vitest";
import {bodyOf} from "../export/word.js";
import {compose} from "./compose.js";

const r = String.raw;

/** Each is read as Pandoc reads it, with no warning. */
const ALIKE = [
  // Dashes, quotation marks and escapes.
  "In 1972--2024 whales kept to 200~m --- or less... Or not.",
  "A \"strike\" is 'a hit', in the whalers' and Hill's sense of the '90s.",
  '"*Megaptera*" and *Megaptera*\'s range ("north"), at 12°30\'S.',
  'A 4" harpoon.',
  r`1972\-\-2024, \"plain\", \'plain\', a\...`,
  r`Dr.\ Quill, 200\ m, 5\° and \*stars\*, \_bars\_, \[brackets\], \$5 and \\.`,
  "Options (a), (c), (r) and (tm), +-5, and so on!!!! Really,, yes",
  '`a--b "c"` and <https://example.org/a--b/O\'Brien...>',
  "One\\\ntwo  \nthree\nfour",
  "One\n\n\\\n\nTwo",
  "&plusmn;5 &amp; &#8211; AT&T, a < b > c",
  "Fuel cost $5 and then $6.",
  // Superscripts and subscripts.
  r`F~40%~ is from Quill^1\*^, and H~2~O from ^14^C.`,
  r`km^2^, yr^-1^, N~1+~, N~t+1~, P~a\ cat~, C~*t*~ and Reed^1,2^.`,
  "B~0.54K~/B~(0)~ and 10^-0.5^, 3^rd^.",
  "~5 to ~6 whales, 2^10 and ~~old~~ new",
  // Emphasis, spans and links.
  "*One*, **two**, _four_, snake_case_name, 2 * 3 * 4 and un*frigging*likely.",
  "[Iwc]{.smallcaps} and [more]{#more lang=en}",
  '[A link](https://example.org/p?q=x%26y "Title"){target="_blank"} and `code`{.r}.',
  "[The paper](https://example.org/M%FCller.pdf), <https://example.org/M%FCller> and [this][x].\n\n[x]: https://example.org/a%2Fb",
  "## Methods\n\nSee [Methods] and [these][Methods], but not [Results].",
  "A `<b>raw</b>`{=html} word.",
  // Lists.
  "a. First\nb. Second",
  "(a) First\n(b) Second\n    goes on\n(c) Third",
  "a) First\n\nb) Second\n\n    More of it.\n\nAfter.",
  "i. One\nii. Two\niii. Three\niv. Four\nv. Five",
  "(h) Eight\n(i) Nine\n(j) Ten",
  "(iv) Four\n(v) Five",
  "(1) One\n(2) Two",
  "#. One\n#. Two",
  "A.  One\nB.  Two",
  "I)  One\nII) Two",
  "c. Three\nd. Four",
  "1. One\n    a. Inner\n    b. Inner\n        i. Innermost\n2. Two",
  "a. One\n    - Inner\n    - Inner\nb. Two",
  "a. One\n\n(a) Another list",
  "> (a) Quoted\n> (b) items",
  "3. Three\n4. Four",
  "B. Quill counted them.\n\np. 5 has the count.\n\nE. robustus is grey.",
  "The catch (see panel\na) rose, as in part\nii. of the paper.",
  "- [ ] To do\n- [x] Done",
  "- One\n\n<!-- -->\n\n- Another list",
  "Strike\n:   A whale hit by a harpoon.",
  "Strike\n\n:   A hit.\n\n    Or two.\n\n*Loss*\n\n:   A whale that sinks.\n:   Or escapes.",
  "Strike\n  ~ A hit.",
  // Blocks.
  "## Hill's rule -- again {#rule}\n\nText\n\n* * *\n\n> A quotation\nthat goes on.",
  "Methods\n-------\n\nText",
  '| a | b |\n|---|--:|\n| 1950--60 | F~msy~ |\n| -- | "x" |',
  "::: {.aside}\nOuter\n\n:::: inner\nInner\n::::\n:::",
  '```\n"a" -- <!-- kept --> \\emph{b}\n```\n\n    indented -- code',
  "```{=html}\n<p>Raw <b>HTML</b></p>\n```",
  "<div>\n\nSome *Markdown* -- here.\n\n</div>",
  // Comments.
  "Rounded. <!--\n# ask\nI doubt it.\n-->\n\nFlown. <!-- one\n\ntwo --> Twice.",
  "One\n<!-- alone on its line -->\nparagraph.",
  "<!-- first --> Then *text*.",
  "A `<!-- shown -->` comment.",
  "- One <!-- x\n  y -->\n- Two",
  "[//]: # (A comment)\n\nText",
  "Text\n\n\\begin{comment}\nPrivate\n\nwords\n\\end{comment}\n\nMore"
];

/** Each is read otherwise, with a warning at this line. */
const WARNED: [string, number, RegExp][] = [
  ["One\n" + r`\gls{iwc} manages \emph{Balaena} \citep{quill}.`, 2, /TeX outside maths/],
  ["Text\n\n" + r`\begin{center}` + "\nWords\n" + r`\end{center}`, 3, /TeX outside maths.*lines 3 and 5/],
  ["So\na^2+b^2 = c^2", 2, /superscript or subscript/],
  ["From ~5,000-~6,000 whales", 1, /superscript or subscript/],
  ["Text\n\n(@) First\n(@) Second", 3, /numbered example/],
  ["Text\n\n| Line one\n| Line two", 3, /line block/],
  ["% A title\n% An author\n\nText", 1, /title that starts with %/],
  ["Text\n\n+---+---+\n| a | b |\n+---+---+", 3, /grid or simple/],
  ["Year   Catch\n-----  -----\n1950   400", 2, /grid or simple/],
  ["Text\n\n<div>\nSome *Markdown*\n</div>", 4, /inside a block of HTML/],
  ["<table>\n<tr><td>1950--60</td></tr>\n</table>", 2, /inside a block of HTML/],
  ["The chance was\n> 0.05 in all.", 2, /in mid-sentence/],
  ["The change was\n- 5 whales.", 2, /in mid-sentence/],
  ["As in whale\n# 12 of the list.", 2, /in mid-sentence/]
];

const MARKED = /^(p|li|dt|dd|ul|ol|blockquote|h\d|td|th|tr|pre|hr|br|em|strong|s|del|sub|sup|code|a)$/;

/** The words, with the marks of all that a reader could tell apart. */
function outline(node: Node): string {
  if (node.nodeType !== 1) return node.nodeType === 3 ? node.textContent! : "";
  const element = node as Element;
  const inner = [...element.childNodes].map(outline).join("");
  const name = element.localName.replace("del", "s");
  if (element.matches(".masthead")) return "";
  if (name === "input") return element.hasAttribute("checked") ? "☒ " : "☐ ";
  // Whether a list is set tight is no part of its text.
  if (!MARKED.test(name) || element.matches("li > p, dd > p")) return name === "p" ? ` ${inner} ` : inner;
  const numbering = name === "ol" ? `${element.getAttribute("type") ?? 1}/${element.getAttribute("start") ?? 1}` : "";
  return `⟨${name}${numbering}${element.getAttribute("href") ?? ""}|${inner}⟩`;
}

const tidy = (body: Element) =>
  outline(body)
    .replace(/\s+/g, " ")
    .replace(/ ?(⟨(?!em|strong|s\b|su|code|a)[^|]*\|⟩?) ?/g, "$1")
    .replace(/ (?=⟩|$)/g, "");

async function byPandoc(text: string) {
  const {stdout} = await convert({from: "markdown", to: "html", wrap: "none"}, `${text}\n`, {});
  return tidy(bodyOf(stdout));
}

test.each(ALIKE)("%j is read as Pandoc reads it", async (text) => {
  const {body, faults, warnings} = compose(text);
  expect([tidy(body), ...faults, ...warnings]).toEqual([await byPandoc(text)]);
});

test.each(WARNED)("%j is read otherwise, with a warning at line %i", async (text, line, problem) => {
  const {body, warnings} = compose(text);
  expect(tidy(body)).not.toBe(await byPandoc(text));
  expect(warnings).toEqual([expect.stringMatching(new RegExp(`^:${line}: .*${problem.source}`))]);
});
