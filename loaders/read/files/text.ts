import {isUtf8} from "node:buffer";
import type {Unreadable} from "../source.js";

/** Text in any encoding that people save, with LF between its lines. */
export async function decodeText(bytes: Uint8Array): Promise<string | Unreadable> {
  const text = (await decode(bytes))
    .replace(/^\ufeff+/, "")
    .replace(/\r+\n|\r/g, "\n")
    // DOS ends a file with Ctrl-Z.
    // eslint-disable-next-line no-control-regex
    .replace(/\x1a$/, "");
  const binary = text.indexOf("\0");
  if (binary < 0) return text;
  return {
    line: text.slice(0, binary).split("\n").length,
    problem: "The file is not text, or is damaged.",
    mend: "Save it again as text in UTF-8."
  };
}

async function decode(bytes: Uint8Array): Promise<string> {
  const wide = wideEncoding(bytes);
  if (!wide && isUtf8(bytes)) return new TextDecoder().decode(bytes);
  // Node's own decoder gets Windows-1252 wrong.
  const {default: iconv} = await import("iconv-lite");
  if (wide) return iconv.decode(Buffer.from(bytes), wide);
  // Text pasted between files leaves both encodings in one, so each run of accented letters is judged alone.
  return Buffer.from(bytes)
    .toString("latin1")
    .replace(/[\x80-\xff]+/g, (letters) => {
      const run = Buffer.from(letters, "latin1");
      return isUtf8(run) ? run.toString() : iconv.decode(run, "windows-1252");
    });
}

function wideEncoding(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return "utf-32be";
  // Without a mark, UTF-16 shows in the zero half of each digit.
  const start = bytes.subarray(0, 2000);
  const zeros = (parity: number) => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  return zeros(1) > start.length / 4 ? "utf-16le" : zeros(0) > start.length / 4 ? "utf-16be" : undefined;
}
