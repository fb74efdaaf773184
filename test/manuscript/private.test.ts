import * as fc from "fast-check";
import {expect, test} from "vitest";
import {openFolder} from "../../loaders/folder.js";
import {isDraft, readManuscript, writtenTitle} from "../../loaders/manuscript/manuscript.js";
import {compose} from "./compose.js";

const FENCE = "```";
const nowhere = openFolder("nowhere");

/** Each holds SECRET, and nothing else to show. */
const PRIVATE_PHRASES = [
  "<!-- SECRET -->",
  "<!--\n# SECRET\n\n- SECRET `x\n-->",
  `<!-- SECRET\n\n${FENCE}js\nSECRET -->`,
  "<!-- SECRET ${SECRET} [@SECRET] ![](SECRET.png) {{< include SECRET.md >}}\n::: -->",
  "[SECRET [x](y) SECRET]{.content-hidden}",
  '[SECRET]{.content-visible when-format="pdf"}',
  '[SECRET]{.comment-start id="1" author="SECRET"}',
  "<span hidden>SECRET <span>SECRET</span> SECRET</span>",
  "<!– SECRET –>",
  "{>> SECRET <<}",
  "\\iffalse SECRET \\fi"
];

const PRIVATE_BLOCKS = [
  "::: {.content-hidden}\nSECRET\n\n::: note\nSECRET\n:::\n\n## SECRET\n:::",
  `::: content-hidden\n${FENCE}\n:::\n${FENCE}\nSECRET\n:::`,
  "::: {.content-hidden} <!-- SECRET -->\nSECRET <!--\n:::\n--> SECRET\n::: <!-- SECRET -->",
  '::: {.content-hidden when-format="html"}\nSECRET\n:::',
  '::: {.content-visible unless-format="html"}\nSECRET\n:::',
  '::: {.content-visible when-meta="final"}\nSECRET\n:::',
  '::: {.content-visible when-profile="team"}\nSECRET\n:::',
  "::: hidden\nSECRET\n:::",
  "- ::: {.content-hidden}\n  SECRET\n  :::",
  '<div class="content-hidden">\n\nSECRET\n\n</div>',
  '<div style="color: red; display: none"><div>SECRET</div>SECRET</div>',
  `${FENCE}{.r .content-hidden}\nSECRET\n${FENCE}`,
  `${FENCE}{=html}\n<!-- SECRET -->\n<p hidden>SECRET</p>\n${FENCE}`,
  `${FENCE}{=comment}\nSECRET\n${FENCE}`,
  `${FENCE}{r setup, include=FALSE}\nSECRET\n${FENCE}`,
  `${FENCE}{r}\n#| echo: false\nSECRET\n${FENCE}`,
  "\\begin{comment}\nSECRET\n\nSECRET\n\\end{comment}",
  "---\n# SECRET\nnote: SECRET\n---",
  "    <!-- SECRET -->"
];

const SETTINGS = ["@", "## Heading @", "- item @", "> quoted @", "| a |\n|---|\n| b @ |", "<div>@</div>", "it`s @"];

test("nothing private is left, and nothing else is lost, however they are mixed", async () => {
  const phrase = fc
    .tuple(fc.constantFrom(...SETTINGS), fc.constantFrom(...PRIVATE_PHRASES))
    .map(([setting, phrase]) => setting.replace("@", () => `KEPT ${phrase} KEPT`));
  const blocks = fc.array(fc.oneof(phrase, fc.constantFrom(...PRIVATE_BLOCKS)), {minLength: 1, maxLength: 5});
  const property = fc.property(blocks, (some) => {
    const text = `KEPT\n\n${some.join("\n\n")}\n\nKEPT`;
    const {body, faults} = compose(text);
    expect(faults).toEqual([]);
    expect(body.innerHTML).not.toMatch(/SECRET|<!--/);
    expect(body.textContent.match(/KEPT/g)).toEqual(text.match(/KEPT/g));
  });
  await fc.assert(property, {seed: 1, numRuns: 80, examples: PRIVATE_BLOCKS.map((block) => [[block]])});
});

test.each([
  `${FENCE}html\n<p>A<!-- SECRET --></p>\n${FENCE}`,
  `${FENCE}js\ndisplay(html\`<p>A<!-- SECRET --></p>\`)\n${FENCE}`,
  "${claim(true, `A <!-- SECRET --> [SECRET]{.content-hidden}`)}",
  `A\n\n${FENCE}\nnever closed\n\n<!-- SECRET -->`
])("a comment is no part of the code of %j", (text) => {
  const {markdown} = readManuscript(text, nowhere, {faults: [], warnings: []});
  expect(markdown).toContain("A");
  expect(markdown).not.toContain("SECRET");
});

test("the front matter has no comments either, and one may stand above it", () => {
  const text = `<!-- SECRET\n-->\n---\n# SECRET\ntitle: Whales <!-- SECRET -->\nauthor: [{name: A <!-- SECRET -->}]\nabstract: |\n  One <!-- SECRET\n\n  SECRET --> two.\n---\n\n@fig-x`;
  const {body, texts, faults} = compose(text);
  expect(body.innerHTML).not.toContain("SECRET");
  expect(texts("h1, .author, .abstract p")).toEqual(["Whales", "A", "Abstract", "One two."]);
  expect(faults).toEqual([expect.stringMatching(/^:13: No figure/)]);
  expect(writtenTitle("<!--\n# SECRET\n-->\n\n# Whales <!-- SECRET -->\n\nText", nowhere)).toBe("Whales");
});

