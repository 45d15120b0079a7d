// Saving cells. Saves go one at a time, so that typing never waits and never overtakes itself.

import { element } from "../combobox.js";
import { csrfToken } from "../csrf.js";

const sheet = document.getElementById("sheet");
export const words = JSON.parse(sheet.dataset.words);

const waiting = new Map(); // a cell's key: the latest edit on its way
const refused = new Map(); // a cell's key: the edit that was not saved, and why
const history = [];
let queue = Promise.resolve();

export const keyOf = (cell) => `${cell.parentElement.dataset.section} ${cell.dataset.column}`;

export function cellAt(key) {
  const [section, column] = key.split(" ");
  return sheet.querySelector(`[data-section="${section}"] > [data-column="${column}"]`);
}

export const textOf = (cell) => (waiting.get(keyOf(cell)) ?? refused.get(keyOf(cell)))?.value ?? cell.dataset.value;
export const isRefused = (cell) => refused.has(keyOf(cell));
export const isSaving = () => waiting.size > 0;
export const settled = () => queue;

// What the person saw in the cell. The server refuses an edit if the cell has changed since.
// After an edit of their own that is still on its way, that is only known once it has arrived.
export const seenIn = (cell) => (waiting.has(keyOf(cell)) ? undefined : cell.dataset.value);

// When the names in the cell were shown, so that the server knows whom they meant: see teaching/renames.py.
const asOfIn = (cell) => refused.get(keyOf(cell))?.asOf ?? Number(cell.closest("table").dataset.asOf);

function say(text) {
  const status = document.getElementById("sheet-status");
  if (!status) return;
  status.textContent = refused.size && !waiting.size ? words.unsaved : text;
  status.classList.toggle("field-error", refused.size > 0);
}

function draw(key) {
  const cell = cellAt(key);
  if (!cell) return;
  if (cell.querySelector(".typed")?.contains(document.activeElement)) cell.focus();
  cell.querySelector(".typed")?.remove();
  const refusal = waiting.has(key) ? undefined : refused.get(key);
  cell.classList.toggle("waiting", waiting.has(key));
  cell.classList.toggle("refused", Boolean(refusal));
  if (!waiting.has(key) && !refusal) return;
  const typed = element("div", { class: "typed" }, textOf(cell));
  if (refusal) typed.append(explain(cell, refusal));
  cell.append(typed);
}

function explain(cell, { value, cause, retry, adds, link }) {
  const button = (label, action) => {
    const made = element("button", { type: "button", class: "button small" }, label);
    made.addEventListener("click", action);
    return made;
  };
  return element(
    "div",
    { class: "refusal" },
    element("p", { class: "field-error", role: "alert" }, cause),
    link ? element("a", { href: link, target: "_blank" }, words.rule) : "",
    retry ? button(retry, () => save([{ cell, value }], { adds })) : "",
    button(words.discard, () => discard(cell)),
  );
}

export function discard(cell) {
  refused.delete(keyOf(cell));
  draw(keyOf(cell));
  say("");
}

// After the table was replaced, by a search for one.
export function redraw() {
  for (const key of [...waiting.keys(), ...refused.keys()]) draw(key);
}

// `changes` are {cell, value, seen}. With `adds`, names that the term lacks are added to it.
export function save(changes, { adds = false, undoing = false } = {}) {
  const edits = [];
  for (const { cell, value, seen = seenIn(cell), asOf = asOfIn(cell) } of changes) {
    const key = keyOf(cell);
    if (value === cell.dataset.value && !waiting.has(key)) discard(cell);
    else edits.push({ key, cell, value, seen, asOf });
  }
  if (!edits.length) return;
  for (const edit of edits) {
    waiting.set(edit.key, edit);
    draw(edit.key);
  }
  say(words.saving);
  queue = queue.then(() => send(edits, adds, undoing));
}

export function undo() {
  queue.then(() => {
    if (!history.length) return document.getElementById("undo-change")?.focus();
    const changes = history.pop().map((change) => ({ ...change, cell: cellAt(change.key) ?? change.cell }));
    changes[0]?.cell.focus();
    save(changes, { undoing: true });
  });
}

async function send(edits, adds, undoing) {
  for (const edit of edits) edit.seen ??= (cellAt(edit.key) ?? edit.cell).dataset.value;
  const answer = await post(edits, adds).catch(() => ({
    refused: Object.fromEntries(edits.map(({ key }) => [key, { cause: words.failed, retry: words.again, adds }])),
  }));
  if (answer.html) show(answer.html);
  const done = [];
  for (const edit of edits) {
    const { key, value, seen, asOf } = edit;
    const cell = cellAt(key) ?? edit.cell;
    if (waiting.get(key) === edit) waiting.delete(key);
    refused.delete(key);
    if (key in answer.refused) refused.set(key, { value, asOf, ...answer.refused[key] });
    else done.push({ key, cell, value: seen, seen: cell.dataset.value, asOf });
    draw(key);
  }
  if (done.length && !undoing) history.push(done);
  say(waiting.size ? words.saving : undoing ? words.undone : words.saved);
}

async function post(edits, adds) {
  const cells = edits.map(({ key, value, seen, asOf }) => {
    const [section, column] = key.split(" ");
    return { section: Number(section), column, value, seen, as_of: asOf };
  });
  const response = await fetch(sheet.dataset.saveUrl, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
    body: JSON.stringify({ cells, add_missing: adds }),
  });
  return response.json();
}

// Cells are filled in place, so the focus and an open editor stay where they are.
function show(html) {
  const fresh = new DOMParser().parseFromString(html, "text/html");
  for (const saved of fresh.querySelectorAll("[data-section] > [data-column]")) {
    const cell = cellAt(keyOf(saved));
    if (!cell) continue;
    cell.dataset.value = saved.dataset.value;
    cell.firstElementChild.replaceWith(saved.firstElementChild);
  }
  for (const row of fresh.querySelectorAll("[data-section]")) {
    const controls = sheet.querySelectorAll(`[data-section="${row.dataset.section}"] [data-names-row]`);
    const labels = [...row.querySelectorAll("[data-names-row]")].map((one) => one.getAttribute("aria-label"));
    controls.forEach((control, index) => control.setAttribute("aria-label", labels[index]));
  }
  for (const part of fresh.querySelectorAll("[data-refreshed] > [id]")) {
    document.getElementById(part.id)?.replaceChildren(...part.childNodes);
  }
  const loads = new Map([...document.querySelectorAll("#loads [data-load-of]")].map((load) => [load.dataset.loadOf, load]));
  for (const load of sheet.querySelectorAll("[data-load-of]")) {
    const now = loads.get(load.dataset.loadOf);
    if (now && !now.isEqualNode(load)) load.replaceWith(now.cloneNode(true));
  }
}

addEventListener("beforeunload", (event) => {
  if (waiting.size || refused.size) event.preventDefault();
});
