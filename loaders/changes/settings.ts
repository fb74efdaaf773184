import type {SettingChange} from "../../src/components/changes/changes.js";
import {type Difference, differences, oneLine} from "../read/merge.js";
import {type Path, pathKey, type Settings, settingName, valueAt} from "../read/settings.js";
import type {AssessmentSource} from "../read/source.js";

/** The settings that differ as they are written, so that a change that every scenario inherits is told once. */
export function compareSettings(previous: AssessmentSource, current: AssessmentSource): SettingChange[] {
  const under = (prefix: Path, found: Difference[]) =>
    found.map((each) => ({...each, path: [...prefix, ...each.path]}));
  const rest = ({description}: AssessmentSource): Settings => ({...description, scenarios: undefined});
  const body = ({description, scenarioNames}: AssessmentSource, name: string) =>
    scenarioNames.includes(name) ? (valueAt(description, ["scenarios", name]) ?? {}) : undefined;
  const names = new Set([...current.scenarioNames, ...previous.scenarioNames]);
  return [
    ...differences(rest(previous), rest(current)),
    ...[...names].flatMap((name) => under(["scenarios", name], differences(body(previous, name), body(current, name))))
  ].map(({path, from, to}) => {
    const line = current.lines[pathKey(path)];
    return {
      setting: settingName(path),
      ...(from !== undefined && {from: oneLine(from)}),
      ...(to !== undefined && {to: oneLine(to)}),
      ...(line !== undefined && {line})
    };
  });
}
