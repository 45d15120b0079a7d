// The searchable picker. It takes over each [data-picker] control of apps/catalog/pickers.py,
// and keeps that control's value, which is what the form sends.

import { fold, searchKey } from "./matching.js";

const MOST_SHOWN = 50;
let made = 0;

export const fill = (text, values) => text.replace(/%\((\w+)\)s/g, (_, name) => values[name]);

export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// A detail with no letters is a figure, such as a load, and nobody means to search for that.
const searched = ({ label, detail = "" }) => searchKey(/\p{L}/u.test(detail) ? `${label} ${detail}` : label);

// Someone who types "Ani" may mean Anita, and "07" may mean L07. They hardly mean Daniel.
function startsWords(option, text) {
  const whole = searched(option);
  return searchKey(text).split(/\s+/).every((word) => {
    const before = whole.split(word).slice(0, -1);
    return !/^\p{L}/u.test(word) || before.some((part) => !/\p{L}$/u.test(part));
  });
}

// MA101 is a whole code, and no abbreviation of MA101L.
const isShorterCode = (text, { label }) => /\d/.test(text) && fold(label) !== fold(text) && fold(label).startsWith(fold(text));

// Every typed word must occur. The name itself comes first, then names that begin with the text.
function search(options, text) {
  const wanted = searchKey(text);
  const words = wanted.split(/\s+/);
  const ranks = [[], [], [], [], []];
  for (const option of options) {
    const label = searchKey(option.label);
    const whole = searched(option);
    if (!words.every((word) => whole.includes(word))) continue;
    const tests = [option.label === text, label === wanted, label.startsWith(wanted), whole.includes(` ${wanted}`), true];
    ranks[tests.indexOf(true)].push(option);
  }
  return ranks.flat();
}

export class Combobox {
  // options() gives {value, label, detail}. With `creates`, a name that is not among them may be added.
  // The form then sends each new name under `newNames`, which tells the server that it is meant.
  constructor({ options, words, chosen = [], many = false, creates = false, newNames = "", onChange = () => {} }) {
    Object.assign(this, { options, words, many, creates, newNames, onChange, shown: [], active: -1 });
    this.id = `combo-${++made}`;
    this.chips = element("span", { class: "combo-chips", id: `${this.id}-chips` });
    this.input = element("input", {
      type: "text", role: "combobox", autocomplete: "off", spellcheck: "false",
      "aria-autocomplete": "list", "aria-expanded": "false", "aria-controls": `${this.id}-list`,
      "aria-describedby": this.chips.id,
    });
    this.list = element("ul", { role: "listbox", id: `${this.id}-list`, "aria-label": words.list, tabindex: "-1" });
    this.note = element("p");
    this.popup = element("div", { class: "combo-popup", popover: "manual" }, this.list, this.note);
    this.status = element("span", { class: "visually-hidden", role: "status" });
    this.doubt = element("p", { class: "field-error combo-doubt", role: "alert", hidden: "" });
    this.root = element("div", { class: "combo" }, this.chips, this.input, this.popup, this.status);
    this.place = this.place.bind(this);
    this.listen();
    this.show(chosen);
  }

  listen() {
    this.input.addEventListener("input", () => {
      this.ask("");
      this.open(this.input.value.trim());
    });
    // What is typed here is a search, and no change to the form.
    for (const type of ["input", "change"]) this.input.addEventListener(type, (event) => event.stopPropagation());
    this.input.addEventListener("keydown", (event) => this.onKey(event));
    this.input.addEventListener("blur", () => document.hasFocus() && this.settle()); // another window is not leaving
    this.chips.addEventListener("keydown", (event) => this.onChipKey(event));
    this.root.addEventListener("mousedown", (event) => {
      if (event.target !== this.input) event.preventDefault();
    });
    this.root.addEventListener("click", ({ target }) => {
      if (this.input.disabled || target === this.list) return;
      const [option, remove] = [target.closest("[role=option]"), target.closest("button")];
      this.input.focus();
      if (option) this.choose(this.shown[option.dataset.index]);
      else if (remove) this.remove(Number(remove.dataset.index));
      else if (!this.isOpen) {
        if (!this.many) this.input.select();
        this.open(this.undecided);
      }
    });
  }

