export type Attributes = Record<string, string | undefined>;

/** What Pandoc writes in braces: `{#id .class key="value"}`. */
export interface Braces {
  id?: string;
  classes: string[];
  values: Record<string, string>;
}

const PART = String.raw`[#.][^\s{}"]+|-(?=[\s}])|[a-z][\w-]*=(?:"[^"]*"|'[^']*'|[^\s{}"']+)`;
const BRACES = String.raw`\{\s*((?:${PART})(?:\s+(?:${PART}))*)\s*\}`;
const LEADING = new RegExp(`^${BRACES}`);
const TRAILING = new RegExp(String.raw`(?<![$\\^_])${BRACES}\s*$`);

function parse(text = ""): Braces {
  const braces: Braces = {classes: [], values: {}};
  for (const [part] of `${text} `.matchAll(new RegExp(PART, "g"))) {
    const [, key, , value] = /^([\w-]+)=(["']?)([^]*)\2$/.exec(part) ?? [];
    if (key) braces.values[key] = value;
    else if (part[0] === "#") braces.id = part.slice(1);
    else braces.classes.push(part === "-" ? "unnumbered" : part.slice(1));
  }
  return braces;
}

/** The braces that a text starts with, and their length. */
export function leadingBraces(text: string): (Braces & {length: number}) | undefined {
  const found = LEADING.exec(text);
  return found ? {...parse(found[1]), length: found[0].length} : undefined;
}

/** What follows the colons that open a block: braces, or one class. */
export function divisionBraces(text: string): Braces | undefined {
  const name = text.trim().replace(/\s*(?<!:):+$/, "");
  return leadingBraces(/^[\w-]+$/.test(name) ? `{.${name}}` : name);
}

/** The braces that a text ends with, which may be none, and the text before them. */
export function trailingBraces(text: string): Braces & {rest: string} {
  const found = TRAILING.exec(text);
  return {...parse(found?.[1]), rest: text.slice(0, found?.index).trimEnd()};
}

/** The attributes that mean something in HTML. */
export function htmlAttributes({id, classes, values}: Braces): Attributes {
  const sizes = ["width", "height"].flatMap((name) => {
    const size = values[name] ?? values[`out-${name}`];
    return size ? [`${name}: ${/^[\d.]+$/.test(size) ? `${size}px` : size}`] : [];
  });
  const style = [...sizes, values.style ?? []].flat().join("; ");
  return {id, class: classes.join(" ") || undefined, style: style || undefined, title: values.title, lang: values.lang};
}
