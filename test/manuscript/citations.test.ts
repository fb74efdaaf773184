import {expect, test} from "vitest";
import {compose} from "./compose.js";

const BIB = String.raw`% Kept by someone@example.org
@string{jw = "Journal of Whales"}
@Comment{jabref-meta: databaseType:bibtex;}
@article{adler2001, author = {Adler, Ann and M{\"u}ller, B.}, title = {Counts of \emph{Megaptera} \& {IWC} areas},
  journal = jw, year = 2001, volume = 3, number = {2}, pages = {1--20}, doi = {10.1/a_b}}
@techreport{brown:a, author = {Brown, C. and Dale, D. and de la Mer, E.}, title = {First}, year = 2009,
  institution = {IWC}, type = {Paper}, number = {SC/61/SH1}}
@techreport{brown:b, author = {Brown, C. and Dale, D. and de la Mer, E.}, title = {Second}, year = 2009}
@book(iwc, author = {{Whale Commission}}, title = "Rules (new)", year = {in press}, publisher = {P})
@misc{many, author = {Young, Y. and others}, title = {Notes}, year = 1999}
@article{broken, title = {x} year = 2}
@article{bare, journal = Nature}`;

const cite = (text: string, front = "") =>
  compose(`---\nbibliography: refs.bib\n${front}---\n${text}`, {"refs.bib": BIB});

test.each([
  ["[@adler2001].", "(Adler and Müller, 2001)."],
  ["@adler2001 says", "Adler and Müller (2001) says"],
  ["@adler2001 [p. 33] says", "Adler and Müller (2001, p. 33) says"],
  ["@adler2001 [table 2] says", "Adler and Müller (2001, table 2) says"],
  ["Adler's [-@adler2001]", "Adler’s (2001)"],
  [
    "[see @adler2001, pp. 3-5, and *passim*; also @iwc]",
    "(see Adler and Müller, 2001, pp. 3–5, and passim; also Whale Commission, in press)"
  ],
  ["[@adler2001, 95% limits]", "(Adler and Müller, 2001, 95% limits)"],
  ["[@brown:a; @brown:b]", "(Brown et al., 2009a, 2009b)"],
  ["[@{brown:a}] and\n[@many]", "(Brown et al., 2009) and (Young et al., 1999)"],
  ["[@adler2001, with ${1 + 1} surveys]", "(Adler and Müller, 2001, with 2 surveys)"],
  ["@adler2001によれば", "Adler and Müller (2001)によれば"],
  ["a@example.org, \\@home, `@x`, 5 @ 3, [@me](https://example.org/@me)", "a@example.org, @home, @x, 5 @ 3, @me"]
])("%s is written as %s", (text, written) => {
  const {texts, faults} = cite(text);
  expect(faults).toEqual([]);
  expect(texts("p")[0]).toBe(written);
});

test("the list holds what is cited, in order, and each citation links to its entry", () => {
  const {body, texts} = cite("[@iwc; @adler2001]\n\n## Data {.appendix}\n\n@brown:a", "nocite: '@many'\n");
  expect(texts("h2")).toEqual(["References", "Appendix A. Data"]);
  expect(texts(".reference")).toEqual([
    "Adler, A. and Müller, B. 2001. Counts of Megaptera & IWC areas. Journal of Whales 3(2): 1–20. https://doi.org/10.1/a_b",
    "Brown, C., Dale, D. and de la Mer, E. 2009. First. Paper SC/61/SH1, IWC.",
    "Whale Commission. in press. Rules (new). P.",
    "Young, Y. et al. 1999. Notes."
  ]);
  expect(cite("@brown:b").texts(".reference")).toEqual(["Brown, C., Dale, D. and de la Mer, E. 2009. Second."]);
  const links = [...body.querySelectorAll(".citation a")].map((link) => link.getAttribute("href"));
  expect([...new Set(links)]).toEqual(["#ref-iwc", "#ref-adler2001", "#ref-brown:a"]);
});

