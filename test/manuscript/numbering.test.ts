import {expect, test} from "vitest";
import {compose} from "./compose.js";

const TABLE = "| a | b |\n| - | - |\n| 1 | 2 |";

function sound(text: string) {
  const composed = compose(text);
  expect([...composed.faults, ...composed.warnings]).toEqual([]);
  const ids = [...composed.body.querySelectorAll("[id]")].map(({id}) => `#${id}`);
  expect(ids).toEqual([...new Set(ids)]);
  for (const link of composed.body.querySelectorAll("a[href^='#']")) expect(ids).toContain(link.getAttribute("href"));
  return composed;
}

test("the author's pictures, tables and equations are numbered with the rest, in each tool's syntax", () => {
  const {body, texts} =
    sound(`@fig-map, @Fig:map, \${ref("map")}, [-@fig-a], [Fig. @fig-a], [@tbl-x; @tbl:y], @eq-n, \\eqref{eq-n}, \\@ref(eq:m)

\${exhibit("a", {caption: \`See \${ref("tbl-x")}, @fig-map and $K$.\`})}

![The *area*, as in @tbl-x (\${1 + 1}).](map.png){#fig-map width=50%}

${TABLE}
: Catches, by @eq-n {#tbl-x}

Table: Before {#tbl:y}

${TABLE}

Where
$$
N = a
+ b
$$ {#eq-n}

\\begin{equation}
m = 1 (\\#eq:m)
\\end{equation}`);
  expect(texts("p")[0]).toBe("Figure 2, Figure 2, Figure 2, 1, Fig. 1, Table 1 and Table 2, Equation 1, (1), (2)");
  expect(texts("figcaption")).toEqual([
    "Figure 1. See Table 1, Figure 2 and K.",
    "Figure 2. The area, as in Table 1 (2).",
    "Table 1. Catches, by Equation 1",
    "Table 2. Before"
  ]);
  expect(texts(".equation")).toEqual(["N=a+b(1)", "m=1(2)"]);
  expect(texts("td")).toEqual(["1", "2", "1", "2"]);
  expect(["alt", "style"].map((name) => body.querySelector("img")!.getAttribute(name))).toEqual([
    "The area, as in Table 1 (2).",
    "width: 50%"
  ]);
});

test("a picture with no id has a caption but no number, and in a sentence has neither", () => {
  expect(sound("![Alone](a.png)\n\nAn ![icon](b.png) here").texts("figcaption")).toEqual(["Alone"]);
});

test("blocks, cells and HTML can be numbered, and a figure can have parts", () => {
  const {texts} = sound(`::: {#fig-both}
![North](n.png){#fig-n}

![South](s.png){#fig-s}

Both grounds
:::

<table id="tbl-h"><caption>After @fig-s</caption><tr><td title="$a$">$\\mu$ &amp; \${1} < 2</td></tr></table>

\`\`\`js
//| label: fig-cell
//| fig-cap: "As @fig-both"
1
\`\`\``);
  expect(texts("figcaption")).toEqual([
    "(a) North",
    "(b) South",
    "Figure 1. Both grounds",
    "Table 1. After Figure 1b",
    "Figure 2. As Figure 1"
  ]);
  expect(texts("td")).toEqual(["μ & 1 < 2"]);
});

test("each appendix counts afresh, under its letter", () => {
  const {texts} = sound(`---
number-sections: true
---
@sec-m, @sec-sub, @sec-data, @tbl-b, @eq-b, @sec-thanks

## Methods {#sec-m}
### Model {#sec-sub}
## Thanks {- #sec-thanks}
## Data {#sec-data .appendix}
### Catches

${TABLE}

: First

## Annex D: More {.appendix}

${TABLE}

: Second {#tbl-b}

$$x$$ {#eq-b}`);
  expect(texts("p")[0]).toBe("Section 1, Section 1.1, Appendix A, Table D.1, Equation D.1, Thanks");
  expect(texts("h2, h3")).toEqual([
    "1 Methods",
    "1.1 Model",
    "Thanks",
    "Appendix A. Data",
    "A.1 Catches",
    "Annex D: More"
  ]);
  expect(texts("figcaption")).toEqual(["Table A.1. First", "Table D.1. Second"]);
});

test.each(["\\appendix", "# (APPENDIX) Appendices {-}"])("%s starts the appendices", (command) => {
  const {texts} = sound(`## Text\n\n${command}\n\n## Appendix\n\n## More\n\n## References`);
  expect(texts("h2")).toEqual(["Text", "Appendix A", "Appendix B. More", "References"]);
});

