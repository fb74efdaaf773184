import {scenarioLabel, scenarioNames, scenarioOf} from "../components/kit/index.js";
import {builder} from "../components/page/dom.js";
import type {Report} from "../components/report.js";
import {isUnchanged, readQuestion, writeQuestion} from "./address.js";
import {type Controls, controlsFor} from "./controls.js";
import type {Answer, WhatIfSetup} from "./messages.js";
import {whatIfModelOf} from "./models.js";
import {Refitter} from "./refitter.js";
import {resultElements} from "./result.js";

/** Browsers limit how often a page may rewrite its address, and a slider moves faster than that. */
const ADDRESS_DELAY_MS = 150;

/** The full fit waits until the reader has paused this long, so that it does not slow the first results. */
const FULL_FIT_DELAY_MS = 250;

/** An `estimated` result is a first one, whose full fit is on its way. */
type State = "published" | "fitting" | "estimated" | "fitted" | "refused" | "cancelled";

/** Controls for changing a scenario, and its refit drawn over the report’s result. */
export function mountWhatIf({
  report,
  setup,
  workerUrl
}: {
  report: Report;
  setup: WhatIfSetup;
  workerUrl: string | URL;
}): HTMLElement {
  const h = builder(document);
  const names = scenarioNames(report);
  const {groupsOf, first} = whatIfModelOf(report);
  // Full fits have a worker of their own, which a new question can end while the first stays warm.
  const [refitter, fullFitter] = [new Refitter(workerUrl, setup), new Refitter(workerUrl, setup)];
  let question = readQuestion(location.search, names[0]);
  let answer: Answer | undefined;
  let controls: Controls;
  let width = 0;
  let addressTimer: ReturnType<typeof setTimeout> | undefined;
  let fullFitTimer: typeof addressTimer;
  const shownScenario = (): string => (names.includes(question.scenario) ? question.scenario : names[0]);

  const choice = h(
    "select",
    {},
    names.map((name) => h("option", {value: name}, scenarioLabel(report, name)))
  );
  const [reset, cancel, retry] = ["Reset", "Cancel", "Refit"].map((text) => h("button", {type: "button"}, text));
  const form = h("div");
  const message = h("div", {role: "status"});
  const progress = h("progress", {max: 1, "aria-label": "Progress of the refit"});
  const result = h("div", {class: "what-if-result"});
  const root = h(
    "div",
    {class: "what-if"},
    h(
      "div",
      {class: "what-if-controls"},
      h("div", {class: "what-if-start"}, h("label", {}, "Start from", choice), reset),
      form
    ),
    h("div", {class: "what-if-output"}, h("div", {class: "what-if-status"}, message, progress, cancel, retry), result)
  );

  function draw(): void {
    if (width > 0) result.replaceChildren(...resultElements(report, shownScenario(), width, answer));
  }

  /** Only while a refit is under way does the last answer stay, and then it is faded. */
  function enter(state: State, lines: string[], found?: Answer): void {
    root.dataset.state = state;
    message.replaceChildren(...lines.map((line) => h("p", {}, line)));
    progress.hidden = cancel.hidden = state !== "fitting" && state !== "estimated";
    retry.hidden = state !== "cancelled";
    if (state === "fitting") return;
    answer = found;
    draw();
  }

  function fit(fitter: Refitter, pointOnly: boolean): void {
    const started = performance.now();
    fitter.ask(
      {...question, pointOnly},
      {
        progress: (share) => (progress.value = share),
        done(outcome) {
          if ("problems" in outcome) enter("refused", ["There is no result for these settings.", ...outcome.problems]);
          else show(outcome.answer, ((performance.now() - started) / 1000).toFixed(1));
        }
      }
    );
  }

  function show(found: Answer, seconds: string): void {
    if (!found.isFirst)
      return enter("fitted", [`Your own refit, in ${seconds} s. It is not part of the report.`], found);
    progress.removeAttribute("value");
    enter("estimated", [`Your own ${first.name}, in ${seconds} s. Its ${first.lacks} follow.`], found);
    fullFitTimer = setTimeout(() => fit(fullFitter, false), FULL_FIT_DELAY_MS);
  }

  function dropFullFit(): void {
    clearTimeout(fullFitTimer);
    fullFitter.cancel();
  }

  function refit(): void {
    dropFullFit();
    controls.show(question.changes);
    if (isUnchanged(question.changes) && names.includes(question.scenario)) {
      enter("published", ["This is the report’s result. Change a setting to refit the model in your browser."]);
      // Nobody waits for these, which warm the workers up.
      return [refitter, fullFitter].forEach((each) => each.ask({...question, pointOnly: true}));
    }
    progress.removeAttribute("value");
    enter("fitting", ["Refitting…"]);
    fit(refitter, true);
  }

  function ask(scenario: string, changes: unknown): void {
    question = {scenario, changes};
    clearTimeout(addressTimer);
    addressTimer = setTimeout(() => history.replaceState(null, "", writeQuestion(question)), ADDRESS_DELAY_MS);
    refit();
  }

  function buildControls(scenario: string): void {
    choice.value = scenario;
    const groups = groupsOf(scenarioOf(report, scenario), setup.settings[scenario]);
    controls = controlsFor(groups, (apply) => ask(scenario, apply(question.changes)));
    form.replaceChildren(controls.element);
  }

  choice.addEventListener("change", () => {
    buildControls(choice.value);
    ask(choice.value, {});
  });
  reset.addEventListener("click", () => ask(choice.value, {}));
  retry.addEventListener("click", refit);
  cancel.addEventListener("click", () => {
    refitter.cancel();
    dropFullFit();
    if (root.dataset.state === "estimated")
      enter("cancelled", [`Your own ${first.name}, without its ${first.lacks}.`], answer);
    else enter("cancelled", ["The refit was cancelled, so only the report’s result is shown."]);
  });
  new ResizeObserver(([{contentRect}]) => {
    if (Math.floor(contentRect.width) === width) return;
    width = Math.floor(contentRect.width);
    requestAnimationFrame(draw);
  }).observe(result);

  buildControls(shownScenario());
  refit();
  return root;
}
