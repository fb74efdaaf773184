import {parseJavaScript} from "@observablehq/framework/dist/javascript/parse.js";
import {transpileJavaScript} from "@observablehq/framework/dist/javascript/transpile.js";
import {ORIGIN, type Reach} from "./attachments.js";
import type {Cell} from "./notebook.js";
import {allNeeds, type Code, descendants, isLocal, pointAtSite, type Syntax} from "./references.js";

/** A cell as Framework parses it. */
export interface ParsedCode extends Code {
  references: Syntax[];
  declarations: Syntax[] | null;
}

/** Finds all that a cell needs, and points its imports and attachments at their paths in the site. */
export function toCell(code: ParsedCode, place: Pick<Cell, "file" | "line" | "mode">, reach: Reach): Cell {
  const path = `/${reach.segment}/index`;
  const {source, ...needs} = pointAtSite(code, reach);
  const literalCalls = [...descendants(code.body)].filter(
    (node) => node.type === "CallExpression" && code.references.includes(node.callee) && node.arguments.every(isLiteral)
  );
  return {
    ...place,
    source,
    definition: transpileJavaScript(parseJavaScript(source, {path, inline: place.mode === "inline"}), {
      id: "",
      path,
      resolveImport: (specifier: string) => (isLocal(specifier) ? ORIGIN + encodeURI(specifier) : specifier)
    }),
    inputs: [...new Set(code.references.map(({name}) => name))],
    outputs: [...new Set(code.declarations?.map(({name}) => name))],
    ...allNeeds(needs, reach),
    literalCalls: literalCalls.map(({callee, start, end}) => ({
      name: callee.name,
      source: code.input.slice(start, end)
    }))
  };
}

function isLiteral(node: Syntax | null): boolean {
  if (node?.type === "ArrayExpression") return node.elements.every(isLiteral);
  if (node?.type === "ObjectExpression") return node.properties.every((p: Syntax) => !p.computed && isLiteral(p.value));
  return node?.type === "UnaryExpression" ? isLiteral(node.argument) : node?.type === "Literal";
}
