import {OLDEST_AGE} from "../../../src/engine/production/planning/life-table.js";
import {choice, optionalKeys, positive, whole} from "./parts.js";
import {value} from "./values.js";

export const lifeHistory = optionalKeys({
  adult_survival: value.describe("The share that survives a year, from the age juvenile_years on."),
  juvenile_survival: value.describe("The same below that age. Give two of this, max_birth_rate and the stock's r."),
  juvenile_years: whole(1, OLDEST_AGE).describe("How many ages have the juvenile survival. The default is 1."),
  first_birth: value.describe("The age of a female's first calf. 6.3 means that 70% breed at six."),
  max_birth_rate: value.describe("Calves for each mature female in a year, in a tiny stock."),
  birth_rate_limit: positive.describe("A draw whose max_birth_rate is above this is rejected. The default is 1."),
  recruitment_age: value.describe("The age from which whales are caught. The default is 1.")
}).meta({id: "life-history", description: "Has the stock followed by age and sex."});

export const femaleShare = value.describe(
  "The share of the catch that is female. By default, the sexes are taken as they are available."
);

export const counts = choice("one-plus", "males", "mature-females", "calves").describe(
  "Which whales it counts. The default is one-plus; the others need a life_history."
);
