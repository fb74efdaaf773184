import {builder} from "../components/page/dom.js";
import {type Field, readField, valueAt, withValue, writeField} from "./changes.js";
import type {Group} from "./fields.js";

const SLIDER_STEPS = 100;

export interface Controls {
  element: HTMLElement;
  /** Brings every control into line with the changes. */
  show(changes: unknown): void;
}

/** A form for some groups of fields. `edit` is given a function from the old changes to the new. */
export function controlsFor(groups: Group[], edit: (apply: (changes: unknown) => unknown) => void): Controls {
  const h = builder(document);
  const updates: Controls["show"][] = [];

  function fieldRow(field: Field, {title, omission, reconcile = (changes) => changes}: Group): HTMLElement {
    const [min, max] = field.range;
    const step = field.step ?? 10 ** Math.floor(Math.log10((max - min) / SLIDER_STEPS));
    const name = `${title}: ${field.label}`;
    const box = h("input", {type: "number", step: "any", "aria-label": name});
    // The box serves the keyboard and screen readers; the slider is a short cut for the pointer.
    const slider = h("input", {type: "range", min, max, step, tabindex: -1, "aria-hidden": "true"});
    const row = h("label", {class: "what-if-field"}, h("span", {}, field.label), box, slider);
    for (const input of [box, slider]) {
      input.addEventListener("input", () =>
        edit((changes) => reconcile(writeField(changes, field, input.value === "" ? "" : Number(input.value))))
      );
    }
    updates.push((changes) => {
      const value = valueAt(changes, field.setting) === null ? null : readField(changes, field);
      const text = typeof value === "number" ? String(value) : "";
      // Rewriting the box that is being typed in would turn "0.0" into "0".
      if (document.activeElement !== box) box.value = text;
      slider.value = text;
      row.classList.toggle("changed", value !== readField({}, field));
      const isLeftOut = omission?.value === null && valueAt(changes, omission.path) === null;
      box.disabled = slider.disabled = isLeftOut || !!field.isIdle?.(changes);
    });
    return row;
  }

  function presenceSwitch({path, value}: NonNullable<Group["omission"]>, title: string): HTMLElement {
    const box = h("input", {type: "checkbox"});
    box.addEventListener("change", () =>
      edit((changes) => withValue(changes, path, box.checked ? undefined : value) ?? {})
    );
    updates.push((changes) => (box.checked = valueAt(changes, path) !== value));
    return h("label", {}, box, " ", title);
  }

  function groupElement(group: Group): HTMLElement {
    const {title, fields, rows = [], omission, note} = group;
    return h(
      "fieldset",
      {},
      h("legend", {}, omission ? presenceSwitch(omission, title) : title),
      fields.map((field) => fieldRow(field, group)),
      note && h("p", {class: "what-if-note"}, note),
      rows.length > 0 &&
        h(
          "details",
          {},
          h("summary", {}, "Single years"),
          rows.map((field) => fieldRow(field, group))
        )
    );
  }

  const sections = [...new Set(groups.map(({section}) => section))].map((section) =>
    h(
      "details",
      {open: true},
      h("summary", {}, section),
      groups.filter((group) => group.section === section).map(groupElement)
    )
  );
  return {element: h("div", {}, sections), show: (changes) => updates.forEach((update) => update(changes))};
}