  get isOpen() {
    return this.popup.matches(":popover-open");
  }

  // What is typed and not chosen. While there is any, the form is not sent.
  get undecided() {
    const text = this.input.value.trim();
    return this.many || text !== this.chosen[0]?.label ? text : "";
  }

  ask(question) {
    this.root.classList.toggle("undecided", Boolean(question));
    this.doubt.textContent = question;
    this.doubt.hidden = !question;
    if (question) this.root.after(this.doubt);
  }

  show(chosen) {
    this.ask("");
    this.chosen = chosen;
    this.input.placeholder = chosen.length ? "" : this.words.hint;
    this.input.value = this.many ? "" : (chosen[0]?.label ?? "");
    if (!this.many) return;
    this.chips.replaceChildren(...chosen.map(({ label, isNew }, index) => {
      const name = fill(this.words.remove, { name: label });
      const button = element("button", { type: "button", tabindex: "-1", "aria-label": name, "data-index": index });
      const mark = isNew ? element("small", {}, this.words.new) : "";
      const meant = isNew && this.newNames ? element("input", { type: "hidden", name: this.newNames, value: label }) : "";
      return element("span", { class: isNew ? "combo-chip new" : "combo-chip" }, label, mark, meant, button);
    }));
  }

  change(chosen, said = "") {
    this.close();
    this.show(chosen);
    this.status.textContent = said;
    this.onChange(chosen);
  }

  choose(option) {
    const others = this.many ? this.chosen.filter(({ value }) => value !== option.value) : [];
    this.change([...others, option], fill(this.words.chosen, { name: option.label }));
  }

  remove(index) {
    const said = fill(this.words.removed, { name: this.chosen[index].label });
    this.change(this.chosen.filter((_, at) => at !== index), said);
  }

  // On leaving: a whole name counts as chosen, and so does a new one that cannot be half of a known name.
  // Any other text stays, since neither a guess nor dropping it would be what was meant.
  settle() {
    const text = this.undecided;
    const all = text ? [...this.chosen, ...this.options()] : [];
    const known = search(all, text).find(({ label }) => fold(label) === fold(text));
    const isHalf = (option) => startsWords(option, text) && (this.many || !isShorterCode(text, option));
    if (known) this.choose(known);
    else if (text && this.creates && !search(all, text).some(isHalf)) this.choose({ value: text, label: text, isNew: true });
    else if (!this.many && !this.input.value.trim() && this.chosen.length) this.change([]);
    this.root.classList.toggle("undecided", Boolean(this.undecided));
    this.close();
  }

  open(text) {
    this.typed = text;
    const taken = new Set(this.many ? this.chosen.map(({ value }) => value) : []);
    const all = this.options();
    const found = search(all.filter(({ value }) => !taken.has(value)), text);
    this.shown = found.slice(0, MOST_SHOWN);
    if (this.creates && text && ![...all, ...this.chosen].some(({ label }) => fold(label) === fold(text))) {
      this.shown.push({ value: text, label: text, isNew: true });
    }
    this.list.replaceChildren(...this.shown.map(({ label, detail, isNew }, index) => element(
      "li",
      { role: "option", id: `${this.id}-${index}`, "data-index": index, class: isNew ? "new" : "" },
      isNew ? fill(this.words.add, { name: label }) : label,
      detail ? element("small", {}, detail) : "",
    )));
    this.list.hidden = !this.shown.length;
    if (!this.shown.length && this.creates) return this.close();
    this.note.textContent = !this.shown.length ? this.words.none : found.length > MOST_SHOWN ? this.words.more : "";
    this.status.textContent = fill(this.words.found, { count: found.length });
    if (!this.isOpen) this.popup.showPopover();
    this.input.setAttribute("aria-expanded", String(this.shown.length > 0));
    document.addEventListener("scroll", this.place, true);
    this.place();
    const isLikely = (option) => !this.creates || (startsWords(option, text) && !isShorterCode(text, option));
    this.activate(text ? this.shown.findIndex(isLikely) : -1);
    this.steered = false;
  }

