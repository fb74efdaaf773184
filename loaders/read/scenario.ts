import type {Label, Sampling, Scenario} from "../../src/engine/assessment.js";
import {Context} from "./context.js";
import type {Description, MergedScenario} from "./description.js";
import {editsBetween} from "./edits.js";
import {differences, oneLine} from "./merge.js";
import {isGeography} from "./production/places.js";
import type {DrawsColumn, ModelReader} from "./model-reader.js";
import type {SamplingSettings} from "./schema/parts.js";
import {isMap, matches, type Path, type Settings, settingName} from "./settings.js";
import type {AssessmentSource} from "./source.js";
import {grouped, quote, suggest} from "./wording.js";

const DEFAULT_SEED = 1;

/** The scenario means nothing if its context has a fault. */
export function resolveScenario(
  source: AssessmentSource,
  description: Description,
  {name, own, settings, layers}: MergedScenario
): {scenario: Scenario; context: Context; columns?: DrawsColumn[]} {
  const {reader, scenarios, lost} = description;
  const context = new Context(source, layers, [...lost]);
  const input = reader.resolve(context, settings);
  const isSound = (): boolean => context.faults.length + lost.length === 0;
  if (isSound()) reader.checkWhole?.(context, input);
  const columns = isSound() ? reader.columns(input) : undefined;
  if (columns) checkColumns(context, columns);
  const parent = own.extends === undefined ? undefined : String(own.extends);
  // The base case is what the others are told against, even where it extends one of them.
  const against = (name !== scenarios[0].name && scenarios.find((other) => other.name === parent)) || scenarios[0];
  const maps = settingsWithin(settings, []);
  const [before, after] = [against.settings, settings].map((each) => withoutLabels(each, reader));
  const places = reader.places?.(context, settings, input) ?? [];
  const scenario: Scenario = {
    name,
    ...labelOf(own),
    ...(parent !== undefined && {extends: parent}),
    published: String(own.published ?? name),
    inferred: name.endsWith("-as-published"),
    changes: differences(before, after).map(({path, from, to}) => ({
      setting: settingName(path),
      ...(from !== undefined && {from: oneLine(from)}),
      ...(to !== undefined && {to: oneLine(to)})
    })),
    edits: editsBetween(before, after),
    ...(places.length > 0 && {places}),
    labels: Object.fromEntries(
      maps
        .filter(({path}) => reader.labelled.some((pattern) => matches(path, pattern)))
        .map(({path, value}) => [path.join("."), labelOf(value as Settings)])
    ),
    origins: Object.fromEntries([
      ...maps.map(({path}) => [path.join("."), context.origin(path)]),
      ...context.rowOrigins
    ]),
    sampling: resolveSampling(context, settings.sampling ?? {}, columns),
    input
  };
  return {scenario, context, columns};
}

export function labelOf({title, source}: {title?: unknown; source?: unknown}): Label {
  return {...(title !== undefined && {title: String(title)}), ...(source !== undefined && {source: String(source)})};
}

/** Less what is only shown: titles, sources and positions. */
export function withoutLabels(settings: Settings, reader: ModelReader, path: Path = []): Settings {
  const hasLabel = reader.labelled.some((pattern) => matches(path, pattern));
  return Object.fromEntries(
    Object.entries(settings)
      .filter(([key]) => !hasLabel || (key !== "title" && key !== "source"))
      .filter(([key, value]) => !isGeography([...path, key], value))
      .map(([key, value]) => [key, isMap(value) ? withoutLabels(value, reader, [...path, key]) : value])
  );
}

function settingsWithin(settings: Settings, path: Path): {path: Path; value: unknown}[] {
  return Object.entries(settings).flatMap(([key, value]) => {
    const here = [...path, key];
    return [
      {path: here, value},
      ...(isMap(value) && (here.length < 3 || key === "parts") ? settingsWithin(value, here) : [])
    ];
  });
}

function checkColumns(context: Context, columns: DrawsColumn[]): void {
  const owners = new Map([[".draw", "the number of the draw"]]);
  for (const {name, path} of columns) {
    const owner = owners.get(name);
    if (owner === undefined) owners.set(name, settingName(path));
    else
      context.fault(
        path,
        `${settingName(path)} and ${owner} would share the results column ${quote(name)}.`,
        "Rename one."
      );
  }
}

function resolveSampling(context: Context, settings: SamplingSettings, columns?: DrawsColumn[]): Sampling {
  const {seed = DEFAULT_SEED, draws, method = "adaptive", initial} = settings;
  const sampling: Sampling = {seed, ...(draws !== undefined && {draws}), method};
  if (method !== "sir") {
    // A scenario that asks for the adaptive sampler may inherit these.
    for (const key of ["initial", "importance"].filter((key) => key in settings && !settings.method)) {
      if (context.isDoubtful(["sampling", "method"])) continue;
      context.warn(
        ["sampling", key],
        `sampling.${key} is used only by the sir method.`,
        'Add "method: sir", or remove it.'
      );
    }
    return sampling;
  }
  if (initial !== undefined && draws !== undefined && initial < draws) {
    const problem = `sampling.initial is ${initial}, fewer than the ${grouped(draws)} draws to be resampled from it.`;
    context.warn(["sampling", "initial"], problem, "Make it many times larger.");
  }
  const drawn = columns?.filter((column) => column.drawn).map(({name}) => name);
  const importance = context.entries(settings.importance, ["sampling", "importance"]).map(([parameter, steps]) => {
    const path = ["sampling", "importance", parameter];
    if (drawn && !drawn.includes(parameter)) {
      context.fault(
        path,
        `sampling.importance names ${quote(parameter)}, which has no prior.`,
        suggest(parameter, drawn)
      );
    }
    for (const [i, {below}] of steps.entries()) {
      if (i === 0 || below > steps[i - 1].below) continue;
      context.refuse([...path, i, "below"], below, "so the step is never reached", "List the steps from low to high.");
    }
    return {parameter, steps: steps.map(({below, keep}) => ({below, keep}))};
  });
  return {...sampling, ...(initial !== undefined && {initial}), ...(importance.length > 0 && {importance})};
}
