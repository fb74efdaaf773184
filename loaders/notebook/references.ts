// The files and modules that an author's code names.
import {join, posix} from "node:path";
import {findFiles} from "@observablehq/framework/dist/javascript/files.js";
import {findImports} from "@observablehq/framework/dist/javascript/imports.js";
import {transformJavaScriptSync} from "@observablehq/framework/dist/javascript/module.js";
import {parseProgram} from "@observablehq/framework/dist/javascript/parse.js";
import {getImplicitFileImports} from "@observablehq/framework/dist/libraries.js";
import {CallError} from "../../src/components/page/names.js";
import {type Attachment, missingFile, type Needs, type Reach, sitePath} from "./attachments.js";

/** A node of Acorn's syntax tree. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Syntax = {type: string; start: number; end: number} & Record<string, any>;

/** A cell or a module as Framework parses it. */
export interface Code {
  input: string;
  body: Syntax;
  imports: {name: string; type: "local" | "global"}[];
  files: {node: Syntax; name: string; method?: string}[];
}

export const isLocal = (specifier: unknown): specifier is string => /^\.{0,2}\//.test(String(specifier));

export function* descendants(node: Syntax): Generator<Syntax> {
  yield node;
  for (const child of Object.values(node).flat()) if (typeof child?.type === "string") yield* descendants(child);
}

/** Points code at the site's paths for the files and modules that it names. `within` is its own folder. */
export function pointAtSite(code: Code, reach: Reach, within = "."): Needs & {source: string} {
  const locate = (find: typeof modulePath, name: string): string => {
    const fromFolder = name.startsWith("/") ? name : posix.join(within, name);
    const path = find(fromFolder, reach);
    if (path === undefined) throw missingFile(fromFolder);
    return path;
  };
  const attached = code.files.map(({node, name}) => ({node: node.arguments[0], path: locate(sitePath, name)}));
  const imported = [...descendants(code.body)]
    .filter(({type, source}) => /^(Import|Export)/.test(type) && isLocal(source?.value))
    .map(({source}) => ({node: source, path: locate(modulePath, source.value)}));
  return {
    source: [...attached, ...imported]
      .sort((a, b) => b.node.start - a.node.start)
      .reduce(
        (text, {node, path}) => text.slice(0, node.start) + JSON.stringify(path) + text.slice(node.end),
        code.input
      ),
    files: attached.map(({path}) => path),
    modules: imported.map(({path}) => path),
    libraries: [
      ...code.imports.filter(({type}) => type === "global").map(({name}) => name),
      ...getImplicitFileImports(code.files.map(({method}) => method))
    ]
  };
}

/** The path in the site of the module that a report calls `name`. One of the author's is read, with all that it uses. */
export function modulePath(name: string, reach: Reach): string | undefined {
  const path = sitePath(name, reach, "module");
  const module = path === undefined ? undefined : reach.attachments.get(path);
  if (module && !module.code) {
    // Modules may import each other.
    module.code = {source: "", files: [], modules: [], libraries: []};
    module.code = pointAtSite(parseModule(module, reach), reach, posix.dirname(module.name));
  }
  return path;
}

/** The path in the site of what an element's attribute names. Framework takes a script's source for a module. */
export function elementPath(name: string, tag: string, reach: Reach): string | undefined {
  return tag === "script" && /\.m?js$/.test(name) ? modulePath(name, reach) : sitePath(name, reach);
}

function parseModule({name, source}: Attachment, {folder, segment}: Reach): Code {
  try {
    const [text, language] = [String(folder.read(source)), posix.extname(source).slice(1)];
    const input = /^(tsx?|jsx)$/.test(language)
      ? transformJavaScriptSync(text, language, join(folder.path, source))
      : text;
    const [body, path] = [parseProgram(input), `/${segment}/${name}`];
    return {input, body, imports: findImports(body, path, input), files: findFiles(body, path, input)};
  } catch (error) {
    const reason = (error as Error).message.split("\n").at(-1);
    throw new CallError(
      `The module "${name}" cannot be read: ${reason}.`,
      "Mend its JavaScript.",
      posix.basename(name)
    );
  }
}

/** What code needs, with all that the author's modules need in turn. */
export function allNeeds(direct: Needs, {attachments}: Reach): Needs {
  const parts = new Set([direct]);
  for (const {modules} of parts) for (const path of modules) parts.add(attachments.get(path)?.code ?? direct);
  const all = (kind: keyof Needs): string[] => [...new Set([...parts].flatMap((part) => part[kind]))];
  return {files: all("files"), modules: all("modules"), libraries: all("libraries")};
}
