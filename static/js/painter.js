// Turns the painter's menus into a grid to paint on. The menus stay, hidden, and are what the form sends.

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const rowOf = (cell) => cell.parentElement.rowIndex;
const menuOf = (cell) => cell.querySelector("select");
const targetOf = (cell) => cell.querySelector("button") ?? cell;
const minutesOf = (cell) => cell.dataset.minutes.split(" ").map(Number);
const middleOf = (cell) => (minutesOf(cell)[0] + minutesOf(cell)[1]) / 2;
const between = (value, one, other) => Math.min(one, other) <= value && value <= Math.max(one, other);

// Cuts the day at every bell, and gives each stretch a track as tall as it is long. The shortest period is one
// `--period` tall, unless it is an odd one out. A break is never taller, so an evening shift is not a screen away.
function drawToTheClock(table) {
  const timed = [...table.querySelectorAll("[data-minutes]")];
  const spans = [...new Set(timed.map((cell) => cell.dataset.minutes))].map((span) => span.split(" ").map(Number));
  const cuts = [...new Set(spans.flat())].sort((a, b) => a - b);
  const lengths = spans.map(([start, end]) => end - start).sort((a, b) => a - b);
  const unit = Math.max(lengths[0], lengths[lengths.length >> 1] * 0.75);
  const tracks = cuts.slice(1).map((end, index) => {
    const start = cuts[index];
    const taught = spans.some((span) => span[0] <= start && end <= span[1]);
    return `minmax(calc(var(--period) * ${Math.min((end - start) / unit, taught ? Infinity : 1)}), auto)`;
  });
  table.style.gridTemplateRows = `auto ${tracks.join(" ")}`;
  table.style.setProperty("--days", table.rows[0].cells.length - 1);
  for (const row of table.rows) {
    // Some browsers forget the roles of a table that is not displayed as one.
    row.setAttribute("role", "row");
    for (const cell of row.cells) {
      cell.setAttribute("role", { col: "columnheader", row: "rowheader" }[cell.scope] ?? "gridcell");
      cell.style.gridColumn = cell.cellIndex + 1;
      cell.style.gridRow = cell.dataset.minutes ? minutesOf(cell).map((minute) => cuts.indexOf(minute) + 2).join(" / ") : 1;
    }
  }
}

class WeekPainter extends HTMLElement {
  #table;
  #brushes;
  #periods;
  #stroke = null;
  #strokeEndedAt = -Infinity;

  connectedCallback() {
    if (this.#table) return;
    this.#table = this.querySelector("table");
    this.#brushes = new Map([...this.querySelectorAll("[data-brush]")].map((button) => [button.dataset.brush, button]));
    this.#periods = [...this.#table.querySelectorAll("td")].filter(menuOf);

    this.#table.setAttribute("role", "grid");
    drawToTheClock(this.#table);
    for (const cell of this.#table.querySelectorAll("th, td")) this.#prepare(cell);
    targetOf(this.#periods[0] ?? this.#table.rows[0].cells[0]).tabIndex = 0;
    this.#showAll();
    // Going back in history, a browser may refill the menus after this has run.
    window.addEventListener("pageshow", () => this.#showAll());

    for (const [name, button] of this.#brushes) button.addEventListener("click", () => this.#take(name));
    this.#table.addEventListener("pointerdown", (event) => this.#startStroke(event));
    this.#table.addEventListener("pointermove", (event) => this.#extendStroke(event));
    this.#table.addEventListener("pointerup", (event) => this.#endStroke(event));
    // Or the browser takes a quick stroke for a fling, and the next tap for stopping it.
    this.#table.addEventListener("touchmove", (event) => this.#stroke && event.preventDefault(), { passive: false });
    this.#table.addEventListener("pointercancel", () => this.#cancelStroke());
    this.#table.addEventListener("click", (event) => this.#press(event));
    this.#table.addEventListener("keydown", (event) => this.#handleKey(event));
    this.#table.addEventListener("focusin", ({ target }) => {
      this.#table.querySelector("[tabindex='0']").tabIndex = -1;
      target.tabIndex = 0;
    });
  }

  #prepare(cell) {
    const menu = menuOf(cell);
    if (menu) {
      const button = Object.assign(document.createElement("button"), { type: "button" });
      button.setAttribute("aria-label", menu.getAttribute("aria-label"));
      button.append(...cell.querySelectorAll(".painter-heading"));
      cell.append(button);
      menu.hidden = true;
    }
    targetOf(cell).tabIndex = -1;
  }

  #nameOfBrush(selector) {
    return this.querySelector(`[data-brush]${selector}`).dataset.brush;
  }

  #take(name) {
    for (const [other, button] of this.#brushes) button.setAttribute("aria-pressed", other === name);
  }

  #labelOf(name) {
    return this.#brushes.get(name).lastElementChild.textContent;
  }

  #say(text) {
    this.querySelector("[role=status]").textContent = text;
  }

