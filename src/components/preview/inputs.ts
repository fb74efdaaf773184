/** An input of the author's, such as `Inputs.range`. */
const FORMS = "form:not(.scenario-bar form)";

type Control = HTMLInputElement | HTMLSelectElement;

const controlsOf = (form: HTMLFormElement): Control[] => [...form.querySelectorAll<Control>("input, select, textarea")];

/** A choice is known by its text, since its value is only its place in the list. */
function stateOf(control: Control): string[] | string | boolean {
  if (control instanceof HTMLSelectElement) return [...control.selectedOptions].map(({text}) => text);
  return /^(checkbox|radio)$/.test(control.type) ? control.checked : control.value;
}

function setState(control: Control, state: ReturnType<typeof stateOf>): void {
  if (control instanceof HTMLSelectElement) {
    for (const option of control.options) option.selected = (state as string[]).includes(option.text);
  } else if (typeof state === "boolean") control.checked = state;
  else if (control.type !== "file") control.value = String(state);
}

/**
 * An input's cell runs again if it uses a result that has changed, and the input would then go back to its start.
 * This gives it the reader's setting again. An input with the same words and kinds of control is taken for the same.
 */
export function keepInputs(main: HTMLElement): void {
  const settings = new Map<string, {states: ReturnType<typeof stateOf>[]; touched: number}>();
  const known = new WeakSet(main.querySelectorAll(FORMS));

  function nameOf(form: HTMLFormElement): string {
    const kindOf = (each: HTMLFormElement): string =>
      [...each.querySelectorAll("label")].map(({textContent}) => textContent) +
      controlsOf(each)
        .map(({type}) => type)
        .join();
    const alike = [...main.querySelectorAll<HTMLFormElement>(FORMS)].filter((each) => kindOf(each) === kindOf(form));
    return `${alike.indexOf(form)} ${kindOf(form)}`;
  }

  main.addEventListener("input", ({target}) => {
    const form = (target as Element).closest<HTMLFormElement>(FORMS);
    const touched = form ? controlsOf(form).indexOf(target as Control) : -1;
    if (touched >= 0) settings.set(nameOf(form!), {states: controlsOf(form!).map(stateOf), touched});
  });

  new MutationObserver(() => {
    for (const form of [...main.querySelectorAll<HTMLFormElement>(FORMS)].filter((each) => !known.has(each))) {
      known.add(form);
      const setting = settings.get(nameOf(form));
      if (!setting) continue;
      const controls = controlsOf(form);
      controls.forEach((control, i) => setState(control, setting.states[i]));
      for (const type of ["input", "change"]) controls[setting.touched].dispatchEvent(new Event(type, {bubbles: true}));
    }
  }).observe(main, {childList: true, subtree: true});
}
