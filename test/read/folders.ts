import {mkdirSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {readAssessment} from "../../loaders/read/index.js";
import {scratchFolder} from "../support/command.js";

export type Files = Record<string, string | Uint8Array>;

export const production = {
  "assessment.yaml": `format: 1
title: Invented
model: production
years: {first: 1950, present: 2000, last: 2020}
stocks:
  A:
    r: {uniform: [0, 0.1]}
    target: survey
catches:
  hunt: {of: A, file: catches.csv, columns: [north, south]}
observations:
  survey: {type: absolute, of: A, year: 1995, estimate: 4000, cv: 0.2}
  trend: {type: index, of: A, file: index.csv}
  photos: {type: recaptures, of: A, file: photos.csv, mortality: 0.03}
  aerial: {type: sightings, of: A, file: aerial.csv}
`,
  "catches.csv": "year,north,south,spare\n1960,100,0,7\n1961,1250,20.5,7\n1962,2300,40,7\n1963,50,0,7\n",
  "index.csv": "year,value,cv\n1985,1452,0.3\n1990,1617,0.25\n1995,2310,0.2\n",
  "photos.csv": "year,captures,1991,1992\n1990,100,3,NA\n1991,120,,5\n1992,140,,\n",
  "aerial.csv": "year,count,effort\n1980,4,100\n1990,9,150.5\n"
};

export const catchAtAge = {
  "assessment.yaml": `format: 1
title: Invented
model: catch-at-age
years: {first: 1990, last: 2000}
biology:
  mortality: {file: mortality.csv}
  maturity: {age50: 2, width: 0.5, first_age: 1}
  msyr: 0.02
  msyl: 0.6
stocks:
  A: {regions: [west, east], mature_females: {year: 1998, estimate: 2000, cv: 0.1}}
selectivity:
  all: {years: [1990, 2000], estimate: by-region}
catches: {file: catches.csv, columns: [taken]}
ages: {file: ages.csv}
`,
  "mortality.csv": "age,value\n0,0.2\n1,0.15\n2,0.15\n3,0.15\n",
  "catches.csv": "year,region,sex,taken\n1995,west,male,50\n1995,west,female,40\n1996,east,male,60\n",
  "ages.csv": "year,region,sex,0,1,2,3+\n1995,west,male,1,4,6,30\n1996,east,male,0,2,7,41\n"
};

export function writeFiles(folder: string, files: Files): string {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), {recursive: true});
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** The files with one piece of text replaced. It must be there, or the test would prove nothing. */
export function edited(files: Files, name: string, from: string, to: string): Files {
  const text = files[name] as string;
  if (!text.includes(from)) throw new Error(`${name} has no ${from}`);
  return {...files, [name]: text.replace(from, () => to)};
}

export function extended(files: Files, yaml: string): Files {
  return {...files, "assessment.yaml": `${files["assessment.yaml"]}${yaml}\n`};
}

export function read(files: Files) {
  return readAssessment(writeFiles(join(scratchFolder(), "mine"), files));
}
