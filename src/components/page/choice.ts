import {scenarioColor, scenarioLabel, scenarioNames} from "../kit/scenario.js";
import type {Report} from "../report.js";
import {warningTally} from "../warnings.js";
import {builder} from "./dom.js";
import {type Choice, WARNINGS_ANCHOR} from "./placement.js";

/** The choice in a URL's query. Names that the assessment lacks are ignored, since links outlive scenarios. */
export function readChoice(query: URLSearchParams, names: string[], fallback: Choice): Choice {
  const compare = names.filter((name) => query.getAll("compare").includes(name));
  return {
    scenario: names.find((name) => name === query.get("scenario")) ?? fallback.scenario,
    compare: compare.length > 0 ? compare : fallback.compare
  };
}

/** Leaves out whatever is at its default, so that the plain address stays plain. */
export function writeChoice(query: URLSearchParams, {scenario, compare}: Choice, fallback: Choice): void {
  query.delete("scenario");
  query.delete("compare");
  if (scenario !== fallback.scenario) query.set("scenario", scenario);
  const same = compare.length === fallback.compare.length && compare.every((name) => fallback.compare.includes(name));
  if (!same) for (const name of compare) query.append("compare", name);
}

export function choiceControl(report: Report, initial: Choice, changed: (choice: Choice) => void): HTMLElement {
  const h = builder(document);
  const {scenarios} = report.assessment;
  const titles = scenarios.map(({name}) => scenarioLabel(report, name));
  const select = h(
    "select",
    {name: "scenario"},
    scenarios.map(({name}, i) => h("option", {value: name, selected: name === initial.scenario}, titles[i]))
  );
  const boxes = scenarioNames(report).map((name) =>
    h("input", {type: "checkbox", name: "compare", value: name, checked: initial.compare.includes(name)})
  );
  const count = h("span");
  const caution = h("a", {class: "scenario-warnings"});
  const swatches = h("span", {class: "swatches"});
  const swatch = (name: string): HTMLElement =>
    h("span", {class: "swatch", style: `background:${scenarioColor(report, name)}`});
  const ticked = (): string[] => boxes.filter((box) => box.checked).map((box) => box.value);

  function showState(): void {
    count.textContent = `Compare ${ticked().length} of ${boxes.length}`;
    swatches.replaceChildren(...ticked().map(swatch));
    const tally = warningTally(report, select.value);
    caution.hidden = !tally;
    if (!caution.hidden) caution.href = `#${WARNINGS_ANCHOR}`;
    caution.title = [...report.results[select.value].warnings, ...report.assessment.warnings].join("\n");
    caution.setAttribute("aria-label", tally);
    caution.replaceChildren("⚠\uFE0E", h("span", {}, ` ${tally}`));
  }

  function update(): void {
    showState();
    changed({scenario: select.value, compare: ticked()});
  }

  function tickButton(label: string, wanted: (name: string) => boolean): HTMLElement {
    const button = h("button", {type: "button"}, label);
    button.addEventListener("click", () => {
      for (const box of boxes) box.checked = wanted(box.value);
      update();
    });
    return button;
  }

  const summary = h("summary", {}, count, swatches);
  const menu = h(
    "details",
    {class: "compare"},
    summary,
    h(
      "div",
      {class: "compare-menu", role: "group", "aria-label": "Scenarios to compare"},
      boxes.map((box, i) => h("label", {}, box, swatch(box.value), h("span", {}, titles[i]))),
      h(
        "div",
        {},
        tickButton("All", () => true),
        tickButton("Only the one shown", (name) => name === select.value)
      )
    )
  );
  menu.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    menu.open = false;
    summary.focus();
  });
  document.addEventListener("click", (event) => {
    if (!menu.contains(event.target as Node)) menu.open = false;
  });
  const form = h(
    "form",
    {"aria-label": "Scenarios"},
    h("label", {class: "shown"}, h("span", {}, "Show"), select),
    caution,
    menu
  );
  form.addEventListener("change", ({target}) => {
    // A comparison needs a scenario, so the last one stays ticked.
    if (ticked().length === 0) (target as HTMLInputElement).checked = true;
    update();
  });
  showState();
  return form;
}
