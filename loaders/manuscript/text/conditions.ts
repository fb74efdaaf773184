import type {Braces} from "../syntax/attributes.js";

/** The page and `report.html` are one format, and Word is the other. */
export type Format = "html" | "docx";

/** What Quarto's conditions are tested against. */
export interface Edition {
  format: Format;
  /** The front matter. */
  meta: Record<string, unknown>;
  /** Set once a condition has asked for the format. */
  variesByFormat?: boolean;
}

/** The last is how Pandoc writes a comment that it found in a Word file. */
export const CONDITIONAL_CLASS = /^(content-hidden|content-visible|hidden|comment-start)$/;

const CONDITIONS: Record<string, (value: string, edition: Edition) => boolean> = {
  format(value, edition) {
    edition.variesByFormat = true;
    return value.toLowerCase().replace(/^html([45]|:js)$/, "html") === edition.format;
  },
  meta: (path, {meta}) =>
    /^(true|yes)$/i.test(String(path.split(".").reduce<unknown>((within, key) => Object(within)[key], meta))),
  profile: () => false
};

export function isConditional({classes}: Braces): boolean {
  return classes.some((name) => CONDITIONAL_CLASS.test(name));
}

/** As in Quarto, a block's class applies when all its conditions hold. It throws for one that it does not know. */
export function isShown({classes, values}: Braces, edition: Edition): boolean {
  const holds = Object.entries(values).map(([key, value]) => {
    if (!/^(when|unless)/.test(key)) return true;
    const [, word, name = ""] = /^(when|unless)-(.*)$/.exec(key) ?? [];
    if (!Object.hasOwn(CONDITIONS, name)) throw new SyntaxError(`The condition "${key}" is not known.`);
    return CONDITIONS[name](value, edition) === (word === "when");
  });
  if (classes.includes("hidden") || classes.includes("comment-start")) return false;
  return holds.every(Boolean) === !classes.includes("content-hidden");
}
