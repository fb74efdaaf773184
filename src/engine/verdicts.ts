import type {CheckRow} from "./model.js";

export type Finding = Omit<CheckRow, "scenario">;

type Sentences = (string | false | undefined)[];

/** Nearer to its limit than this many Monte Carlo errors, a verdict could change with the seed. */
export const BORDERLINE_ERRORS = 2;

export const BORDERLINE = "Borderline: it is within Monte Carlo error of its limit.";

export function isBorderline({note}: Finding): boolean {
  return note.includes(BORDERLINE);
}

export function isNear(value: number, limit: number, error: number): boolean {
  return Math.abs(value - limit) < BORDERLINE_ERRORS * error;
}

/** Whether a share of `draws` independent draws is near a limit. */
export function isShareNear(share: number, limit: number, draws: number): boolean {
  return isNear(share, limit, Math.sqrt((limit * (1 - limit)) / draws));
}

/** `fault` says why the value is flagged, or is false when it passes. */
export function judged(
  check: string,
  subject: string,
  value: number | null,
  fault: string | false,
  {
    borderline = false,
    remarks = [],
    caveats = []
  }: {borderline?: boolean; remarks?: Sentences; caveats?: Sentences} = {}
): Finding {
  const caveat = caveats.filter(Boolean).join(" ");
  const note = [fault, borderline && BORDERLINE, caveat, ...remarks].filter(Boolean).join(" ");
  return {check, subject, value, verdict: fault ? "flag" : "pass", note, ...(caveat && {caveat})};
}

/** Give `nominal` where the check could not have failed, but still yields a number. */
export function notApplicable(check: string, subject: string, reason: string, nominal?: number): Finding {
  return {
    check,
    subject,
    value: null,
    verdict: "not-applicable",
    note: reason,
    ...(nominal !== undefined && {nominal})
  };
}