  #showAll() {
    for (const cell of this.#periods) this.#set(cell, menuOf(cell).value);
  }

  #set(cell, name) {
    const menu = menuOf(cell);
    menu.value = name;
    targetOf(cell).textContent = this.#brushes.get(name).firstElementChild.textContent;
    targetOf(cell).setAttribute("aria-label", `${menu.getAttribute("aria-label")}: ${this.#labelOf(name)}`);
  }

  // Painting over what already has the brush's mark rubs it out.
  #brushFor(cells) {
    const inHand = this.#nameOfBrush("[aria-pressed=true]");
    return cells.every((cell) => menuOf(cell).value === inHand) ? this.#nameOfBrush("[data-tone=blank]") : inHand;
  }

  #periodsUnder(cell) {
    if (cell.matches("td")) return this.#periods.filter((other) => other === cell);
    if (cell.scope === "row") return this.#periods.filter((other) => other.dataset.rowNumber === cell.dataset.rowNumber);
    return this.#periods.filter((other) => other.cellIndex === cell.cellIndex);
  }

  #changed() {
    this.dispatchEvent(new Event("change", { bubbles: true }));
  }

  #startStroke(event) {
    if (this.#stroke) return this.#cancelStroke(); // a second finger means zooming
    const from = event.target.closest("td");
    if (event.button !== 0 || !this.#periods.includes(from)) return;
    this.#stroke = { from, to: from, before: new Map(this.#periods.map((cell) => [cell, menuOf(cell).value])) };
    targetOf(from).setPointerCapture(event.pointerId);
  }

  // A drag paints the rectangle between its ends, so pulling back undoes an overshoot.
  #extendStroke({ clientX, clientY }) {
    if (!this.#stroke) return;
    const to = document.elementFromPoint(clientX, clientY)?.closest("td");
    if (!this.#table.contains(to) || to === this.#stroke.to) return;
    Object.assign(this.#stroke, { to, dragged: true });
    const { from, before } = this.#stroke;
    const inHand = this.#nameOfBrush("[aria-pressed=true]");
    const ends = [...minutesOf(from), ...minutesOf(to)];
    for (const [cell, earlier] of before) {
      const inside = between(middleOf(cell), Math.min(...ends), Math.max(...ends)) && between(cell.cellIndex, from.cellIndex, to.cellIndex);
      this.#set(cell, inside ? inHand : earlier);
    }
  }

  #endStroke({ timeStamp }) {
    if (!this.#stroke) return;
    const { from, dragged } = this.#stroke;
    this.#stroke = null;
    if (dragged) this.#changed();
    else this.#paint(from);
    this.#strokeEndedAt = timeStamp;
  }

  #cancelStroke() {
    for (const [cell, earlier] of this.#stroke?.before ?? []) this.#set(cell, earlier);
    this.#stroke = null;
  }

  // Headings, keys and screen readers arrive here. So does the click that trails a stroke, already painted.
  #press({ target, detail, timeStamp }) {
    const cell = target.closest("button")?.parentElement;
    const trailsStroke = detail > 0 && timeStamp - this.#strokeEndedAt < 1000;
    if (cell && !(cell.matches("td") && trailsStroke)) this.#paint(cell);
  }

  #paint(cell) {
    const cells = this.#periodsUnder(cell);
    const name = this.#brushFor(cells);
    for (const each of cells) this.#set(each, name);
    this.#say(`${menuOf(cell).getAttribute("aria-label")}: ${this.#labelOf(name)}`);
    this.#changed();
  }

  // Sideways it is the period nearest by the clock, since days may differ in their bells.
  #neighbour(from, down, across) {
    const column = [...this.#table.rows].map((row) => row.cells[from.cellIndex + across]).filter((cell) => cell?.matches(":not(.painter-none)"));
    if (down || !from.dataset.minutes) return column[rowOf(from) + down];
    const distance = (cell) => Math.abs(middleOf(cell) - middleOf(from));
    return column.slice(1).sort((a, b) => distance(a) - distance(b))[0];
  }

  #handleKey(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const from = event.target.closest("th, td");
    const numbered = /^[1-9]$/.test(event.key) && [...this.#brushes.keys()][event.key - 1];
    if (numbered) {
      this.#take(numbered);
      this.#say(this.#labelOf(numbered));
      return;
    }
    const across = from.parentElement.cells.length - 1;
    const step = { ...STEPS, Home: [0, -from.cellIndex], End: [0, across - from.cellIndex] }[event.key];
    if (!step) return;
    event.preventDefault();
    const to = this.#neighbour(from, ...step);
    if (!to) return;
    if (event.shiftKey && event.key in STEPS) {
      const inHand = this.#nameOfBrush("[aria-pressed=true]");
      for (const cell of this.#periods) if (cell === from || cell === to) this.#set(cell, inHand);
      this.#changed();
    }
    targetOf(to).focus();
  }
}

customElements.define("week-painter", WeekPainter);
