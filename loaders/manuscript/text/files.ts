import {isUtf8} from "node:buffer";
import type {Folder} from "../../folder.js";
import {decodeLegacy} from "../../read/files/legacy-encodings.js";
import type {Remarks} from "../remarks.js";

/** Without a byte order mark or carriage returns. */
export function plainLines(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

/** A file that a report names, in whatever encoding it was saved. It warns if that cannot be told. */
export function readText(folder: Folder, file: string, {warnings}: Remarks): string | undefined {
  const bytes = folder.read(file);
  if (!bytes) return undefined;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return plainLines(bytes.toString("utf16le"));
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return plainLines(new TextDecoder("utf-16be").decode(bytes));
  if (isUtf8(bytes)) return plainLines(bytes.toString());
  const {text, isGarbled} = decodeLegacy(bytes, []);
  const problem = "The file's encoding cannot be told, so its letters are garbled.";
  if (isGarbled) warnings.push({file, problem, mend: "Save it again as UTF-8."});
  return plainLines(text);
}
