import {DESCRIPTION_FILE} from "./source.js";

export const SCHEMA_FILE = "assessment.schema.json";

const description = `# yaml-language-server: $schema=${SCHEMA_FILE}
# The line above lets an editor complete and check this file.
# All the numbers here are invented. Put your own in their place, and run "rorqual check" on this folder.
format: 1
title: An invented stock
source: Invented data, to show the format.
model: production

# Abundance is at carrying capacity, K, when the first year starts. Years after the present are projections.
years: {first: 1920, present: 2020, last: 2050}

stocks:
  coastal:
    r: {uniform: [0, 0.106]} # the prior on the greatest yearly growth rate
    target: survey # K needs no prior: it is solved for, to hit abundances drawn around this observation
    min_abundance: 50 # a trajectory that falls below this is rejected

catches:
  # The columns are added together. A year that the file does not list has no catch.
  whaling: {of: coastal, file: catches.csv, columns: [shore, pelagic]}

observations:
  # A CV is a fraction: 0.2, not 20.
  survey: {type: absolute, of: coastal, year: 2015, estimate: 4200, cv: 0.2}
  # A relative index, whose scale and variance are estimated.
  shore-counts: {type: index, of: coastal, file: index.csv}

# The years to tabulate.
report:
  abundance: [2020]
  depletion: [2020, 2050]

# Each scenario changes the settings above. The first is the base case.
scenarios:
  base:
    title: Base case
  struck-and-lost:
    title: Up to 30% more whales struck and lost
    catches: {whaling: {times: [{uniform: [1, 1.3]}]}}
  survey-only:
    title: Without the shore counts
    observations: {shore-counts: null} # null removes a setting
`;

const shore = [40, 95, 160, 240, 310, 380, 420, 390, 350, 300, 260, 210, 170, 130, 100, 70, 50, 35, 20, 10];
const pelagic = [0, 0, 0, 0, 0, 120, 340, 560, 720, 810, 640, 480, 330, 210, 120, 60, 0, 0, 0, 0];

/** The files of a small assessment that runs. */
export const starterFiles: Record<string, string> = {
  [DESCRIPTION_FILE]: description,
  "catches.csv": `year,shore,pelagic\n${shore.map((value, i) => `${1945 + i},${value},${pelagic[i]}\n`).join("")}`,
  "index.csv": "year,value\n1995,41\n1998,55\n2001,52\n2004,74\n2007,79\n2010,104\n2013,108\n2016,139\n"
};