test.each([
  ["## References\n\n## After\n\nText", ["References", "After"]],
  ["## Sources\n\n::: {#refs}\n:::\n\n## After\n\nText", ["Sources", "After"]],
  ["## Références", ["Références"]]
])("the list goes where the author makes room: %s", (text, headings) => {
  const {texts} = cite(`@iwc\n\n${text}`);
  expect(texts("h2")).toEqual(headings);
  expect(texts("h2 + #refs")).toEqual(["Whale Commission. in press. Rules (new). P."]);
});

test.each(["cetacean", "apa", "harvard", "vancouver"])(
  "in the %s style, a DOI with brackets keeps its address",
  (csl) => {
    const doi = "10.1890/0012-9658(2002)083[1421:A<B>C]2.0.CO;2";
    const {body, texts} = compose(`---\nbibliography: refs.bib\ncsl: ${csl}\n---\n@a`, {
      "refs.bib": `@article{a, author = {Adler, A.}, title = {Counts}, journal = {Whales}, year = 2002, doi = {${doi}}}`
    });
    expect(texts(".reference")[0]).toContain(doi);
    expect(decodeURI(body.querySelector(".reference a")!.getAttribute("href")!)).toBe(`https://doi.org/${doi}`);
  }
);

test("a numbered style counts in the order of reading, through footnotes and captions", () => {
  const {texts} = cite(
    'A[^n] @adler2001\n\n${exhibit("a", {caption: "*After* [@many]"})}\n\n[^n]: [@iwc, p. 2]',
    "csl: vancouver\n"
  );
  expect(texts(".citation")).toEqual(["Adler and Müller (2)", "(3)", "(1, p. 2)"]);
  expect(texts("figcaption")).toEqual(["Figure 1. *After* (3)"]);
  expect(texts(".reference")[0]).toMatch(/^1\. Whale Commission/);
});

test("CSL-JSON is set in the author's own style, as footnotes if it says so", () => {
  const files = {
    "a.json": JSON.stringify([
      {id: "a", type: "book", title: "<script>T", URL: "javascript:x", author: [{family: "Ōsumi"}]}
    ]),
    "n.csl": `<style xmlns="http://purl.org/net/xbiblio/csl" class="note" version="1.0"><citation><layout suffix=".">
      <text variable="title"/></layout></citation><bibliography><layout><text variable="URL"/></layout></bibliography></style>`
  };
  const {body, texts, faults} = compose("---\nbibliography: [a.json]\ncsl: n.csl\n---\nSo [@a]. Yes", files);
  expect([faults, texts("p")]).toEqual([[], ["So.1 Yes", "javascript:x", "<script>T."]]);
  expect(body.querySelector("script, a[href^=javascript]")).toBeNull();
});

test("without a bibliography, @ stays text", () => {
  const {texts, faults} = compose("Ask @adler [see @brown, p. 3].");
  expect([faults, texts("p, h2")]).toEqual([[], ["Ask @adler [see @brown, p. 3]."]]);
});

test.each([
  ["One\ntwo [@adler2010]", "", /^:5: The bibliography has no key "adler2010". Did you mean "adler2001"/],
  ["@broken", "", /^refs.bib:11: The entry "broken" cannot be read/],
  ["@bare", "", /^refs.bib:12: .*"Nature" is not in braces/],
  ["@iwc", "csl: nature\n", /^:3: There is no citation style "nature"/],
  ["@iwc", "nocite: '@nobody'\n", /^:3: The bibliography has no key "nobody"/]
])("%s %s has one fault, with its place", (text, front, fault) => {
  expect(cite(text, front).faults).toEqual([expect.stringMatching(fault)]);
});

test.each([
  [{}, /^:2: There is no bibliography "a.json"/],
  [{"a.json": '[\n{"id": "b"},\n{"id": "a" "title": 1}]'}, /^a.json:3: This cannot be read/],
  [{"a.json": '[\n{"title": "T"}]'}, /^a.json:2: This reference has no key/]
])("a bibliography that cannot be read has one fault, and its keys have none", (files, fault) => {
  expect(compose("---\nbibliography: a.json\n---\n@a", files).faults).toEqual([expect.stringMatching(fault)]);
});
