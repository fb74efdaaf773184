import {AlignmentType, BorderStyle, type ILevelsOptions, type IStylesOptions, LevelFormat, ShadingType} from "docx";

// Lengths are in twentieths of a point, and font sizes in half points.
export const PAGE = {width: 11906, height: 16838, margin: 1134};
export const TEXT_WIDTH = PAGE.width - 2 * PAGE.margin;

/** In CSS pixels, leaving room for a caption. */
export const PICTURE_AREA = {width: TEXT_WIDTH / 15, height: 860};

export const CODE_FONT = "Courier New";
export const MUTED = "555555";
export const TONES: Record<string, string> = {good: "1B6B4A", warn: "8A5A00", bad: "B3261E", muted: MUTED};

const INDENT = 400;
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
    heading3: heading(21, 200, 2)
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

export function listLevels(ordered: boolean, start = 1): ILevelsOptions[] {
  return Array.from({length: LIST_LEVELS}, (_, level) => ({
    level,
    start,
    format: ordered ? LevelFormat.DECIMAL : LevelFormat.BULLET,
    text: ordered ? `%${level + 1}.` : "•",
    alignment: AlignmentType.LEFT,
    style: {paragraph: {indent: {left: INDENT * (level + 1), hanging: 0.75 * INDENT}}}
  }));
}
