import {linkHorizontal, mean, sum} from "d3";
import type {Value} from "../../engine/prior.js";
import type {Movement, Pool, ProductionInput} from "../../engine/production/input.js";
import {titled} from "../common/subjects.js";
import type {FigureExhibit} from "../exhibit.js";
import {formatList, formatPercent, NEUTRAL, scenarioColor, scenarioSentence} from "../kit/index.js";
import {append, appendLines, finishSvg, startSvg} from "../kit/svg.js";
import {LINE_HEIGHT, wrap} from "../kit/text.js";
import type {Report} from "../report.js";
import {isWeak} from "../weak-samples.js";
import {effectsOf, yearsText} from "./effects/subjects.js";
import {inputOf, inputsOf} from "./report.js";
import {centralValue, resolved, shortValue} from "./values.js";

const PADDING = 8;
const GAP = 10;
const INDENT = 14;
const HEADER = 22;
const WIDEST = 720;
/** The room at the left for the arrows of one movement. */
const LANE = 18;

interface Box {
  name: string;
  title: string[];
  lines: string[];
  x: number;
  y: number;
  width: number;
  height: number;
}

const isWhole = ({weight}: Pool["members"][number]) => weight.kind === "fixed" && weight.value === 1;

export function formulaOf({members}: Pool): string {
  return members
    .map((member) => (isWhole(member) ? member.of : `${shortValue(member.weight)} × ${member.of}`))
    .join(" + ");
}

/** The catches, effects and observations that belong to a stock, part or pool. */
function dataOf(input: ProductionInput, name: string): string[] {
  const own = <Item extends {of: string}>(items: Item[]) => items.filter(({of}) => of === name);
  const effects = own(effectsOf(input));
  const lists = {
    Catches: own(input.catches).map((one) => one.name),
    Effects: effects.map((one) => `${one.name} (${one.type}, ${yearsText(one)})`),
    Data: own(input.observations).map((one) =>
      "markedIn" in one && one.markedIn !== name ? `${one.name} (marked in ${one.markedIn})` : one.name
    ),
    "Data on deaths": input.observations.flatMap((one) => (effects.some(({name}) => name === one.of) ? one.name : []))
  };
  return Object.entries(lists).flatMap(([label, names]) => (names.length ? `${label}: ${names.join(", ")}` : []));
}

/** As a percentage: a fixed share, or the median of one with a prior. A weak sample has no median to give. */
function shareText(report: Report, scenario: string, value: Value, column: string): string | undefined {
  const isFixed = resolved(inputOf(report, scenario), value).kind === "fixed";
  if (!isFixed && isWeak(report, scenario)) return undefined;
  return `${isFixed ? "" : "about "}${formatPercent(centralValue(report, scenario, value, column))}`;
}

/** What a formula with parameters or priors comes to. */
function visitsOf(report: Report, scenario: string, {name, members}: Pool): string[] {
  if (members.every(({weight}) => weight.kind === "fixed")) return [];
  const shares = members.map(({of, weight}) => shareText(report, scenario, weight, `weight:${name}:${of}`));
  return shares.includes(undefined)
    ? []
    : [`That is ${formatList(shares.map((share, i) => `${share} of ${members[i].of}`))}`];
}

function movesOf(report: Report, scenario: string, {name, among, rate}: Movement): string {
  const share = shareText(report, scenario, rate, `rate:${name}`) ?? "a share";
  return `Each year ${share} choose their home afresh among ${formatList(among)}`;
}

/** A line that joins the boxes, with an arrow into each. */
function appendMovement(svg: SVGSVGElement, boxes: Box[], x: number, color: string): void {
  const ends = boxes.map((box) => ({x: box.x, y: Math.round(box.y + box.height / 2)}));
  const arrows = append(svg, "g", {"data-mark": "movement", fill: color});
  const heights = ends.map(({y}) => y);
  const lines = [
    `M${x},${Math.min(...heights)}V${Math.max(...heights)}`,
    ...ends.map((end) => `M${x},${end.y}H${end.x - 6}`)
  ];
  append(arrows, "path", {
    d: lines.join(""),
    fill: "none",
    stroke: color,
    "stroke-width": 2,
    "stroke-linecap": "round"
  });
  for (const end of ends) append(arrows, "path", {d: `M${end.x},${end.y}l-8,-5v10z`});
}

function boxOf(name: string, title: string, facts: string[], x: number, width: number): Box {
  const room = width - 2 * PADDING;
  const [heading, lines] = [wrap(title, room / 1.14, 3), facts.flatMap((fact) => wrap(fact, room, 8))];
  return {
    name,
    title: heading,
    lines,
    x,
    y: 0,
    width,
    height: (heading.length + lines.length) * LINE_HEIGHT + 2 * PADDING
  };
}

const heightOf = (boxes: Box[]) => sum(boxes, ({height}) => height + GAP) - GAP;

/** Spreads a column's boxes evenly over the height. */
function stack(boxes: Box[], height: number): void {
  const spare = (height - heightOf(boxes)) / (boxes.length + 1);
  let y = HEADER + spare;
  for (const box of boxes) {
    box.y = y;
    y += box.height + GAP + spare;
  }
}

