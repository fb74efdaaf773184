import {columnName, type Row, type SummaryRow} from "../../engine/model.js";
import type {TableCell} from "../exhibit.js";
import {
  formatFixed,
  formatInterval,
  formatList,
  formatPrinted,
  formatQuantity,
  formatRange,
  MISSING,
  quantitySymbol,
  kindOf,
  type Estimate
} from "../kit/index.js";
import type {Agreement, Gap, Pairing} from "./agreement.js";

export const EMPTY_CELL: TableCell = {text: MISSING, tone: "muted"};

export const AGREEMENT_TONES: Record<Agreement, TableCell["tone"]> = {agrees: "good", close: "warn", differs: "bad"};

/** Colour is lost in print, so the verdict is also a sign. */
const SIGNS: Record<Agreement, string> = {agrees: "", close: "*", differs: "**"};

export const SIGNS_NOTE =
  "A printed value marked * is close to the recomputed one, and one marked ** differs. The rest agree.";

export function estimateCell(quantity: string, value: Estimate | undefined): TableCell {
  if (!value) return EMPTY_CELL;
  const text = formatQuantity(quantity, value.estimate);
  return value.p05 === value.p95 ? {text} : {text, detail: formatInterval(quantity, value.p05, value.p95)};
}

/** A minimised −ln L has no Monte Carlo error, and lies below its bootstrap range, so it is shown alone. */
export function summaryCell(summary: SummaryRow | undefined): TableCell {
  if (!summary) return EMPTY_CELL;
  const cell = estimateCell(summary.quantity, summary);
  return kindOf(summary.quantity) === "likelihood" && !summary.estimateError ? {text: cell.text} : cell;
}

export function printedCell({published, gaps}: Pairing): TableCell {
  if (!published) return EMPTY_CELL;
  const [estimate, p05, p95] = (["estimate", "p05", "p95"] as const).map((statistic) => {
    const agreement = gaps.find((gap) => gap.statistic === statistic)?.agreement;
    const text = formatPrinted(published[statistic], published.precision[statistic]);
    return {agreement, text: published[statistic] === null ? "n/a" : text + SIGNS[agreement ?? "agrees"]};
  });
  return {
    text: estimate.text,
    ...((published.p05 !== null || published.p95 !== null) && {detail: formatRange(p05.text, p95.text)}),
    ...(estimate.agreement && {tone: AGREEMENT_TONES[estimate.agreement]})
  };
}

/** Recomputed less printed: a percentage, or a difference where a percentage means nothing. */
export function formatGap(quantity: string, {printed, recomputed}: Gap): string {
  const gap = recomputed - printed;
  const isShare = kindOf(quantity) !== "likelihood" && printed !== 0;
  const text = isShare ? `${formatFixed((100 * gap) / Math.abs(printed), 1)}%` : formatQuantity(quantity, gap);
  return gap > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

/** The notes in `published.csv`, each once, with the values that it is about. */
export function publishedNotes(pairings: Pairing[]): string[] {
  const rows = pairings.flatMap(({published}) => (published?.note ? [published] : []));
  return [...new Set(rows.map(({note}) => note))].map((note) => {
    const about = rows.filter((row) => row.note === note);
    const values = new Set(about.map(({stock, quantity}) => quantitySymbol(columnName(stock, quantity))));
    return `${formatList([...values])} in ${formatList([...new Set(about.map((row) => row.scenario))])}. ${note}`;
  });
}

export function pairingData(scenario: string, {stock, quantity, summary, published, gaps}: Pairing): Row {
  return {
    scenario,
    stock,
    quantity,
    estimate: summary?.estimate ?? null,
    p05: summary?.p05 ?? null,
    p95: summary?.p95 ?? null,
    estimate_error: summary?.estimateError ?? null,
    printed: published?.estimate ?? null,
    printed_p05: published?.p05 ?? null,
    printed_p95: published?.p95 ?? null,
    agreement: gaps.find((gap) => gap.statistic === "estimate")?.agreement ?? null,
    note: published?.note ?? ""
  };
}
