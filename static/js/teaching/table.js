// The teaching table as a spreadsheet: moving, selecting, copying and filling.
// Without it each row still has its own form.

import { cellAt, discard, isRefused, isSaving, keyOf, redraw, save, settled, textOf, undo } from "./cells.js";
import { edit } from "./editor.js";

const sheet = document.getElementById("sheet");
const PAGE = 12;
let active; // the cell that has the table's one tab stop
let corner; // the far corner of a selected block
let tabsAcross = false; // Tab passes over the table until someone starts to work in it
let lastTicked;

const rows = () => [...sheet.querySelectorAll("tbody tr")];
const handleOf = (cell) => cell.querySelector("[data-names-row]") ?? cell;
const placeOf = (cell) => [cell.parentElement.sectionRowIndex, cell.cellIndex];
const clamp = (value, count) => Math.max(0, Math.min(count - 1, value));
const editable = (cell) => Boolean(cell?.dataset.column);

function prepare() {
  const table = sheet.querySelector("table");
  if (!table) return;
  table.setAttribute("role", "grid");
  for (const row of rows()) for (const cell of row.cells) handleOf(cell).tabIndex = -1;
  activate((editable(active) && cellAt(keyOf(active))) || table.querySelector("[data-column]"));
  redraw();
  countTicks();
}

function activate(cell) {
  if (active) handleOf(active).tabIndex = -1;
  active = cell;
  handleOf(cell).tabIndex = 0;
  stretch(cell);
}

function block() {
  const [[row, column], [otherRow, otherColumn]] = [placeOf(active), placeOf(corner)];
  const between = (list, one, other) => list.slice(Math.min(one, other), Math.max(one, other) + 1);
  return between(rows(), row, otherRow).map(({ cells }) => between([...cells], column, otherColumn).filter(editable));
}

function stretch(cell) {
  corner = cell;
  for (const selected of sheet.querySelectorAll("td[aria-selected]")) selected.removeAttribute("aria-selected");
  if (corner !== active) for (const one of block().flat()) one.setAttribute("aria-selected", "true");
}

function beside(cell, down, across) {
  const [row, column] = placeOf(cell);
  const all = rows();
  const { cells } = all[clamp(row + down, all.length)];
  return cells[clamp(column + across, cells.length)];
}

// Across, it runs on into the next row, as Tab does in a spreadsheet.
function onward(down, across) {
  const all = [...sheet.querySelectorAll("[data-column]")];
  const next = across ? all[all.indexOf(active) + across] : beside(active, down, 0);
  if (next) go(next);
  return Boolean(next);
}

function go(cell) {
  activate(cell);
  handleOf(cell).focus();
}

function fillDown() {
  const cells = block();
  const [first, ...rest] = cells.length > 1 ? cells : [cells[0].map((cell) => beside(cell, -1, 0)), cells[0]];
  save(rest.flatMap((row) => row.map((cell, at) => ({ cell, value: textOf(first[at]) }))));
}

function onKey(event) {
  const { key, shiftKey, target } = event;
  if (!active?.contains(target)) return;
  const command = (event.ctrlKey || event.metaKey) && !event.altKey;
  const far = command ? Infinity : 1;
  const move = {
    ArrowUp: [-far, 0], ArrowDown: [far, 0], ArrowLeft: [0, -far], ArrowRight: [0, far],
    PageUp: [-PAGE, 0], PageDown: [PAGE, 0],
    Home: [command ? -Infinity : 0, -Infinity], End: [command ? Infinity : 0, Infinity],
  }[key];
  if (key === "Escape") {
    if (editable(active) && isRefused(active)) discard(active);
    else tabsAcross = false;
    return stretch(active);
  }
  if (move && !event.altKey) {
    if (shiftKey) {
      stretch(beside(corner, ...move));
      corner.scrollIntoView({ block: "nearest", inline: "nearest" });
    } else go(beside(active, ...move));
  } else if (target !== active) return;
  else if (key === "Tab") {
    const intoButtons = isRefused(active) && !shiftKey;
    if (!tabsAcross || intoButtons || !onward(0, shiftKey ? -1 : 1)) return;
  } else if (key === "Enter" || key === "F2") edit(active, { onward });
  else if (key === "Delete" || key === "Backspace") save(block().flat().map((cell) => ({ cell, value: "" })));
  else if (key === " ") for (const [cell] of block()) cell.parentElement.querySelector("[name=section]").click();
  else if (command && key.toLowerCase() === "d") fillDown();
  else if (command && !shiftKey && key.toLowerCase() === "z") undo();
  else {
    // The key is left to arrive in the editor, so that accents and input methods work.
    if (!command && ([...key].length === 1 || key === "Dead" || key === "Process")) {
      tabsAcross = true;
      edit(active, { typed: true, onward });
    }
    return;
  }
  tabsAcross = true;
  event.preventDefault();
}