function appendBox(svg: SVGSVGElement, {title, lines, x, y, width, height}: Box, color: string): void {
  const box = append(svg, "g", {"data-mark": "box"});
  append(box, "rect", {x, y, width, height, rx: 6, fill: color, "fill-opacity": "0.12", stroke: color});
  appendLines(box, title, x + PADDING, y + PADDING, {"font-weight": "600"});
  appendLines(box, lines, x + PADDING, y + PADDING + title.length * LINE_HEIGHT);
}

function stockBoxes(report: Report, scenario: string, x: number, width: number): Box[] {
  const input = inputOf(report, scenario);
  const title = (name: string) => titled(report, "stocks", name, scenario);
  const moves = (name: string) =>
    (input.movement ?? []).flatMap((one) => (one.among.includes(name) ? movesOf(report, scenario, one) : []));
  return input.stocks.flatMap(({name, parts}) => [
    boxOf(name, title(name), [...moves(name), ...dataOf(input, name)], x, width),
    ...parts.map((part) => {
      const facts = [
        `Part of ${name}, with ${shortValue(resolved(input, part.share))} of its K`,
        ...dataOf(input, part.name)
      ];
      return boxOf(part.name, title(part.name), facts, x + INDENT, width - INDENT);
    })
  ]);
}

export const structure: FigureExhibit = {
  name: "structure",
  kind: "figure",
  scope: "one",
  applies: (report) =>
    inputsOf(report).some(
      ({pools, stocks, movement}) => pools.length || movement || stocks.some(({parts}) => parts.length)
    ),
  caption: (report, {scenarios: [scenario]}) =>
    "Which stocks use which grounds, and where each series belongs. A dashed link is a weighted share of a stock. " +
    `A ground’s catch is divided by the numbers there.` +
    `${inputOf(report, scenario).movement ? " Arrows join the stocks between which whales move for good." : ""}${scenarioSentence(report, scenario)}`,
  describe(report, {scenarios: [scenario]}) {
    const {stocks, pools, movement = []} = inputOf(report, scenario);
    const names = stocks.map(({name, parts}) =>
      parts.length ? `${name} (in parts ${formatList(parts.map((part) => part.name))})` : name
    );
    return [
      `A diagram of ${formatList(names)}.`,
      ...pools.map((pool) => `${pool.name} holds ${formulaOf(pool)}.`),
      ...movement.map((one) => `${movesOf(report, scenario, one)}.`)
    ].join(" ");
  },
  render(report, view) {
    const [scenario] = view.scenarios;
    const input = inputOf(report, scenario);
    const width = Math.max(260, Math.min(WIDEST, view.width));
    const boxWidth = Math.floor(width * (width < 500 ? 0.43 : 0.37));
    const right = width - boxWidth - 1;
    const {movement = []} = input;
    const lanes = movement.length ? LANE + 6 * (movement.length - 1) : 0;
    const stocks = stockBoxes(report, scenario, 1 + lanes, (input.pools.length ? boxWidth : width - 2) - lanes);
    const placeOf = (name: string) => stocks.findIndex((box) => box.name === name);
    // Ordering the pools by where their members stand keeps most links from crossing.
    const centreOf = ({members}: Pool) => mean(members, ({of}) => placeOf(of)) ?? 0;
    const pools = input.pools.toSorted((a, b) => centreOf(a) - centreOf(b));
    const grounds = pools.map((pool) =>
      boxOf(
        pool.name,
        pool.name,
        [`Holds ${formulaOf(pool)}`, ...visitsOf(report, scenario, pool), ...dataOf(input, pool.name)],
        right,
        boxWidth
      )
    );
    const height = Math.max(heightOf(stocks), heightOf(grounds));
    stack(stocks, height);
    stack(grounds, height);

    const svg = startSvg(view, "Stocks and the grounds that they use");
    appendLines(svg, ["Stocks"], 1 + lanes, 0);
    if (pools.length) appendLines(svg, ["Grounds and pools"], right, 0);
    const color = scenarioColor(report, scenario);
    const links = append(svg, "g", {"data-mark": "link", fill: "none", stroke: color, "stroke-width": 2});
    pools.forEach(({members}, index) => {
      for (const member of members) {
        const weight = resolved(input, member.weight);
        if (weight.kind === "fixed" && weight.value === 0) continue;
        const [from, to] = [stocks[placeOf(member.of)], grounds[index]];
        const d = linkHorizontal().digits(1)({
          source: [from.x + from.width, from.y + from.height / 2],
          target: [to.x, to.y + to.height / 2]
        });
        append(links, "path", {d: d!, "stroke-dasharray": isWhole({...member, weight}) ? undefined : "5 4"});
      }
    });
    movement.forEach(({among}, i) =>
      appendMovement(
        svg,
        among.map((name) => stocks[placeOf(name)]),
        2 + 6 * i,
        color
      )
    );
    for (const box of stocks) appendBox(svg, box, color);
    for (const box of grounds) appendBox(svg, box, NEUTRAL);
    return finishSvg(svg, width, HEADER + height + 4);
  }
};
