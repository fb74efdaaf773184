import {group} from "d3";
import type {Value} from "../../engine/prior.js";
import type {ProductionInput, Stock} from "../../engine/production/input.js";
import {titled} from "../common/subjects.js";
import type {TableExhibit} from "../exhibit.js";
import {formatInput, quantityName} from "../kit/index.js";
import {distinct, whichScenarios} from "./distinct.js";
import {dynamicsSettings} from "./dynamics/index.js";
import {displayOf} from "./observations/index.js";
import {describePrior} from "./prior-kinds.js";
import type {Setting} from "./terms.js";
import {describeValue} from "./values.js";

const setting = (column: string, value: Value): Setting => ({column, value});
const worded = (one: Setting) =>
  "column" in one ? {label: quantityName(one.column), text: describeValue(one.value)} : one;

function anchorSetting({name, anchor}: Stock, title: (observation: string) => string): Setting {
  if (anchor.kind === "K") return setting(`${name}:K`, anchor.value);
  const around = anchor.observation ? `, around “${title(anchor.observation)}”` : "";
  return {
    label: quantityName(`${name}:target`),
    text: `${describePrior(anchor.prior)}, for ${anchor.of} in ${anchor.year}${around}`
  };
}

function settingsOf(
  {parameters, stocks, pools, catches, effects = [], movement = [], observations, projections}: ProductionInput,
  title: (observation: string) => string
): Setting[] {
  return [
    ...stocks.flatMap((stock) => [
      ...dynamicsSettings(stock),
      anchorSetting(stock, title),
      ...(stock.minAbundance
        ? [{label: `${stock.name}: Floor on abundance`, text: formatInput(stock.minAbundance)}]
        : []),
      ...stock.parts.map(({name, share}) => setting(`${name}:share`, share))
    ]),
    ...parameters.map(({name, value}) => ({
      label: name,
      text: typeof value === "number" ? describeValue({kind: "fixed", value}) : describePrior(value)
    })),
    ...pools.flatMap(({name, members}) =>
      members
        .filter(({weight}) => weight.kind !== "fixed")
        .map(({of, weight}) => setting(`weight:${name}:${of}`, weight))
    ),
    ...catches.flatMap(({name, times}) => times.map((value, index) => setting(`times:${name}:${index + 1}`, value))),
    ...[...catches, {name: "projections", femaleShare: projections?.femaleShare}].flatMap(({name, femaleShare}) =>
      femaleShare ? [setting(`female_share:${name}`, femaleShare)] : []
    ),
    ...effects.map(({name, size}) => setting(`size:${name}`, size)),
    ...movement.map(({name, rate}) => setting(`rate:${name}`, rate)),
    ...observations.flatMap((one) => displayOf(one).settings?.(one) ?? [])
  ];
}

export const priors: TableExhibit = {
  name: "priors",
  kind: "table",
  scope: "all",
  applies: () => true,
  caption: () => "Priors and fixed values.",
  render(report, view) {
    const variants = [
      ...group(
        distinct(report, view, (input, scenario) =>
          settingsOf(input, (name) => titled(report, "observations", name, scenario)).map(worded)
        ),
        ({item}) => item.label
      ).values()
    ].flat();
    const hasSeveral = view.scenarios.length > 1;
    return {
      columns: [{text: "Quantity"}, {text: "Prior or value"}, ...(hasSeveral ? [{text: "Scenarios"}] : [])],
      rows: variants.map(({item, scenarios}) => ({
        cells: [
          {text: item.label},
          {text: item.text},
          ...(hasSeveral ? [{text: whichScenarios(view, scenarios) || "all"}] : [])
        ]
      })),
      data: variants.map(({item, scenarios}) => ({
        quantity: item.label,
        prior: item.text,
        scenarios: scenarios.join(" ")
      }))
    };
  }
};
