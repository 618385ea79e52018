// Form controls that write straight into an object.

/** @import { Fields, MethodChoice, Option, Parameter, Catalogue, Command } from "./types.js" */
/** @import { Attributes, Child } from "./dom.js" */
import { fill, h } from "./dom.js";
import { rounded, titled } from "./text.js";
import { inPageWords, labelOf } from "./wording.js";

/** Of the flags whose type does not list them. @type {Record<string, string[]>} */
const CHOICES = { "long-pages": ["plain", "split"], dxf: ["r12"], decimal: ["point", "comma"] };

const TEXT_FIELDS = ["id", "name", "material", "order", "due", "columns", "pick", "term"];

/** Stores what was typed or pasted. An empty text means that the field is absent. @param {Fields} target @param {string} key @param {string} typed */
export function setField(target, key, typed) {
  // 1,500 could mean two things, so it is left for the server to refuse.
  const text = TEXT_FIELDS.includes(key) ? typed : typed.trim().replace(/^(\d+),(\d{1,2}|\d{4,})(?![\d,.])/, "$1.$2");
  if (text.trim() === "") delete target[key];
  else target[key] = text;
}

/**
 * Tells its ancestors of a change by an `input` event. A long number is shown rounded, and stays whole until it is edited.
 * @param {Fields} target
 * @param {string} key
 * @param {Attributes} [attributes]
 */
export function textBox(target, key, attributes = {}, places = 6) {
  const box = h("input", { type: "text", autocomplete: "off", spellcheck: "false", ...attributes });
  const text = String(target[key] ?? "");
  box.value = TEXT_FIELDS.includes(key) ? text : rounded(text, places);
  if (box.value !== text) box.title = `More exactly, ${Number(text)}`;
  box.addEventListener("input", () => {
    if (!attributes.title) box.removeAttribute("title");
    setField(target, key, box.value);
  });
  return box;
}

/** @param {boolean} checked @param {(checked: boolean) => void} change @param {Attributes} [attributes] */
export function checkBox(checked, change, attributes = {}) {
  const box = h("input", { type: "checkbox", checked, ...attributes });
  box.addEventListener("input", () => change(box.checked));
  return box;
}

/**
 * @param {(string | [string, string])[]} choices values, or values with their labels
 * @param {string} chosen
 * @param {(value: string) => unknown} change
 * @param {Attributes} [attributes]
 */
export function choice(choices, chosen, change, attributes = {}) {
  const pairs = choices.map((entry) => (typeof entry === "string" ? [entry, entry] : entry));
  const options = pairs.map(([value, label]) => h("option", { value, selected: value === chosen }, label));
  const select = h("select", attributes, ...options);
  select.addEventListener("input", () => change(select.value));
  return select;
}

/** A list of things to do, which always shows its title. @param {string} title @param {[string, string][]} entries @param {(value: string) => unknown} act */
export function menu(title, entries, act) {
  const pick = (/** @type {string} */ value) => {
    select.value = "";
    if (value) act(value);
  };
  const select = choice([["", title], ...entries], "", pick, { "aria-label": title, class: "menu" });
  select.addEventListener("input", (event) => event.stopPropagation());
  // In a closed list an arrow would choose the first entry at once.
  select.addEventListener("keydown", (event) => {
    if (!event.key.startsWith("Arrow") || !select.showPicker) return;
    event.preventDefault();
    select.showPicker();
  });
  return select;
}

/**
 * Radio buttons that look like one control.
 * @param {string} name
 * @param {[string, string][]} choices
 * @param {string} chosen
 * @param {(value: string) => void} change
 */
export function segments(name, choices, chosen, change) {
  const labels = choices.map(([value, label]) =>
    h(
      "label",
      {},
      h("input", { type: "radio", name, "aria-label": label, checked: value === chosen, oninput: () => change(value) }),
      label,
    ),
  );
  return h("div", { class: "segments", role: "radiogroup", "aria-label": name }, ...labels);
}

