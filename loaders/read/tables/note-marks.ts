// A raised digit or letter is kept as Unicode's raised character, so that "215¹" can never be taken for 2151.
import type {GridCell} from "../source.js";

const PLAIN = "0123456789abcdefghijklmnoprstuvwxyz";
const SHIFTED = {superscript: "⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ", subscript: "₀₁₂₃₄₅₆₇₈₉"};

const MARK = `[${SHIFTED.superscript}${SHIFTED.subscript}]`;
const MARKS = new RegExp(`${MARK}+`, "g");
const LAST_MARKS = new RegExp(`(?<!${MARK}) ?\\(?${MARK}{1,3}(?:, ?${MARK}{1,3}){0,5}\\)?$`);

/** A run of a workbook's text, as its `vertAlign` shows it. */
export function shifted(text: string, alignment: string | undefined): string {
  if (alignment !== "superscript" && alignment !== "subscript") return text;
  return text.replace(/[\da-z]/g, (character) => SHIFTED[alignment][PLAIN.indexOf(character)] ?? character);
}

/** A cell without the note marks at its end. "10³" may be a power, and stays. */
export function unmarked(cell: GridCell): string {
  const text = String(cell);
  const bare = text.replace(LAST_MARKS, "");
  return bare === "10" && /^10\p{No}+$/u.test(text) ? text : bare;
}

/** So that "km²" can be typed as "km2". A raised digit after a number stays apart from it. */
export function withPlainMarks(text: string): string {
  return text.replace(MARKS, (marks, at: number) =>
    /^\d\p{No}/u.test(text.slice(Math.max(at - 1, 0), at + 1)) ? `^${marks.normalize("NFKC")}` : marks.normalize("NFKC")
  );
}
