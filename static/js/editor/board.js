// The verdicts that lie over the grid while a meeting is held, and the one that is aimed at.
import { gripOf, say } from "./page.js";

const TONES = { forbidden: "error", unmended: "warning", costlier: "warning", free: "success", cheaper: "success" };
const MOST_REASONS = 4;

function part(parent, className, data) {
  const element = Object.assign(document.createElement("div"), { className, ariaHidden: "true" });
  Object.assign(element.dataset, data);
  parent.append(element);
  return element;
}

export class Board {
  aimed = null;
  #tiles = new Map();
  #late;
  #days = [...document.querySelectorAll(".timetable .day")];

  constructor(handle, { section, length, in_step: inStep, slots }) {
    this.section = section;
    this.cards = [handle, ...inStep.map(gripOf)].map((grip) => grip?.closest(".meeting")).filter(Boolean);
    for (const card of this.cards) card.classList.add("held");
    for (const slot of slots) {
      const day = this.#days.find((each) => each.dataset.day === slot.day);
      if (!day) continue;
      const tile = part(day, "slot", { row: slot.period, state: slot.state });
      tile.append(Object.assign(document.createElement("span"), { textContent: slot.label }));
      this.#tiles.set(tile, slot);
    }
    // From these it would run past the end of the day.
    const last = Math.max(...slots.map(({ period }) => period));
    this.#late = this.#days.flatMap((day) =>
      Array.from({ length: length - 1 }, (_, step) => part(day, "slot", { row: last + 1 + step })),
    );
    this.outline = part(this.#days[0], "landing", { length });
    this.outline.hidden = true;
    document.querySelector(".timetable").classList.add("holding");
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

  beside(across, down) {
    const from = this.aimed ?? this.start;
    const day = this.#days[this.#days.findIndex((each) => each.dataset.day === from.day) + across]?.dataset.day;
    return [...this.#tiles.values()].find((slot) => slot.day === day && slot.period === from.period + down) ?? from;
  }

  aim(slot, hint) {
    if (slot === this.aimed) return;
    this.aimed = slot;
    this.outline.hidden = !slot;
    if (!slot) return say(this.section, { lasting: true });
    Object.assign(this.outline.dataset, { row: slot.period, state: slot.state });
    this.#days.find((day) => day.dataset.day === slot.day).append(this.outline);
    const details = [...slot.reasons.slice(0, MOST_REASONS), ...slot.notes];
    if (slot.reasons.length > MOST_REASONS) details.splice(MOST_REASONS, 0, "…");
    if (hint) details.push(hint);
    say(`${this.section} · ${slot.when} · ${slot.label}`, { details, tone: TONES[slot.state], lasting: true });
  }

  remove() {
    for (const element of [...this.#tiles.keys(), ...this.#late, this.outline]) element.remove();
    for (const card of this.cards) card.classList.remove("held");
    document.querySelector(".timetable").classList.remove("holding");
  }
}
