import type {CheckRow} from "../../model.js";

export type Finding = Omit<CheckRow, "scenario">;

/** `fault` says why the value is flagged, or is false when it passes. */
export function judged(check: string, subject: string, value: number, fault: string | false): Finding {
  return {check, subject, value, verdict: fault === false ? "pass" : "flag", note: fault || ""};
}

export function notApplicable(check: string, subject: string, reason: string): Finding {
  return {check, subject, value: null, verdict: "not-applicable", note: reason};
}