  close() {
    if (this.isOpen) this.popup.hidePopover();
    this.input.setAttribute("aria-expanded", "false");
    this.activate(-1);
    document.removeEventListener("scroll", this.place, true);
  }

  // The list is in the top layer, so no dialog or scrolling table cuts it off.
  place() {
    const box = this.root.getBoundingClientRect();
    const below = innerHeight - box.bottom;
    const upward = below < 220 && box.top > below;
    const { style } = this.popup;
    style.setProperty("--room", `${Math.max(96, Math.min(288, (upward ? box.top : below) - 56))}px`);
    style.minWidth = `${Math.min(box.width, innerWidth - 16)}px`;
    style.top = upward ? "auto" : `${box.bottom + 4}px`;
    style.bottom = upward ? `${innerHeight - box.top + 4}px` : "auto";
    style.left = `${Math.max(8, Math.min(box.left, innerWidth - this.popup.offsetWidth - 8))}px`;
  }

  activate(index) {
    this.list.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
    this.active = index;
    const option = this.list.children[index];
    if (!option) return this.input.removeAttribute("aria-activedescendant");
    option.setAttribute("aria-selected", "true");
    option.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", option.id);
  }

  // A key that is used up here has its default prevented, which is how a table around it can tell.
  onKey(event) {
    const { key } = event;
    if (event.isComposing) return;
    // Tab takes a suggestion only where the typed text could not be meant as it stands.
    const tabPicks = key === "Tab" && (this.steered || !this.creates);
    const picks = key === "Enter" || tabPicks || (key === ";" && this.many);
    const atStart = this.many && !this.input.value && this.chosen.length > 0;
    if (key === "ArrowDown" || key === "ArrowUp") {
      const wasOpen = this.isOpen;
      if (!wasOpen) this.open(this.undecided);
      this.steered = true;
      const count = this.shown.length;
      if (count && (wasOpen || this.active < 0)) this.activate(key === "ArrowDown" ? (this.active + 1) % count : (Math.max(this.active, 0) + count - 1) % count);
    } else if (picks && this.active >= 0) {
      this.choose(this.shown[this.active]);
      if (key === "Tab") return;
    } else if (key === "Enter" && this.isOpen && this.typed) {
      this.status.textContent = this.words.none;
    } else if (key === "Escape" && (this.isOpen || this.undecided)) {
      this.close();
      this.show(this.chosen);
    } else if (key === "Backspace" && atStart) {
      if (!event.repeat) this.remove(this.chosen.length - 1);
    } else if (key === "ArrowLeft" && atStart) {
      this.chips.lastChild.lastChild.focus();
    } else {
      if (key === "Enter" || key === "Tab") this.settle();
      return;
    }
    event.preventDefault();
  }

  onChipKey(event) {
    const index = Number(event.target.dataset.index);
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step) (this.chips.children[Math.max(0, index + step)]?.lastChild ?? this.input).focus();
    else if (["Backspace", "Delete", "Enter", " "].includes(event.key)) {
      this.input.focus();
      this.remove(index);
    } else return;
    event.preventDefault();
  }
}

export function suggestionsIn(source) {
  const options = document.getElementById(source)?.options ?? [];
  return [...options].map(({ value, textContent }) => ({ value, label: value, detail: textContent }));
}

