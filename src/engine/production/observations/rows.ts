/** The observation with only its rows up to a year, or undefined if fewer than `least` are left. */
export function rowsUntil<O extends {rows: {year: number}[]}>(
  observation: O,
  year: number,
  least: number
): O | undefined {
  const rows = observation.rows.filter((row) => row.year <= year);
  return rows.length >= Math.min(least, observation.rows.length) ? {...observation, rows} : undefined;
}
