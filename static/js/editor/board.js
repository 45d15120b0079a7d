// The verdicts that lie over the grid while a meeting is held, and the one that is aimed at.
import { gripOf, say } from "./page.js";

const TONES = { forbidden: "error", unmended: "warning", costlier: "warning", free: "success", cheaper: "success" };
const MOST_REASONS = 4;
const MINUTES_IN_A_ROW = 5;
const ROWS_FOR_WORDS = 4; // on the clock, a thinner slot shows only its sign

const minuteOf = (time) => time.split(":").reduce((hours, minutes) => hours * 60 + Number(minutes));

function place(element, row, length) {
  element.style.setProperty("--row", row);
  element.style.setProperty("--length", length);
}

function part(parent, className, row, length) {
  const element = Object.assign(document.createElement("div"), { className, ariaHidden: "true" });
  place(element, row, length);
  parent.append(element);
  return element;
}

export class Board {
  aimed = null;
  #tiles = new Map();
  #blanks = [];
  #grid = document.querySelector(".timetable");
  #days = [...this.#grid.querySelectorAll(".day")];
  #byClock = "firstMinute" in this.#grid.dataset;
  #end = Number(this.#grid.dataset.rows) + 1;
  #periods;

  constructor(handle, { section, length, in_step: inStep, slots }) {
    this.section = section;
    this.#periods = length;
    this.cards = [handle, ...inStep.map(gripOf)].map((grip) => grip?.closest(".meeting")).filter(Boolean);
    for (const card of this.cards) card.classList.add("held");
    for (const day of this.#days) this.#cover(day, slots.filter((slot) => slot.day === day.dataset.day));
    this.outline = part(this.#days[0], "landing", 1, 1);
    this.outline.hidden = true;
    this.#grid.classList.add("holding");
  }

  // The row in which a meeting would begin, and the one after its last.
  #rowsOf(slot) {
    if (!this.#byClock) return [slot.period, slot.period + this.#periods];
    const line = (time) => Math.round((minuteOf(time) - this.#grid.dataset.firstMinute) / MINUTES_IN_A_ROW) + 1;
    const top = Math.min(Math.max(line(slot.start), 1), this.#end - 1);
    return [top, Math.min(Math.max(line(slot.end), top + 1), this.#end)];
  }

  // A slot's tile reaches down to the next start. Where the meeting cannot start, the day is greyed.
  #cover(day, slots) {
    let covered = 1;
    const greyUpTo = (row) => row > covered && this.#blanks.push(part(day, "slot", covered, row - covered));
    slots.forEach((slot, index) => {
      const [top, bottom] = this.#rowsOf(slot);
      const next = slots[index + 1] ? this.#rowsOf(slots[index + 1])[0] : bottom;
      const length = this.#byClock ? Math.max(1, Math.min(next, bottom) - top) : 1;
      greyUpTo(top);
      covered = top + length;
      const tile = part(day, "slot", top, length);
      tile.dataset.state = slot.state;
      const words = !this.#byClock ? slot.label : length < ROWS_FOR_WORDS ? "" : `${slot.start} ${slot.label}`;
      tile.append(Object.assign(document.createElement("span"), { textContent: words }));
      this.#tiles.set(tile, slot);
    });
    greyUpTo(this.#end);
  }

  get start() {
    const slots = [...this.#tiles.values()];
    const inState = (...states) => slots.find(({ state }) => states.includes(state));
    return inState("current") ?? inState("free", "cheaper", "costlier") ?? slots[0];
  }

  slotAt(x, y) {
    return this.#tiles.get(document.elementsFromPoint(x, y).find((element) => this.#tiles.has(element))) ?? null;
  }

  // In the day under the pointer, the slot that begins nearest to `top`.
  slotNearest(x, y, top) {
    const day = document.elementsFromPoint(x, y).find((element) => this.#days.includes(element));
    const distance = (tile) => Math.abs(tile.getBoundingClientRect().top - top);
    const tiles = [...this.#tiles.keys()].filter((tile) => tile.parentElement === day);
    return this.#tiles.get(tiles.sort((a, b) => distance(a) - distance(b))[0]) ?? null;
  }

  // The next start of the same day, or the nearest in time on the next day that has any.
  beside(across, down) {
    const from = this.aimed ?? this.start;
    const slots = [...this.#tiles.values()];
    const days = [...new Set(slots.map(({ day }) => day))];
    const onDay = slots.filter(({ day }) => day === days[days.indexOf(from.day) + across]);
    if (down) return onDay[onDay.indexOf(from) + down] ?? from;
    const distance = ({ start }) => Math.abs(minuteOf(start) - minuteOf(from.start));
    return onDay.sort((a, b) => distance(a) - distance(b))[0] ?? from;
  }

  aim(slot, hint) {
    if (slot === this.aimed) return;
    this.aimed = slot;
    this.outline.hidden = !slot;
    if (!slot) return say(this.section, { lasting: true });
    const [top, bottom] = this.#rowsOf(slot);
    place(this.outline, top, bottom - top);
    this.outline.dataset.state = slot.state;
    this.#days.find((day) => day.dataset.day === slot.day).append(this.outline);
    const details = [...slot.reasons.slice(0, MOST_REASONS), ...slot.notes];
    if (slot.reasons.length > MOST_REASONS) details.splice(MOST_REASONS, 0, "…");
    if (hint) details.push(hint);
    say(`${this.section} · ${slot.when} · ${slot.label}`, { details, tone: TONES[slot.state], lasting: true });
  }

  remove() {
    for (const element of [...this.#tiles.keys(), ...this.#blanks, this.outline]) element.remove();
    for (const card of this.cards) card.classList.remove("held");
    this.#grid.classList.remove("holding");
  }
}