// A known name may itself hold a semicolon, so the longest known run of parts wins.
export function readNames(text, source, many) {
  const known = new Set(suggestionsIn(source).map(({ value }) => value));
  const parts = many ? text.split(";") : [text];
  const names = [];
  while (parts.length) {
    let count = parts.length;
    while (count > 1 && !known.has(parts.slice(0, count).join(";").trim())) count--;
    names.push(parts.splice(0, count).join(";").trim());
  }
  return names.filter(Boolean).map((name) => ({ value: name, label: name, isNew: !known.has(name) }));
}

export const writeNames = (chosen) => chosen.map(({ value }) => value).join("; ");

function behind(control) {
  if (control instanceof HTMLSelectElement) {
    const read = (options) => [...options].filter(({ value }) => value).map(({ value, text }) => ({ value, label: text }));
    return {
      many: control.multiple,
      options: () => read(control.options),
      read: () => read(control.selectedOptions),
      write(chosen) {
        const values = new Set(chosen.map(({ value }) => value));
        if (!control.multiple) control.value = chosen[0]?.value ?? "";
        else for (const option of control.options) option.selected = values.has(option.value);
      },
    };
  }
  const [source, many] = [control.getAttribute("list"), "many" in control.dataset];
  return {
    many,
    creates: true,
    options: () => suggestionsIn(source),
    read: () => readNames(control.value, source, many),
    write: (chosen) => (control.value = writeNames(chosen)),
  };
}

const comboboxes = new WeakMap(); // by the control that each stands for

function enhance(control) {
  const { read, write, ...settings } = behind(control);
  const { required } = control;
  const combobox = new Combobox({
    ...settings,
    chosen: read(),
    newNames: `${control.name}-new`,
    words: { ...JSON.parse(control.dataset.picker), ...(control.dataset.hint && { hint: control.dataset.hint }) },
    onChange(chosen) {
      write(chosen);
      control.dispatchEvent(new Event("change", { bubbles: true }));
    },
  });
  comboboxes.set(control, combobox);
  const { input } = combobox;
  const focused = document.activeElement === control;
  const described = control.getAttribute("aria-describedby");
  if (described) input.setAttribute("aria-describedby", `${combobox.chips.id} ${described}`);
  for (const name of ["id", "aria-label", "aria-labelledby", "aria-invalid"]) {
    if (control.hasAttribute(name)) input.setAttribute(name, control.getAttribute(name));
    control.removeAttribute(name);
  }
  input.disabled = control.disabled;
  input.required = required && !combobox.chosen.length;
  Object.assign(control, { hidden: true, required: false });
  control.after(combobox.root);
  // Other scripts may set the control's value too, and then send it a change event.
  control.addEventListener("change", () => {
    const values = (chosen) => chosen.map(({ value }) => value).sort().join("\n");
    if (values(read()) !== values(combobox.chosen)) combobox.show(read());
    input.required = required && !combobox.chosen.length;
  });
  if (focused) input.focus();
}

export function enhancePickers() {
  for (const control of document.querySelectorAll(":is(select, input)[data-picker]")) {
    if (!comboboxes.has(control)) enhance(control);
  }
}

// The question is asked only now: on leaving the field, it would move the button from under the pointer.
function holdBackUndecided(event) {
  if (event.target.method !== "post") return;
  const inForm = [...event.target.querySelectorAll("[data-picker]")].map((control) => comboboxes.get(control));
  for (const combobox of inForm) if (combobox?.undecided) combobox.root.closest("details")?.setAttribute("open", "");
  const inSight = inForm.filter((combobox) => combobox?.root.offsetParent);
  for (const combobox of inSight) combobox.settle();
  const waiting = inSight.filter(({ undecided }) => undecided);
  if (!waiting.length) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  for (const combobox of waiting) combobox.ask(fill(combobox.words.undecided, { name: combobox.undecided }));
  waiting[0].input.focus();
}

// An older browser keeps the plain controls.
if ("popover" in HTMLElement.prototype) {
  enhancePickers();
  document.addEventListener("submit", holdBackUndecided, { capture: true });
  document.addEventListener("htmx:afterSettle", enhancePickers);
}
