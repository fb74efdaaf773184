import type {TableExhibit} from "../exhibit.js";
import {formatInput, scenarioSentence} from "../kit/index.js";
import type {Report} from "../report.js";
import {hasAges, inputOf} from "./report.js";

interface Equation {
  title: string;
  tex: string;
  /** The same in plain text. */
  text: string;
  detail?: string;
}

const tex = String.raw;

function selectivityInUse(report: Report, scenario: string): string {
  return inputOf(report, scenario)
    .selectivity.map((period) => {
      const how = period.estimate
        ? `estimated ${period.estimate.replaceAll("-", " ")}, with δ at least ${formatInput(period.minWidth)}`
        : `Δ = ${formatInput(period.age50)} and δ = ${formatInput(period.width)}`;
      return `${period.years[0]}–${period.years[1]}: ${how}.`;
    })
    .join(" ");
}

function equationsOf(report: Report, scenario: string): Equation[] {
  const borrowed = inputOf(report, scenario).biology.plusGroupSurvivalAge;
  const isWeighted = inputOf(report, scenario).ages.some(({weight}) => weight !== undefined);
  const dynamics: Equation[] = [
    {
      title: "Ageing",
      tex: tex`N_{y+1,a+1} = (N_{y,a} - C_{y,a})\,e^{-M_a}`,
      text: "N(y+1, a+1) = (N(y, a) − C(y, a)) exp(−M(a))",
      detail:
        "N is the whales of one stock and sex at the start of year y, C their catch, and M natural mortality. The " +
        `plus group also keeps its own survivors${borrowed === undefined ? "" : `, at the rate of age ${borrowed}`}.`
    },
    {
      title: "Mature females",
      tex: tex`P_y = \sum_a f_a N^{\text{female}}_{y,a}`,
      text: "P(y) = Σ f(a) N(y, a), over females",
      detail: "f is the share that is mature. The first year is the unfished equilibrium, where P = K."
    },
    {
      title: "Births",
      tex: tex`N_{y,0} = \tfrac{1}{2} B P_y \left[1 + A\left(1 - (P_y/K)^z\right)\right]`,
      text: "N(y, 0) = B P(y) [1 + A (1 − (P(y)/K)^z)] / 2",
      detail: "For each sex. B is the birth rate that holds an unfished stock at K."
    },
    {
      title: "Selectivity",
      tex: tex`v_a = 1 / \left(1 + e^{(\Delta - a)/\delta}\right)`,
      text: "v(a) = 1 / (1 + exp((Δ − a)/δ))",
      detail: `Δ is the age at 50% selectivity and δ the width. ${selectivityInUse(report, scenario)}`
    },
    {
      title: "Catch at age",
      tex: tex`C_{y,a} = \sum_r C^r_y\, q^r_{y,a}, \quad q^r_{y,a} = \dfrac{v^r_a N_{y,a}}{\sum_b v^r_b N_{y,b}}`,
      text: "C(y, a) = Σ C(r, y) q(r, y, a), where q is v(a) N(y, a) as a share of its sum over ages",
      detail: "Every region r of a stock draws on the whole of it, through its own selectivity."
    },
    {
      title: "−ln L, mature females",
      tex: tex`\dfrac{(\ln I_y - \ln P_y)^2}{2\,\text{CV}^2}`,
      text: "(ln I(y) − ln P(y))² / (2 CV²)",
      detail: "For each estimate I."
    }
  ];
  const ages: Equation[] = [
    {
      title: "−ln L, ages",
      tex: tex`-\ln n! + \sum_a \left(\ln n_a! - n_a \ln q_a\right)`,
      text: "−ln n! + Σ (ln n(a)! − n(a) ln q(a))",
      detail: `A multinomial for each sample of n whales of one year, region and sex${isWeighted ? ", times its weight" : ""}.`
    },
    {
      title: "Standardised residual",
      tex: tex`\dfrac{n_a/n - q_a}{\sqrt{q_a(1 - q_a)/n}}`,
      text: "(n(a)/n − q(a)) / √(q(a) (1 − q(a))/n)"
    }
  ];
  return hasAges(report) ? [...dynamics, ...ages] : dynamics;
}

export const equations: TableExhibit = {
  name: "equations",
  kind: "table",
  scope: "one",
  applies: () => true,
  caption: (report, {scenarios}) => `The equations in use.${scenarioSentence(report, scenarios[0])}`,
  render: (report, {scenarios}) => ({
    columns: [{text: "Part"}, {text: "Equation"}],
    rows: equationsOf(report, scenarios[0]).map(({title, ...equation}) => ({cells: [{text: title}, equation]}))
  })
};
