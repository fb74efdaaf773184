import {mkdirSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {range} from "d3";
import {stringify} from "yaml";

const head = {format: 1, model: "production", years: {first: 1950, present: 2000, last: 2020}, sampling: {draws: 500}};
const r = {uniform: [0.01, 0.08]};
const hunt = (of, constant = 150) => ({of, constant, years: [1955, 1974]});
const survey = (of, estimate) => ({type: "absolute", of, year: 1998, estimate, cv: 0.2});

export const LONG_NAME = "the-northern-and-north-eastern-offshore-breeding-stock";
export const HOSTILE_TITLE = '<script>alert("x")</script> & ${1 + 1} `ticks` $1 =SUM(A1)';

const ring = range(7).map((i) => `S${i + 1}`);

const ASSESSMENTS = {
  // Nothing is uncertain, observed, caught or projected.
  bare: {
    ...head,
    title: "Bare",
    years: {first: 1990, present: 2000, last: 2000},
    stocks: {A: {r: 0.05, K: 1000}}
  },
  // Every number can be worked out by hand.
  fixed: {
    ...head,
    title: "Fixed",
    years: {first: 2000, present: 2002, last: 2004},
    stocks: {A: {r: 0.1, mu: 1, K: 1000}},
    catches: {hunt: {of: "A", constant: 100, years: [2000, 2001]}},
    observations: {count: {type: "absolute", of: "A", year: 2002, estimate: 900, cv: 0.1}},
    scenarios: {base: {}, lost: {title: "Half as many again", catches: {hunt: {times: [1.5]}}}}
  },
  unobserved: {
    ...head,
    title: "Unobserved",
    stocks: {A: {r, target: {year: 1998, prior: {uniform: [1500, 3000]}}}},
    catches: {hunt: hunt("A")}
  },
  everything: {
    ...head,
    title: HOSTILE_TITLE,
    report: {abundance: [1980], depletion: [2010], catches: {all: ["hunt", "future"]}},
    projections: {catches: [0, 400], years: [2010, 2020], of: "ground"},
    parameters: {split: {beta: [6, 4]}},
    stocks: {
      [LONG_NAME]: {
        title: HOSTILE_TITLE,
        r,
        mu: {uniform: [1, 4]},
        target: "survey",
        min_abundance: 300,
        parts: {west: "split", east: "1 - split"}
      },
      B: {r: 0.04, K: {log_uniform: [1500, 4000]}}
    },
    pools: {ground: {west: 1, east: 1, B: {uniform: [0.2, 0.6]}}},
    catches: {
      hunt: {...hunt("ground", 200), times: [{uniform: [1, 1.4]}]},
      future: {of: "B", constant: 30, years: [2001, 2010]}
    },
    observations: {
      survey: survey(LONG_NAME, 3000),
      "ground-surveys": {type: "absolute", of: "ground", file: "surveys.csv", additional_cv: {exponential: 10}},
      index: {type: "index", of: "B", file: "index.csv", sigma: "lognormal", q: {log_uniform: [0.0005, 0.005]}},
      watch: {type: "sightings", of: "west", file: "watch.csv", weight: 0.5},
      marks: {type: "recaptures", of: LONG_NAME, file: "marks.csv", mortality: 0.03},
      rate: {type: "growth", of: LONG_NAME, years: [1980, 1995], estimate: 0.03, sd: 0.02}
    },
    scenarios: {
      first: {title: HOSTILE_TITLE},
      "a-scenario-with-a-very-long-name-and-no-title-at-all-as-published": {
        years: {present: 2005, last: 2030},
        observations: {rate: null},
        sampling: {method: "sir", initial: 20000}
      }
    }
  },
  // A part with no share, a series with no weight, and a projection that empties the stock.
  vanishing: {
    ...head,
    title: "Vanishing",
    projections: {catches: [5000], years: [2020]},
    parameters: {X: 1},
    stocks: {A: {r, target: {year: 1998, estimate: 2000, cv: 0.2}, parts: {all: "X", none: "1 - X"}}},
    pools: {nowhere: {none: 1}},
    catches: {hunt: hunt("A"), future: {of: "A", constant: 900, years: [2001, 2020]}, nil: hunt("A", 0)},
    observations: {survey: {...survey("A", 2000), weight: 0}},
    scenarios: {base: {}, split: {parameters: {X: 0.5}}}
  },
  // Every kind of effect and of observation of one, with movement, visits, process error and advice.
  pressed: {
    ...head,
    title: "Pressed",
    projections: {catches: [0, 20], years: [2010]},
    advice: {},
    parameters: {visits: {uniform: [0, 0.3]}},
    stocks: {
      A: {r, target: "survey", process_sd: 0.01, process_years: [1990, 2000]},
      B: {r: 0.04, K: 3000},
      [LONG_NAME]: {r: 0.04, K: 1000, parts: {west: 0.5, east: 0.5}}
    },
    pools: {ground: {A: "visits", B: "1 - visits"}},
    catches: {hunt: hunt("A", 60)},
    effects: {
      nets: {title: HOSTILE_TITLE, type: "deaths", of: "A", size: {log_uniform: [0.00001, 0.001]}, file: "effort.csv"},
      heat: {type: "capacity", of: LONG_NAME, size: {normal: [0, 0.1]}, years: [1990, 1994]},
      later: {type: "deaths", of: LONG_NAME, size: 0.1, years: [2005, 2005]}
    },
    movement: {grounds: {among: ["A", "B"], rate: {uniform: [0, 0.2]}}},
    observations: {
      survey: survey("A", 2000),
      observers: {type: "absolute", of: "nets", year: 1999, estimate: 40, cv: 0.3},
      beach: {type: "sightings", of: "nets", file: "beach.csv"},
      across: {type: "recaptures", marked_in: "A", of: "ground", file: "across.csv", mortality: 0.03},
      // It is shown, but not fitted.
      astray: {type: "recaptures", marked_in: "B", of: "A", file: "across.csv", mortality: 0.03, weight: 0}
    },
    scenarios: {base: {}, calm: {effects: null, observations: {observers: null, beach: null, astray: null}}}
  },
  ring: {
    ...head,
    title: "Seven stocks",
    stocks: Object.fromEntries(ring.map((name) => [name, {r, target: `survey-${name}`}])),
    pools: Object.fromEntries(ring.map((name, i) => [`ground-${i + 1}`, {[name]: 0.5, [ring[(i + 1) % 7]]: 0.5}])),
    catches: Object.fromEntries(ring.map((_, i) => [`hunt-${i + 1}`, hunt(`ground-${i + 1}`, 60 + 20 * i)])),
    observations: Object.fromEntries(ring.map((name, i) => [`survey-${name}`, survey(name, 2000 + 500 * i)]))
  },
  thirty: {
    ...head,
    title: "Thirty scenarios",
    stocks: {A: {r, target: "survey"}},
    catches: {hunt: hunt("A")},
    observations: {survey: survey("A", 2000)},
    scenarios: Object.fromEntries(range(30).map((i) => [`run-${i + 1}`, {catches: {hunt: {constant: 100 + 5 * i}}}]))
  }
};

const FILES = {
  pressed: {
    "effort.csv": "year,value\n1998,50\n1999,120\n2000,100\n2001,100\n2002,100\n",
    "beach.csv": "year,count,effort\n1998,0,10\n1999,6,10\n2000,4,12\n",
    "across.csv": "year,captures,examined,1996,1997\n1995,200,0,3,0\n1996,0,180,,0\n1997,90,0,,\n"
  },
  everything: {
    "surveys.csv": "year,value,cv\n1985,2900,0.3\n1992,3600,0.25\n1999,3900,0.2\n",
    "index.csv": "year,value,cv\n1985,3.1,0.2\n1990,3.3,0.2\n1995,4.1,0.3\n",
    "watch.csv": "year,count,effort\n1990,3,100\n1991,0,40\n1994,8,150\n",
    "marks.csv": "year,captures,1997,1998\n1996,100,4,NA\n1997,120,,5\n1998,110,,\n"
  },
  fixed: {
    "published.csv": [
      "scenario,stock,quantity,estimate,p05,p95,note",
      "base,A,K,1000,,,",
      "base,A,N2002,830,,,Read from a figure.",
      "base,A,N2002/K,0.70,,,",
      "base,A,N1999,5,,,",
      "earlier,A,K,1200,900,1500,"
    ].join("\n")
  }
};

export const ODD_IDS = Object.keys(ASSESSMENTS);

/** Small assessments of shapes that the shipped ones lack. */
export function writeOddAssessments(data) {
  for (const [id, description] of Object.entries(ASSESSMENTS)) {
    mkdirSync(join(data, id), {recursive: true});
    const files = {"assessment.yaml": stringify(description, {aliasDuplicateObjects: false}), ...FILES[id]};
    for (const [name, text] of Object.entries(files)) writeFileSync(join(data, id, name), text);
  }
}