/** @param {string} label @param {HTMLElement} control @param {string} [help] */
export function labelled(label, control, help) {
  control.setAttribute("aria-label", label);
  if (control.getAttribute("type") === "checkbox") return h("label", { class: "check", title: help }, control, label);
  return h("label", { class: "field", title: help }, h("span", {}, label), control);
}

/** @param {Child[]} fields */
export function grid(...fields) {
  return h("div", { class: "fields" }, ...fields);
}

/** @param {HTMLElement} field @param {string} help */
function explained(field, help) {
  return h("div", { class: "explained" }, field, h("small", {}, help));
}

/** A list for one field, of which the first entry means that it is absent. @param {Fields} target @param {string} key @param {[string, string][]} choices */
export function fieldChoice(target, key, choices) {
  return choice(choices, String(target[key] ?? ""), (value) => setField(target, key, value));
}

/** @param {Fields} target @param {string} key */
export function fieldSwitch(target, key) {
  return checkBox(target[key] === true, (on) => (on ? (target[key] = true) : delete target[key]));
}

/** A form for the command line's flags. @param {Option[]} options @param {Fields} values */
export function optionsForm(options, values) {
  const fields = options.map(({ name, type, help }) => {
    const words = /^[a-z-]+(\|[a-z-]+)+$/.test(type) ? type.split("|") : CHOICES[name];
    const control = words
      ? fieldChoice(values, name, [
          ["", "As usual"],
          ...words.map((word) => /** @type {[string, string]} */ ([word, titled(word)])),
        ])
      : type
        ? textBox(values, name)
        : fieldSwitch(values, name);
    return explained(labelled(labelOf(name), control), inPageWords(help));
  });
  return grid(...fields);
}

/** A form for the parameters of a method or a generator. @param {Parameter[]} parameters @param {Record<string, string>} values */
export function parametersForm(parameters, values) {
  const fields = parameters.map(({ name, default: initial, help, choices, min, max }) => {
    const set = (/** @type {string} */ value) => (value === initial ? delete values[name] : (values[name] = value));
    if (choices?.length === 2 && choices.includes("on") && choices.includes("off")) {
      const box = checkBox((values[name] ?? initial) === "on", (on) => set(on ? "on" : "off"));
      return explained(labelled(titled(name), box), help);
    }
    const control = choices
      ? choice(choices, values[name] ?? initial, set)
      : textBox(values, name, { placeholder: initial, inputmode: "decimal", title: `From ${min} to ${max}` });
    return explained(labelled(titled(name), control), inPageWords(help));
  });
  return grid(...fields);
}

/** The method, its encoding and its parameters. @param {Catalogue} catalogue @param {Command} command @param {MethodChoice} chosen */
export function methodForm(catalogue, command, chosen) {
  const methods = catalogue.methods.filter((method) => method.commands.includes(command));
  const details = h("div", { class: "stack" });
  const encoding = h("div", { class: "field" });
  const show = (/** @type {string} */ name) => {
    const method = methods.find((entry) => entry.name === name) ?? methods[0];
    if (method.name !== chosen.method) Object.assign(chosen, { method: method.name, encoding: "auto", set: {} });
    const encodings = ["auto", ...catalogue.encodings.map((entry) => entry.name)];
    const encoded = method.parameters.some((parameter) => parameter.name === "patterns");
    const summary = h("summary", {}, `Parameters (${method.parameters.length})`);
    encoding.hidden = !encoded;
    fill(
      encoding,
      labelled(
        "Encoding",
        choice(encodings, chosen.encoding, (value) => (chosen.encoding = value)),
      ),
    );
    fill(
      details,
      h("p", { class: "muted summary" }, method.summary),
      method.parameters.length > 0 && h("details", {}, summary, parametersForm(method.parameters, chosen.set)),
    );
  };
  show(chosen.method);
  const names = methods.map((method) => method.name);
  const row = h("div", { class: "row" }, labelled("Method", choice(names, chosen.method, show)), encoding);
  return h("div", { class: "stack" }, row, details);
}
