// Whether a column of CVs holds fractions or percentages.
import {LARGEST_CV, LIKE_A_PERCENTAGE} from "../cv.js";
import {settingName} from "../settings.js";
import type {CvUnit, GridRow} from "../source.js";
import {quote} from "../wording.js";
import {CV, isMissing, type Kind, readValue, shownPercentage} from "./cells.js";
import type {Field} from "./fields.js";
import {readNumber} from "./numbers.js";
import type {Table} from "./table.js";

const IN_PERCENT: Kind = {
  ...CV,
  objection: (value) =>
    value > 100 * LARGEST_CV
      ? [`which is over the limit of ${100 * LARGEST_CV}%`, "If it is a standard error, call it se."]
      : CV.objection!(value / 100)
};

/**
 * Reads the CVs of the series whose first table is `owner`. A cell that shows its own % is what it shows. The bare
 * numbers share one unit, which is the one `given` or else follows from the whole column, whatever `where` selects.
 */
export function cvCells(owner: Table, field: Field, given?: CvUnit): (row: GridRow) => number | undefined {
  const {table, column} = field;
  const setting = (unit: CvUnit) => `"cv_unit: ${unit}" to ${settingName(owner.path)}`;
  const unit = given ?? inferUnit(field, setting);
  if (!unit) return () => undefined;
  warnOfSmallNumbers(field, unit, given, setting);
  return (row) => {
    const shown = shownPercentage(table, row, column);
    if (shown === undefined) {
      const value = readValue(table, row, column, unit === "percent" ? IN_PERCENT : CV);
      return value && unit === "percent" ? value / 100 : value;
    }
    if (shown > 0 && shown <= LARGEST_CV) return shown;
    const reason = `which is ${Number((100 * shown).toPrecision(12))}%`;
    return table.refuse(row, column, reason, `Give a CV above zero and up to ${100 * LARGEST_CV}%.`);
  };
}

function bareNumbers({table, column}: Field, rows: GridRow[]): {row: GridRow; value: number}[] {
  const mark = table.decimalMark(column, CV.scale) ?? "point";
  return rows.flatMap((row) => {
    const cell = table.cell(row, column);
    const reading = readNumber(cell, mark) ?? readNumber(cell, mark === "point" ? "comma" : "point");
    return reading && reading.value > 0 && !isMissing(cell) && !row.percents?.includes(column)
      ? {row, value: reading.value}
      : [];
  });
}

const isHeadedAsPercent = ({table, column}: Field) => /%|percent|pct/i.test(table.layout.names[column]);

function inferUnit(field: Field, setting: (unit: CvUnit) => string): CvUnit | undefined {
  const {table, column} = field;
  if (!isHeadedAsPercent(field)) {
    const numbers = bareNumbers(field, table.rows);
    const large = numbers.find(({value}) => value > LARGEST_CV);
    // One large number among fractions is a slip of its own, which a unit would not mend.
    const isGeneral = numbers.filter(({value}) => value >= 1).length * 2 > numbers.length;
    if (!large || !isGeneral || numbers.some(({value}) => value > 100 * LARGEST_CV)) return "fraction";
    const mend = `If the whole column is in percent, add ${setting("percent")}. If it holds standard errors, call it se.`;
    return table.refuse(large.row, column, LIKE_A_PERCENTAGE, mend);
  }
  const heading = table.layout.names[column];
  const values = bareNumbers(field, table.layout.rows).map(({value}) => value);
  const isPercent = table.grid.inPercent?.includes(heading) || values.some((value) => value > LARGEST_CV);
  if (!isPercent && values.every((value) => value < 1)) return "fraction";
  if (isPercent || values.every((value) => value >= 1)) return (table.inPercent.add(heading), "percent");
  return table.fault(
    table.layout.line,
    `The numbers under ${quote(heading)} could be percentages or fractions.`,
    `If 1.5 there would mean 1.5%, add ${setting("percent")}. If it would mean 150%, add ${setting("fraction")}.`
  );
}

/** A number below 1 that is said to be a percentage is more often a fraction. */
function warnOfSmallNumbers(field: Field, unit: CvUnit, given: CvUnit | undefined, setting: (unit: CvUnit) => string) {
  const {table, column} = field;
  const numbers = bareNumbers(field, table.rows);
  const small = numbers.filter(({value}) => value < 1);
  // A scenario with other CVs may have inherited the unit.
  const isDoubtful = given ? unit === "percent" && small.length === numbers.length : isHeadedAsPercent(field);
  if (!small.length || !isDoubtful) return;
  const [{row, value}] = small;
  const mend = given
    ? 'If the column holds fractions, write "cv_unit: fraction".'
    : unit === "percent"
      ? `If that is right, add ${setting("percent")}. If not, write it in percent like the rest.`
      : `If that is right, add ${setting("fraction")}. If not, add ${setting("percent")}.`;
  const read = unit === "percent" ? value : Number((100 * value).toPrecision(12));
  const problem = `Column ${quote(table.layout.names[column])} has ${value}, which is read as a CV of ${read}%.`;
  table.warn(row.lines?.[column] ?? row.line, problem, mend);
}
