// The parts of an xlsx workbook (ECMA-376) that all its sheets share.
import {posix} from "node:path";
import {shifted} from "../../tables/note-marks.js";
import {type Attributes, isOn, visitPart, type Visitor} from "./archive.js";

export interface Tab {
  name: string;
  isHidden: boolean;
  /** Absent for a chart, which has no cells. */
  part?: string;
}

export type NumberFormat = "date" | "percent" | "plain";

export interface Book {
  bytes: Uint8Array;
  tabs: Tab[];
  strings: string[];
  /** By a cell's style. */
  formats: NumberFormat[];
  /** The time of day zero. */
  epoch: number;
  /** A program that writes formulas without working them out asks for this. */
  asksToBeCalculated: boolean;
}

/** The built-in number formats that show a date, those of East Asian editions included. */
const DATE_FORMATS = [
  [14, 17],
  [22, 22],
  [27, 31],
  [34, 36],
  [50, 58]
];

const PERCENT_FORMATS = [9, 10];

/** Nothing if the archive is not a workbook. */
export function openBook(bytes: Uint8Array): Book | undefined {
  const main = relationsOf(bytes, "").find(({type}) => type === "officeDocument")?.part ?? "xl/workbook.xml";
  if (!main.endsWith(".xml")) return undefined;
  const relations = relationsOf(bytes, main);
  const partOf = (wanted: string) => relations.find(({type}) => type === wanted)?.part ?? `xl/${wanted}.xml`;
  const book = {bytes, tabs: [] as Tab[], epoch: Date.UTC(1899, 11, 30), asksToBeCalculated: false};
  visitPart(bytes, main, {
    open(name, attributes) {
      if (name === "workbookPr" && isOn(attributes.date1904)) book.epoch = Date.UTC(1904, 0, 1);
      if (name === "calcPr") book.asksToBeCalculated = isOn(attributes.fullCalcOnLoad);
      if (name !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const {part} = relations.find((relation) => relation.id === id && relation.type === "worksheet") ?? {};
      book.tabs.push({name: attributes.name ?? "", isHidden: /hidden/i.test(attributes.state ?? ""), part});
    }
  });
  if (!book.tabs.length) return undefined;
  return {
    ...book,
    strings: sharedStrings(bytes, partOf("sharedStrings")),
    formats: numberFormats(bytes, partOf("styles"))
  };
}

function relationsOf(bytes: Uint8Array, owner: string): {id?: string; type: string; part: string}[] {
  const folder = posix.dirname(owner);
  const found: Attributes[] = [];
  visitPart(bytes, posix.join(folder, "_rels", `${posix.basename(owner)}.rels`), {
    open: (name, attributes) => name === "Relationship" && found.push(attributes)
  });
  return found.map(({Id: id, Type: type = "", Target: target = ""}) => ({
    id,
    type: posix.basename(type),
    part: posix.resolve("/", folder, target).slice(1)
  }));
}

/** Joins the runs of a piece of rich text. It leaves out the readings that Japanese editions store beside kanji. */
export class RichText implements Visitor {
  private text = "";
  private isReading = false;
  private alignment?: string;

  open(name: string, attributes: Attributes): void {
    if (name === "rPh") this.isReading = true;
    else if (name === "vertAlign") this.alignment = attributes.val;
  }

  close(name: string, text: string): void {
    if (name === "rPh") this.isReading = false;
    else if (name === "r") this.alignment = undefined;
    else if (name === "t" && !this.isReading) this.text += shifted(unescaped(text), this.alignment);
  }

  take(): string {
    const {text} = this;
    this.text = "";
    return text;
  }
}

function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

function sharedStrings(bytes: Uint8Array, part: string): string[] {
  const strings: string[] = [];
  const rich = new RichText();
  visitPart(bytes, part, {
    open: (name, attributes) => rich.open(name, attributes),
    close: (name, text) => (name === "si" ? strings.push(rich.take()) : rich.close(name, text))
  });
  return strings;
}

function numberFormats(bytes: Uint8Array, part: string): NumberFormat[] {
  const codes = new Map<number, string>();
  const formats: number[] = [];
  let section = "";
  visitPart(bytes, part, {
    open(name, {numFmtId, formatCode = ""}) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(name)) section = name;
      else if (name === "numFmt" && section === "numFmts") codes.set(Number(numFmtId), formatCode);
      else if (name === "xf" && section === "cellXfs") formats.push(Number(numFmtId));
    }
  });
  return formats.map((format) => {
    const code = codes.get(format)?.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
    if (code === undefined ? PERCENT_FORMATS.includes(format) : code.includes("%")) return "percent";
    const isDate =
      code === undefined
        ? DATE_FORMATS.some(([from, to]) => format >= from && format <= to)
        : /[yd]|mmm/i.test(code) && !/general|standard/i.test(code);
    return isDate ? "date" : "plain";
  });
}
