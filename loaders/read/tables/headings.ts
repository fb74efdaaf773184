// What a heading suggests that its column holds. Only messages go by this: the reader never guesses.
import {own} from "../settings.js";
import {normalName} from "./names.js";

/** The words by which tables commonly head each column, the most telling first. */
export const WORDS: Record<string, RegExp[]> = {
  year: [
    /\b(years?|yrs?|yy+|ano|anio|año|année|annee|jahr|år|aar)\b|年|год/u,
    /\b(season|saison|temporada)\b/,
    /\b(date|time)\b/
  ],
  // The standard error of a logarithm is close to a CV.
  cv: [/\bc ?v|cv\b|coef\w* (of )?var|\brse\b/, /\b(log|ln) ?s[ed]\b|\bs[ed] ?(of )?(log|ln)/],
  se: [/\bs ?e\b|\b(std|standard|st) ?err/, /\bs ?d\b|\b(std|standard|st) ?dev/],
  lower: [/\b(low(er)?|lwr|lo?|l ?c[il]|c[il] ?l|ll|lb|l ?95|2 5|q ?0?25)\b/],
  upper: [/\b(u|up(per)?|upr|hi(gh)?|u ?c[il]|c[il] ?u|ul|ub|u ?95|97 5|q ?975)\b/],
  interval: [/\b(ci|cri|interval|limits)\b/],
  value: [
    /\b(value|estimate|est|abundance|abund|n ?hat|index|cpue)\b/,
    /\b(mean|median|obs|rate|mortality|density)\b/,
    /^[nm]\b/
  ],
  count: [/\b(counts?|sightings?|seen|whales|schools|groups|number)\b/, /^n\b/],
  effort: [/\b(effort|hours?|hrs|days?|km|nm|nmi|miles|distance)\b/],
  captures: [/\b(captur\w*|marked|released?|identified|tagged|ids?)\b/, /^n\b/],
  region: [/\b(region|area|subarea|zone|ground|stratum)\b/],
  sex: [/\b(sex|sx|gender|sexe|sexo)\b/],
  age: [/\bages?\b/]
};

/** Numbers that say when, where or which, or that measure a whale. */
const LABEL =
  /^(no|nr|row|record|x|unnamed \d+)$|\b(months?|mon|mo|mm|mes|mois|monat|dd|week|quarter|qtr|seas|lat|latitude|lon|long|longitude|length|len|depth|code|id)\b|^(day|date|season|fleet|area|subarea|region|zone|stratum|stock|species|sp|sex|age|gear|station|vessel|leg|survey)( no| number)?$|月/u;

/** "CV_ship", "Nhat.SE" and "lowerCI" as separate words. */
export function wordsOf(heading: string): string {
  return normalName(
    heading
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .replace(/[^\p{L}\d]+/gu, " ")
      .replace(/(\p{L})(\d)/gu, "$1 $2")
  );
}

export function isCalled(heading: string, name: string): boolean {
  return own(WORDS, name)?.some((words) => words.test(wordsOf(heading))) ?? false;
}

/** Whether a column's numbers are labels or uncertainties, and so no series of their own. */
export function isAncillary(heading: string): boolean {
  return LABEL.test(wordsOf(heading)) || ["cv", "se", "lower", "upper"].some((name) => isCalled(heading, name));
}

/** The level of confidence limits, where their headings state it: "90% CI", "L80", or "5%" and "95%". */
export function statedLevel(headings: string[]): number | undefined {
  const [low, high = low] = headings.map((heading) => Number(/(?<![\d.])\d\d?(\.\d)?(?!\d)/.exec(heading)?.[0]));
  const level = low === high ? low : low + high === 100 ? high - low : NaN;
  return level >= 50 ? level / 100 : undefined;
}
