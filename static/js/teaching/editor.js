// The one editor, which is laid over whichever cell is being edited.

import { Combobox, element, fill, readNames, suggestionsIn, writeNames } from "../combobox.js";
import { save, seenIn, textOf, words } from "./cells.js";

const pickerWords = JSON.parse(document.getElementById("sheet").dataset.pickerWords);
const MOVES = { Enter: [1, 0], ArrowDown: [1, 0], ArrowUp: [-1, 0] };

function plainEditor(text, typed) {
  const input = element("input", { type: "text", autocomplete: "off" });
  input.value = typed ? "" : text;
  return { root: input, input, read: () => ({ value: input.value.trim() }) };
}

function pickerEditor(text, typed, { source, many }) {
  const options = suggestionsIn(source);
  const combobox = new Combobox({
    words: pickerWords,
    many: many !== undefined,
    creates: true,
    options: () => options,
    chosen: typed ? [] : readNames(text, source, many !== undefined),
  });
  const read = () => {
    // Half a name is kept as typed, for the server to match or refuse. It never adds a record.
    const half = combobox.undecided;
    if (half) return { value: writeNames([...(combobox.many ? combobox.chosen : []), { value: half }]) };
    combobox.settle();
    return { value: writeNames(combobox.chosen), adds: combobox.chosen.some(({ isNew }) => isNew) };
  };
  return { root: combobox.root, input: combobox.input, read, combobox };
}

// With `typed`, the key being pressed replaces the cell's text. `onward(down, across)` follows a save.
export function edit(cell, { typed = false, onward }) {
  const heading = cell.closest("table").tHead.rows[0].cells[cell.cellIndex];
  const { root, input, read, combobox } = (heading.dataset.source ? pickerEditor : plainEditor)(textOf(cell), typed, heading.dataset);
  const section = cell.parentElement.querySelector("[data-column=course]").dataset.value
    + " " + cell.parentElement.querySelector("[data-column=name]").dataset.value;
  input.setAttribute("aria-label", fill(words.editing, { column: heading.dataset.label, section }));
  const box = element("div", { class: "editor" }, root);
  const seen = seenIn(cell);
  let open = true;

  function close(keep, refocus = true) {
    if (!open) return;
    open = false;
    const { value, adds } = read();
    if (refocus) cell.focus();
    box.remove();
    if (keep) save([{ cell, value, seen }], { adds });
  }

  box.addEventListener("keydown", (event) => {
    const { key, shiftKey } = event;
    event.stopPropagation();
    if (event.isComposing || (event.target !== input && event.defaultPrevented)) return;
    if (key === "Escape") close(false);
    else if (key === "Tab") {
      close(true);
      onward(0, shiftKey ? -1 : 1);
    } else if (key === "Enter" || (key in MOVES && !combobox)) {
      close(true);
      onward(...(shiftKey && key === "Enter" ? [-1, 0] : MOVES[key]));
    } else return;
    event.preventDefault();
  });
  // On the way down, so that the picker has not yet dropped what was typed. Another window is not leaving.
  box.addEventListener("blur", (event) => {
    if (!document.hasFocus()) event.stopPropagation();
    else if (!box.contains(event.relatedTarget)) close(true, false);
  }, true);
  box.addEventListener("click", (event) => {
    event.stopPropagation();
    if (combobox && !combobox.many && event.composedPath().includes(combobox.list) && !combobox.isOpen) close(true);
  });

  cell.append(box);
  input.focus();
  input.select();
  if (!typed) combobox?.open("");
}