test("each format has its own blocks, and counts its own figures", () => {
  const text = `---\nstage: {final: true}\n---\n
::: {.content-visible when-format="html"}\n![Live](a.png){#fig-live}\n\n![Page](a.png){#fig-map}\n:::\n
::: {.content-hidden unless-format="docx"}\n![Paper](a.png){#fig-map}\n:::\n
::: {.content-visible when-meta="stage.final"}\n## Final\n:::\n
See @fig-map[ in Word]{.content-visible when-format="docx"}.`;
  const shown = (format?: "docx") => compose(text, {}, format).texts("figcaption, :scope > h2, p");
  expect(shown()).toEqual(["Figure 1. Live", "Figure 2. Page", "Final", "See Figure 2."]);
  expect(shown("docx")).toEqual(["Figure 1. Paper", "Final", "See Figure 1 in Word."]);
});

test("a hidden block still defines maths, and a hidden element stays if a cell looks for it", () => {
  expect(compose("::: hidden\n$$\\def\\K{\\kappa} 4321$$\n:::\n\n$\\K$").texts("math")).toEqual(["κ"]);
  expect(compose('<p hidden id="more">More</p>\n\n`document.querySelector("#more")`').texts("#more")).toEqual(["More"]);
});

test.each([
  ["A\n<!-- SECRET", /^:2: The comment that starts with "<!--" is never closed/],
  ["A\n\n::: {.content-hidden}\nSECRET", /^:3: This ":::" is never closed/],
  ["A\n\n<div hidden>\nSECRET", /^:3: This hidden <div> is never closed/],
  ['A\n\n::: {.content-visible when-fromat="pdf"}\nSECRET\n:::', /^:3: The condition "when-fromat" is not known/],
  ["A\n\n::: {content-hidden}\nSECRET\n:::", /^:3: "{content-hidden}" cannot be read/],
  ["[SECRET\n\nSECRET]{.content-hidden}", /^:3: It is not clear what ".content-hidden" applies to/],
  ["A\n\n## SECRET {.hidden}\n\nSECRET", /^:3: It is not clear what ".hidden" applies to/],
  [":::a\n".repeat(50_000), /^:51: More than 50 ":::" blocks are open/],
  ["^[".repeat(50_000), /^:1: More than 50 brackets are open/]
])("a doubt about what is private is a fault (%#)", (text, fault) => {
  const {body, faults} = compose(text);
  expect(faults).toEqual([expect.stringMatching(fault)]);
  expect(body.textContent).not.toContain("SECRET");
});

test("an included file is part of the text, and a remark names the file and line that the author wrote", () => {
  const files = {
    "_a.qmd": "## Methods\n<!-- SECRET\nSECRET -->\nFlown \\gls{a}.\n\n{{< include '_b c.md' >}}\n",
    "_b c.md": Buffer.from("\x93Counted\x94 in @fig-none.\r\n", "latin1")
  };
  const {texts, faults, warnings} = compose("<!--\n\n-->\n{{< include _a.qmd >}}\n\nLast \\gls{b}. @tbl-none", files);
  expect(texts("h2, p")).toEqual(["Methods", "Flown \\gls{a}.", "“Counted” in .", "Last \\gls{b}."]);
  expect(faults.map((fault) => fault.split(": ")[0])).toEqual(["_b c.md:1", ":6"]);
  expect(warnings).toEqual([expect.stringMatching(/^_a.qmd:4: TeX outside .* at _a.qmd:4 and report.md:6\./)]);
});

test.each([
  [{}, /^:3: There is no file "a.md" to include/],
  [{"a.md": "\n{{< include ./a.md >}}"}, /^a.md:2: ".\/a.md" would include itself/],
  [
    {"a.md": "{{< include b.md >}}\n".repeat(40), "b.md": "{{< include c.md >}}\n".repeat(40), "c.md": "x"},
    /may include 1,000 files/
  ]
])("an include that cannot be made has one fault (%#)", (files, fault) => {
  expect(compose("A\n\n{{< include a.md >}}", files).faults).toEqual([expect.stringMatching(fault)]);
});

test("what Quarto and R Markdown would run has one warning for each kind, with its lines", () => {
  const text = [
    "It is `r round(n)`,\nor `{r} n`.",
    "{{< meta title >}}",
    "(ref:cap) The area.",
    "![(ref:cap)](p.png)",
    `${FENCE}{=latex}\n\\vspace{5mm}\n${FENCE}`,
    `${FENCE}{r}\nplot(n)\n${FENCE}`,
    "`\\hfill`{=latex} `r` and \\\\gls are sound."
  ].join("\n\n");
  const {body, warnings} = compose(text);
  expect(warnings.map((warning) => /^:(\d+): (\w+ \w+).*, at (.*?)\. /.exec(warning)!.slice(1))).toEqual([
    ["1", "Inline R", "lines 1 and 2"],
    ["14", "A chunk", "line 14"],
    ["10", "A raw", "line 10"],
    ["18", "Raw text", "line 18"],
    ["4", "A shortcode", "line 4"],
    ["6", "A text", "lines 6 and 8"]
  ]);
  expect(body.textContent).not.toMatch(/vspace|hfill/);
});

test("draft is true or false", () => {
  expect(["true", "false"].map((word) => isDraft(`---\ndraft: ${word}\n---\n`))).toEqual([true, false]);
  expect(compose("---\ndraft: maybe\n---\n").faults).toEqual([expect.stringMatching(/^:2: "draft" is "maybe"/)]);
});
