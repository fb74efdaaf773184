/** A `fraction` lies strictly between 0 and 1, and a `share` may be either. */
export type Range = "any" | "positive" | "non-negative" | "fraction" | "share";

/** A setting of a stock that may be a number, a prior or a parameter. */
export interface StockSetting {
  /** Its key in `assessment.yaml`, and its column of the draws. */
  key: string;
  /** Where it stands among several that belong together: in `assessment.yaml`, and in a stock as it is read. */
  path?: readonly string[];
  field?: readonly string[];
  /** A draw outside this is rejected. */
  range: Range;
  /** A value above this is a slip, such as a percentage. `words` complete "it must be …". */
  most?: number;
  words?: string;
  default?: number;
  /** The key of a setting that cannot stand beside it, and that a scenario drops by giving this one. */
  excludes?: string;
  /** Whether the stock's numbers rise with it in every year, so that it can be solved for from an abundance. */
  setsScale?: boolean;
  /** For an editor's hints, for a sentence, and beside a slider. */
  description: string;
  noun: string;
  label: string;
  /** How its results are formatted and headed. */
  quantity: {kind: "rate" | "depletion" | "other"; name: string; symbol: string};
}

const SHARE_OF_K = "a share of K, between 0 and 1";

/** The schema, the reader, the merging of scenarios, the draws' columns and the what-if controls all follow from this. */
export const STOCK_SETTINGS = {
  r: {
    key: "r",
    range: "any",
    description: "The greatest yearly growth rate.",
    noun: "growth rate r",
    label: "r",
    quantity: {kind: "rate", name: "Growth rate, r", symbol: "r"}
  },
  msyl: {
    key: "msyl",
    range: "fraction",
    words: SHARE_OF_K,
    excludes: "mu",
    description: "N/K at peak production, in place of mu.",
    noun: "MSY level",
    label: "MSY level",
    quantity: {kind: "depletion", name: "MSY level", symbol: "MSYL"}
  },
  depensationLevel: {
    key: "depensation",
    path: ["depensation", "level"],
    field: ["depensation", "level"],
    range: "fraction",
    words: SHARE_OF_K,
    description: "The share of K at which growth is halved (weak) or stops (strong).",
    noun: "level",
    label: "Depensation level",
    quantity: {kind: "depletion", name: "Depensation level, d", symbol: "d"}
  },
  mu: {
    key: "mu",
    range: "positive",
    // It puts the greatest yield at 0.6 K.
    default: 2.39,
    excludes: "msyl",
    description: "The degree of compensation.",
    noun: "degree of compensation μ",
    label: "μ",
    quantity: {kind: "other", name: "Compensation, μ", symbol: "μ"}
  },
  initialDepletion: {
    key: "initial_depletion",
    range: "positive",
    // No stock starts at many times K.
    most: 5,
    words: "a share of K above zero (0.5, not 50%)",
    default: 1,
    setsScale: true,
    description: "N/K in the first year.",
    noun: "starting share of K",
    label: "Initial depletion",
    quantity: {kind: "depletion", name: "Initial depletion, ψ", symbol: "ψ"}
  },
  processSd: {
    key: "process_sd",
    field: ["processError", "sd"],
    range: "non-negative",
    // With more, abundance would change twentyfold in an ordinary year.
    most: 3,
    words: "a standard deviation of the log, zero or more (0.05, not 5%)",
    default: 0,
    description: "The standard deviation of the yearly deviations of ln N.",
    noun: "standard deviation of process error",
    label: "Process SD",
    quantity: {kind: "other", name: "Process SD, σp", symbol: "σp"}
  }
} as const satisfies Record<string, StockSetting>;

export type SettingName = keyof typeof STOCK_SETTINGS;

/** Those that a stock holds under their own names. */
export type PlainSettingName = {
  [Name in SettingName]: (typeof STOCK_SETTINGS)[Name] extends {field: unknown} ? never : Name;
}[SettingName];

export const SETTINGS = Object.entries(STOCK_SETTINGS).map(([name, setting]: [string, StockSetting]) => ({
  ...setting,
  name: name as SettingName,
  path: [...(setting.path ?? [setting.key])]
}));

type OwnKey = Exclude<(typeof STOCK_SETTINGS)[SettingName], {path: unknown}>["key"];

/** Something for each setting that stands directly under its stock, by key. */
export function forEachKey<T>(make: (setting: (typeof SETTINGS)[number]) => T): Record<OwnKey, T> {
  const own = SETTINGS.filter(({path}) => path.length === 1);
  return Object.fromEntries(own.map((setting) => [setting.key, make(setting)])) as Record<OwnKey, T>;
}