// Spreadsheets put a cell in quotes when it holds a quote, a tab or a line break.
const quote = (text) => (text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text);

function readBlock(text) {
  const lines = [[]];
  const cells = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n)/gy;
  for (const [, quoted, plain, end] of `${text.replace(/\r\n?/g, "\n").replace(/\n$/, "")}\n`.matchAll(cells)) {
    lines.at(-1).push((quoted?.replaceAll('""', '"').replace(/\s*[\t\n]\s*/g, " ") ?? plain).trim());
    if (end === "\n") lines.push([]);
  }
  return lines.slice(0, -1);
}

function paste(text) {
  const lines = readBlock(text);
  const selected = block();
  if (lines.flat().length === 1) return save(selected.flat().map((cell) => ({ cell, value: lines[0][0] })));
  const [row, column] = placeOf(selected[0][0]);
  const all = rows();
  const changes = lines.flatMap((line, down) => line.map((value, across) => ({ cell: all[row + down]?.cells[column + across], value })));
  const fits = changes.every(({ cell }) => editable(cell));
  document.getElementById("sheet-overflow").hidden = fits;
  if (fits) save(changes);
}

function countTicks() {
  const boxes = [...sheet.querySelectorAll("[name=section]")];
  const count = boxes.filter(({ checked }) => checked).length;
  const all = sheet.querySelector("[data-tick-all]");
  Object.assign(all, { checked: count === boxes.length, indeterminate: count > 0 && count < boxes.length });
  sheet.querySelector("[data-ticked]").textContent = count;
  const everything = sheet.querySelector("[name=everything]");
  if (everything && !all.checked) everything.checked = false;
}

function tick({ target, shiftKey }) {
  const boxes = [...sheet.querySelectorAll("[name=section]")];
  const ends = [boxes.indexOf(target), boxes.indexOf(lastTicked)].sort((one, other) => one - other);
  const whole = target.matches("[data-tick-all], [name=everything]:checked");
  const affected = whole ? boxes : shiftKey && ends[0] >= 0 ? boxes.slice(ends[0], ends[1] + 1) : [];
  for (const box of affected) box.checked = target.checked;
  lastTicked = target;
  countTicks();
}

let clickEdits = false;
sheet.addEventListener("mousedown", (event) => {
  const cell = event.target.closest("[data-column]");
  clickEdits = false;
  if (!cell || event.target.closest(".editor, .refusal")) return;
  tabsAcross = true;
  clickEdits = cell === document.activeElement && !event.shiftKey;
  if (!event.shiftKey) return;
  event.preventDefault();
  handleOf(active).focus();
  stretch(cell);
});
sheet.addEventListener("mouseover", ({ target, buttons }) => {
  const cell = target.closest("[data-column]");
  if (cell && buttons === 1 && document.activeElement === active) stretch(cell);
});
sheet.addEventListener("click", (event) => {
  if (event.target.matches("[type=checkbox]")) tick(event);
  else if (clickEdits && active.contains(event.target)) edit(active, { onward });
});
sheet.addEventListener("focusin", ({ target }) => {
  const cell = target.closest("tbody td");
  if (cell && cell !== active) activate(cell);
});
sheet.addEventListener("keydown", onKey);
document.addEventListener("focusin", ({ target }) => {
  if (!sheet.contains(target)) tabsAcross = false;
});
document.addEventListener("copy", (event) => {
  if (document.activeElement !== active) return;
  event.clipboardData.setData("text/plain", block().map((row) => row.map(textOf).map(quote).join("\t")).join("\n"));
  event.preventDefault();
});
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (document.activeElement !== active || !text) return;
  event.preventDefault();
  paste(text);
});

// A search or an addition redraws the table, which must then include every cell that is being saved.
document.addEventListener("htmx:confirm", (event) => {
  event.preventDefault();
  settled().then(() => event.detail.issueRequest(true));
});
// So must the page that a link or a button leads to.
document.addEventListener("click", (event) => {
  const way = event.target.closest("a[href], .bulk button");
  if (!way || !isSaving()) return;
  event.preventDefault();
  settled().then(() => way.click());
});
document.addEventListener("htmx:afterSettle", ({ target }) => {
  if (target.id === "add-sections") (target.querySelector("[aria-invalid=true]") ?? document.getElementById("id_add-course")).focus();
});

if ("popover" in HTMLElement.prototype) {
  document.body.classList.add("in-place");
  prepare();
  new MutationObserver(prepare).observe(sheet, { childList: true });
}
