import {expect, test} from "vitest";
import {compose} from "./compose.js";

const r = String.raw;
const WHO = "author = {Quill, Ada}, title = {Counts}, year = 1993";
const cite = (bib: string | Buffer) => compose("---\nbibliography: refs.bib\n---\n@a", {"refs.bib": bib});

test.each([
  ["techreport", "institution = {Department of Ships and Seals}", "Department of Ships and Seals."],
  ["book", "publisher = {Oar and Anchor}, address = {Northby and Southby}", "Oar and Anchor, Northby and Southby."],
  ["phdthesis", "school = {College of Arts and Seas}", "PhD thesis, College of Arts and Seas."],
  ["techreport", "institution = {Institute}, publisher = {Press}, number = {7}", "7, Institute, Press."],
  ["misc", "number = {SC/61/SH1}, howpublished = {Paper for the committee}", "SC/61/SH1, Paper for the committee."],
  ["book", "editor = {Reed, Bo}, series = {Memoirs}, number = 4", "Edited by B. Reed. Memoirs 4."],
  ["incollection", "booktitle = {Whales}, series = {Memoirs}, pages = {3--4}", "In: Whales, Memoirs, pp. 3–4."],
  ["misc", "url = {https://example.org/get?path=a%2Fb}", "https://example.org/get?path=a%2Fb"],
  ["misc", r`howpublished = {\url{https://example.org/a\_b\%26c}}`, "https://example.org/a_b%26c"],
  ["article", r`journal = {J. Res.\ Man\-age.}, doi = {10.1000/a\_1}`, "J. Res. Manage. https://doi.org/10.1000/a_1"],
  ["article", "journal = {J}, month = june, doi = {https://doi.org/10.1000/a}", "J. https://doi.org/10.1000/a"],
  ["article", r`journal = {The $95\%$ J}, abstract = {Costs $5}, note = {Publisher: Oar}`, "The 95% J."],
  ["article", 'journal = jw # " Two", % a comment\n volume = 3', "Journal of Whales Two 3."],
  ["inproceedings", "crossref = {PARENT}", "In: B. Reed (ed.) The Book."]
])("@%s with %s is printed whole", (type, fields, printed) => {
  const others = `@string{j = "Journal"}\n@string{JW = j # " of Whales"}\n@proceedings{parent, title = {The Book}, editor = {Reed, Bo}}`;
  const {texts, faults, warnings} = cite(`@${type}{a, ${WHO}, ${fields}}\n${others}`);
  expect([...texts(".reference"), ...faults, ...warnings]).toEqual([`Quill, A. 1993. Counts. ${printed}`]);
});

test("a link leads to the address as it was written", () => {
  const {body} = cite(`@misc{a, ${WHO}, url = {https://example.org/get?a=b%2Fc&d=%FC}}`);
  expect(body.querySelector(".reference a")!.getAttribute("href")).toBe("https://example.org/get?a=b%2Fc&d=%FC");
});

test("the letters of Windows-1252 that Latin-1 lacks are read", () => {
  const bib = "@book{a, author = {O\x92Brien, P. and \x8aimek, J.}, title = {Marks, 1932\x961938}, year = 1990}";
  expect(cite(Buffer.from(bib, "latin1")).texts(".reference")).toEqual([
    "O’Brien, P. and Šimek, J. 1990. Marks, 1932–1938."
  ]);
});

test.each([
  [`@article{a, ${WHO}, journal = {J}, note = {In Japanese}}`, /leaves out the note of "a"/],
  [`@article{a, ${WHO}, journal = {Cetology}, booktitle = {Whales}}`, /The field "journal" of "a" is left out/],
  [`@article{a, ${WHO}, title = {Other}}`, /has the field "title" twice/],
  [`@article{a, ${WHO}, crossref = {lost}}`, /The crossref "lost" of "a" is not in/],
  [r`@book{a, ${WHO}, publisher = {\acronym}}`, /The command \\acronym in "a" is not known/],
  ["@book{a, author = {Northern Whale Commission}, title = {Rules}}", /a person called "Commission"/],
  [`@article{b, title = {{Diet}\n\n@book{a, ${WHO}}`, /The entry "b" is never closed/]
])("%s is listed, with a warning", (bib, warning) => {
  const {texts, faults, warnings} = cite(bib);
  expect([texts(".reference").length, faults]).toEqual([1, []]);
  expect(warnings).toEqual([expect.stringMatching(new RegExp(`^refs.bib:1: .*${warning.source}`))]);
});

test.each([
  ["journal = marmamsci}", /"marmamsci" is not in braces/],
  ["journal = {J}", /is never closed/],
  ["journal = {J}}, volume = 3}", /is closed before its last field/],
  [`note = ${"{".repeat(50_000)}${"}".repeat(50_000)}}`, /has more than 50 braces/]
])("a cited entry that cannot be read is a fault (%#)", (end, fault) => {
  expect(cite(`\n@article{a, ${WHO}, ${end}`).faults).toEqual([
    expect.stringMatching(new RegExp(`^refs.bib:2: .*${fault.source}`))
  ]);
});

test("a work has one year's letter in the text and in the list, though its twin is not cited", () => {
  const bib = `@book{a, ${WHO}}\n@book{b, ${WHO.replace("Counts", "Ages")}}`;
  const {texts} = compose("---\nbibliography: refs.bib\nnocite: '@b'\n---\n@a", {"refs.bib": bib});
  expect(texts(".citation, .reference")).toEqual([
    "Quill (1993b)",
    "Quill, A. 1993a. Ages.",
    "Quill, A. 1993b. Counts."
  ]);
});
