import {AlignmentType, BorderStyle, type ILevelsOptions, type IStylesOptions, LevelFormat, ShadingType} from "docx";

// Lengths are in twentieths of a point, and font sizes in half points.
export const PAGE = {width: 11906, height: 16838, margin: 1134};
export const TEXT_WIDTH = PAGE.width - 2 * PAGE.margin;

export const TWIPS_PER_PIXEL = 15;

/** The most, in CSS pixels, that leaves room for a caption. */
export const PICTURE_HEIGHT = 860;

export const CODE_FONT = "Courier New";
export const MUTED = "555555";
export const TONES: Record<string, string> = {good: "1B6B4A", warn: "8A5A00", bad: "B3261E", muted: MUTED};

export const INDENT = 400;
const SANS = "Arial";

const heading = (size: number, before: number, outlineLevel?: number) => ({
  run: {font: SANS, size, bold: true, color: "16324A"},
  paragraph: {keepNext: true, outlineLevel, spacing: {before, after: 120}}
});

export const STYLES: IStylesOptions = {
  default: {
    document: {run: {font: "Times New Roman", size: 22, language: {value: "en-GB"}}},
    title: heading(36, 0),
    heading1: heading(27, 360, 0),
    heading2: heading(23, 260, 1),
    heading3: heading(21, 200, 2),
    heading4: heading(20, 160, 3),
    heading5: heading(19, 160, 4),
    footnoteText: {run: {size: 18}, paragraph: {spacing: {after: 40}}}
  },
  paragraphStyles: [
    {id: "Normal", name: "Normal", quickFormat: true},
    {
      id: "BodyText",
      name: "Body Text",
      basedOn: "Normal",
      paragraph: {spacing: {after: 140, line: 264, lineRule: "auto"}}
    },
    {id: "Subtitle", name: "Subtitle", basedOn: "Normal", run: {color: MUTED}, paragraph: {spacing: {after: 280}}},
    {id: "MinorHeading", name: "Minor Heading", basedOn: "Normal", ...heading(20, 200)},
    {
      id: "DocumentNumber",
      name: "Document Number",
      basedOn: "Normal",
      run: {font: SANS, size: 20, bold: true},
      paragraph: {alignment: AlignmentType.RIGHT, spacing: {after: 280}}
    },
    {id: "Author", name: "Author", basedOn: "Normal", run: {size: 24}, paragraph: {spacing: {before: 120, after: 100}}},
    {id: "Affiliation", name: "Affiliation", basedOn: "Normal", run: {size: 18}, paragraph: {spacing: {after: 40}}},
    {id: "Date", name: "Date", basedOn: "Normal", paragraph: {spacing: {before: 100, after: 140}}},
    {id: "Abstract", name: "Abstract", basedOn: "Quote", run: {size: 20}},
    {
      id: "Bibliography",
      name: "Bibliography",
      basedOn: "Normal",
      run: {size: 20},
      paragraph: {indent: {left: INDENT, hanging: INDENT}, spacing: {after: 80}}
    },
    {id: "Quote", name: "Quote", basedOn: "BodyText", paragraph: {indent: {left: INDENT, right: INDENT}}},
    {
      id: "Caption",
      name: "caption",
      basedOn: "Normal",
      run: {font: SANS, size: 18},
      paragraph: {keepLines: true, spacing: {before: 160, after: 160}}
    },
    {id: "Figure", name: "Figure", basedOn: "Normal", paragraph: {keepNext: true, spacing: {before: 160}}},
    {id: "TableText", name: "Table Text", basedOn: "Normal", run: {font: SANS, size: 16}},
    {id: "TableNote", name: "Table Note", basedOn: "TableText", run: {color: MUTED}, paragraph: {spacing: {after: 80}}},
    {id: "Code", name: "Code", basedOn: "BodyText", run: {font: CODE_FONT, size: 18}},
    {
      id: "Warning",
      name: "Warning",
      basedOn: "BodyText",
      paragraph: {
        shading: {type: ShadingType.CLEAR, fill: "FDF3DC"},
        border: {left: {style: BorderStyle.SINGLE, size: 24, color: "B97A00", space: 6}}
      }
    }
  ]
};

export const LIST_LEVELS = 6;

const NUMBER_FORMATS: Record<string, ILevelsOptions["format"]> = {
  a: LevelFormat.LOWER_LETTER,
  A: LevelFormat.UPPER_LETTER,
  i: LevelFormat.LOWER_ROMAN,
  I: LevelFormat.UPPER_ROMAN
};

/** `type` is that of an HTML list, and a list of bullets has none. `form` is its punctuation, around a 1. */
export function listLevels(type: string | undefined, start: number, form = "1."): ILevelsOptions[] {
  return Array.from({length: LIST_LEVELS}, (_, level) => ({
    level,
    start: Math.max(0, start),
    format: type ? (NUMBER_FORMATS[type] ?? LevelFormat.DECIMAL) : LevelFormat.BULLET,
    text: type ? form.replace("1", `%${level + 1}`) : "•",
    alignment: AlignmentType.LEFT,
    style: {paragraph: {indent: {left: INDENT * (level + 1), hanging: 0.75 * INDENT}}}
  }));
}
