/** Each is far above real use, and is refused at once. */
export const LIMITS = {
  /** Of ":::" blocks, brackets and BibTeX's braces, one inside another. */
  depth: 50,
  /** Of a report with all that it includes. */
  characters: 5_000_000,
  includes: 1_000
} as const;