test("lines of equations are numbered as LaTeX numbers them, and definitions last", () => {
  const {texts} = sound(String.raw`\newcommand{\R}[1]{\mathbf{#1}}

\begin{align}
a &= \R{x} \label{eq:a} \\ % first
b &= 2 \nonumber \\
c &= 3 \tag{B}
\end{align}

$$d \overset{\eqref{eq:a}}{=} 4 \label{d}$$ so \ref{d} and @eq:a cost $5 or $6.`);
  expect(texts(".equation")).toEqual(["a=𝐱(1)b=2c=3(B)", "d=(1)4(2)"]);
  expect(texts("p").at(-1)).toMatch(/ so 2 and Equation 1 cost \$5 or \$6\.$/);
});

test.each([
  ["So $$\na\n+ b\n$$ holds", ["a+b"]],
  ["$$\na\n=\nb\n$$\n{#eq-x}\n- item", ["a=b"]],
  ["- item\n  \\[\n  a_1\n  - b\n  \\]", ["a1−b"]],
  ["A $95%$ interval, $$p = 5% + x$$ and $$a % private\n+ b$$", ["95%", "p=5%+x", "a+b"]],
  ["\\(x\\), \\[1\\], \\[2\\] = 3 and `$$`\n- item", ["x"]],
  ["| $|x|$ | b |\n|-|-|\n| $P(a|b)$ | ${0 || 2} |", ["|x|", "P(a|b)"]]
])("the maths of %j is found whole", (text, maths) => {
  expect(sound(text).texts("math")).toEqual(maths);
});

test("the heading of a call-out is its label, and no section", () => {
  const {body, texts} = sound("::: {.callout-warning}\n## Provisional\nText\n:::");
  expect([body.querySelector(".warning")!.getAttribute("label"), texts("h2")]).toEqual(["Provisional", []]);
});

test("footnotes are numbered by their marks, and hold anything", () => {
  const {texts} = sound(
    "One[^b] two^[In *line*, [x].] three[^a][^b]\n\n[^a]: Provisional.\n[^b]: It is ${2 * 2}.\n\n    And $x$."
  );
  expect(texts("p")[0]).toBe("One1 two2 three31");
  expect(texts(".footnotes li")).toEqual(["It is 4. And x.", "In line, [x].", "Provisional."]);
});

test("a link finds its heading by Framework's, Pandoc's or the author's anchor", () => {
  const {body} = sound(
    "[a](#méthodes) [b](#methodes) [c](#方法) [d](#own) [e](#n1.5-rule)\n\n## Méthodes\n## 方法\n## 結果\n#### X {#own}\n## N1.5 rule"
  );
  const headings = [...body.querySelectorAll("p a")].map(
    (link) => body.querySelector(`[id="${link.getAttribute("href")!.slice(1)}"]`)!.textContent
  );
  expect(headings).toEqual(["Méthodes", "Méthodes", "方法", "X", "N1.5 rule"]);
});

test("superscripts, subscripts and spans are read, and sums are left alone", () => {
  const {texts} = compose("km^2^ N~min~ yr^-1^ [Iwc]{.smallcaps} a^2+b^2 ~5 to ~6 ~~old~~ {#x}");
  expect([texts("sup"), texts("sub"), texts(".smallcaps")]).toEqual([["2", "-1"], ["min"], ["Iwc"]]);
  expect(texts("p")[0]).toContain("a^2+b^2 ~5 to ~6 old {#x}");
});

test.each([
  [
    "![A](a.png){#fig-map}\n\nSee\n@fig-mop",
    "faults",
    /^:4: No figure with the id "fig-mop" is placed. Did you mean "fig-map"/
  ],
  ["$$a$$ {#eq-a}\n\n$$b$$ {#eq-a}", "faults", /^:3: Two equations have the id "eq-a"/],
  ["Text\n\n: Lost {#tbl-x}", "faults", /^:3: The caption of "tbl-x" has no table/],
  ["Text\n\n::: {.note}\nOpen", "faults", /^:3: This ":::" is never closed/],
  ["A[^1]\n\n[^1]: One\n\n[^1]: Two", "faults", /^:5: Two footnotes/],
  ["Text\n$x^$", "faults", /^:2: The maths "x\^" cannot be read: It ends too soon/],
  ["$$K = ${1}$$", "faults", /^:1: .*a cell is not run there/],
  ["A\nB[^1]", "warnings", /^:2: There is no footnote \[\^1\]/],
  ["A\n\n[^1]: Unused", "warnings", /^:3: Nothing refers to the footnote/],
  ["A\n\n$$ a", "warnings", /^:3: A "\$\$" in this paragraph is never closed/],
  [`${TABLE} 3 |`, "warnings", /^:3: This row has more cells/],
  ["[a](#nowhere)", "warnings", /^:1: The link to "#nowhere" leads nowhere/],
  ["+---+---+\n| a | b |\n+---+---+", "warnings", /^:1: One of Pandoc's grid/]
] as const)("%j is remarked on at its line", (text, kind, remark) => {
  expect(compose(text)[kind]).toEqual([expect.stringMatching(remark)]);
});
