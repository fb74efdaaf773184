import type {ProductionInput} from "../../engine/production/input.js";
import type {TableExhibit} from "../exhibit.js";
import {DYNAMICS_DISPLAYS} from "./dynamics/index.js";
import {EFFECT_EQUATIONS} from "./effects/equations.js";
import {displayOf, OBSERVATION_DISPLAYS} from "./observations/index.js";
import {inputsOf} from "./report.js";
import {tex, type Equation} from "./terms.js";

const SHARED: Equation<ProductionInput>[] = [
  {
    name: "A shared catch",
    tex: tex`C_{i,y} = C_y \frac{w_i N_{i,y}}{\sum_j w_j N_{j,y}}`,
    reading: "C(i,y) = C(y) w(i) N(i,y) / Σ w(j) N(j,y)",
    where: "w is the weight of each stock or sub-stock on the ground where C was taken.",
    isUsed: ({stocks, catches, pools}) =>
      stocks.some(({parts}) => parts.length > 0) ||
      catches.some(({of}) => pools.some(({name, members}) => name === of && members.length > 1))
  },
  {
    name: "Backwards method",
    tex: tex`N_Y(K) = \tilde N`,
    reading: "N(Y; K) = Ñ",
    where:
      "K has no prior. Each draw takes a target abundance Ñ for year Y from its prior, and K is solved to meet it.",
    isUsed: ({stocks}) => stocks.some(({anchor}) => anchor.kind === "target")
  }
];

function usedBy<Subject>(subjects: Subject[], equations: Equation<Subject>[]): Equation<never>[] {
  return equations.filter(({isUsed = () => true}) => subjects.some(isUsed));
}

function equationsOf(inputs: ProductionInput[]): Equation<never>[] {
  const stocks = inputs.flatMap((input) => input.stocks);
  const observations = inputs.flatMap((input) => input.observations);
  const used = [
    ...DYNAMICS_DISPLAYS.flatMap(({covers, equations}) => usedBy(stocks.filter(covers), equations)),
    ...usedBy(inputs, [...EFFECT_EQUATIONS, ...SHARED]),
    ...OBSERVATION_DISPLAYS.flatMap((display) =>
      usedBy(
        observations.filter((one) => displayOf(one) === display),
        display.equations
      )
    )
  ];
  // An equation that several kinds share follows the last of them.
  return used.filter((equation, index) => used.lastIndexOf(equation) === index);
}

export const equations: TableExhibit = {
  name: "equations",
  kind: "table",
  scope: "all",
  applies: () => true,
  caption: () => "The equations in use.",
  render(report, view) {
    const used = equationsOf(inputsOf(report, view.scenarios));
    return {
      columns: [{text: "Part of the model"}, {text: "Equation"}],
      rows: used.map(({name, tex, reading, where}) => ({
        cells: [{text: name}, {text: reading, tex: `\\displaystyle ${tex}`, detail: where}]
      })),
      notes: [
        "The total −ln L is the sum over the series, each times its weight. A draw has no weight if no K meets the " +
          "targets, or if by the present a stock or sub-stock dies out or a stock falls below its floor. What happens " +
          "in the projection does not change its weight."
      ],
      data: used.map(({name, tex, reading, where}) => ({name, equation: reading, tex, where}))
    };
  }
};
