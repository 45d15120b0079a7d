// Picks meetings up and puts them down, by pointer or by keyboard.
import { busy, dialog, openMenu, send } from "./actions.js";
import { Board } from "./board.js";
import { ask, editor, offer, offerFirstGrip, say, showRefusal, subjectOf, tools, version } from "./page.js";

const HANDLES = ".grip, [data-place]";
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const DRAG_AFTER_PX = 6;
const SLIP_PX = 16; // a card that is carried no further than this stays where it is
const SCROLL_EDGE_PX = 48;
const drawnAsGrid = matchMedia("(min-width: 48.01rem)");
const cancel = editor.querySelector("[data-let-go]");

let hand = null; // { handle, subject, ready, board, ghost, grab }, or { handle, subject, swapping }
let press = null; // { handle, x, y } from a press on a handle until the pointer is released
let pointer = { x: 0, y: 0 };
let opener = null; // the handle whose menu is open
let dragged = false; // the click that ends a drag is not a click

const movable = () => drawnAsGrid.matches && !busy() && !("outOfDate" in tools().dataset);

// `ready` gives the board once the verdicts have come, or nothing if the meeting was let go or refused.
function pickUp(handle) {
  const mine = (hand = { handle, subject: subjectOf(handle) });
  mine.ready = ask("slots", mine.subject).then((answer) => {
    if (hand !== mine) return null;
    if (!answer.refused) return (mine.board = new Board(handle, answer));
    letGo();
    showRefusal(answer);
    return null;
  });
  return mine.ready;
}

async function pickUpToChoose(handle, hint) {
  const board = await pickUp(handle);
  if (!board) return;
  cancel.hidden = false;
  board.aim(board.start, hint);
  board.outline.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function letGo(sentence = "") {
  hand?.board?.remove();
  hand?.ghost?.remove();
  hand?.handle.closest(".meeting")?.classList.remove("held");
  hand = press = null;
  cancel.hidden = true;
  say(sentence);
}

function putDown(slot) {
  const { subject, handle } = hand;
  handle.focus({ preventScroll: true });
  if (!slot || slot.state === "current") return letGo(editor.dataset.sayCancelled);
  letGo();
  send({ ...subject, action: "move", day: slot.day, start: slot.start });
}

function startSwap(handle) {
  hand = { handle, subject: subjectOf(handle), swapping: true };
  handle.closest(".meeting").classList.add("held");
  cancel.hidden = false;
  say(editor.dataset.saySwap, { tone: "info", lasting: true });
}

function swapWith(grip) {
  const { subject, handle } = hand;
  if (grip === handle) return letGo(editor.dataset.sayCancelled);
  letGo();
  send({ ...subject, action: "swap", other: grip.dataset.meeting });
}

function replay(button, keepFocus) {
  if (button.ariaDisabled === "true") return;
  const action = button.dataset.replay;
  letGo();
  send({ version: version(), action }, keepFocus && `[data-replay="${action}"]`);
}

// Dragging

function startDrag({ handle, x, y }) {
  pickUp(handle).then(followPointer);
  const card = handle.closest(".meeting")?.getBoundingClientRect();
  hand.grab = card && { x: x - card.left, y: y - card.top };
  const textContent = handle.closest("li").querySelector("b").textContent;
  hand.ghost = Object.assign(document.createElement("div"), { className: "ghost", textContent, ariaHidden: "true" });
  editor.append(hand.ghost);
  dragged = true;
  requestAnimationFrame(scrollAtEdges);
}

// A card lands where its top edge is, wherever it was grabbed.
function slotUnder({ board, handle, grab }, x, y) {
  if (!grab) return board.slotAt(x, y);
  const card = handle.closest(".meeting").getBoundingClientRect();
  const slipped = Math.hypot(x - grab.x - card.left, y - grab.y - card.top) <= SLIP_PX;
  return slipped ? board.start : board.slotNearest(x, y, y - grab.y);
}

function followPointer() {
  if (hand?.ghost) hand.ghost.style.translate = `${pointer.x + 14}px ${pointer.y + 14}px`;
  const slot = hand?.board && slotUnder(hand, pointer.x, pointer.y);
  if (hand?.board && (slot || hand.ghost)) hand.board.aim(slot);
}

function scrollAtEdges() {
  if (!press || !hand?.ghost) return;
  const push = (at, size) => (Math.max(0, at - size + SCROLL_EDGE_PX) - Math.max(0, SCROLL_EDGE_PX - at)) / 3;
  scrollBy(0, push(pointer.y, innerHeight));
  document.querySelector(".timetable").scrollBy(push(pointer.x, innerWidth), 0);
  followPointer();
  requestAnimationFrame(scrollAtEdges);
}

document.addEventListener("pointerdown", ({ target, button, pointerType, clientX: x, clientY: y }) => {
  dragged = false;
  const handle = target.closest(HANDLES);
  // A finger scrolls the page, and uses the menu.
  if (handle && !hand && button === 0 && pointerType !== "touch" && movable()) press = { handle, x, y };
});

// A pen would scroll the page as a finger does, unless the grid is told before it touches.
document.addEventListener("pointerover", ({ pointerType }) => {
  document.body.classList.toggle("pen", pointerType === "pen");
});

document.addEventListener("pointermove", ({ clientX: x, clientY: y }) => {
  if (x === pointer.x && y === pointer.y) return; // the page scrolled under a resting mouse
  pointer = { x, y };
  if (press && !hand && Math.hypot(x - press.x, y - press.y) > DRAG_AFTER_PX) startDrag(press);
  followPointer();
});

document.addEventListener("pointerup", async ({ clientX: x, clientY: y }) => {
  const dragging = press && hand?.ghost && hand;
  press = null;
  if (!dragging) return;
  const board = await dragging.ready; // a quick hand is there before the verdicts
  if (board && hand === dragging) putDown(slotUnder(dragging, x, y));
});

document.addEventListener("pointercancel", () => {
  if (press) letGo();
});

// Clicking

document.addEventListener("click", ({ target, clientX: x, clientY: y, detail }) => {
  if ((dragged && detail) || busy()) return;
  const handle = target.closest(HANDLES);
  if (target.closest("[data-let-go]")) {
    hand.handle.focus();
    letGo(editor.dataset.sayCancelled);
  } else if (target.closest("[data-replay]")) {
    replay(target.closest("[data-replay]"), true);
  } else if (target.closest("[data-hold], [data-swap]")) {
    dialog.close();
    opener.focus();
    if (target.closest("[data-swap]")) startSwap(opener);
    else pickUpToChoose(opener, detail ? editor.dataset.sayChoose : editor.dataset.sayPicked);
  } else if (hand?.swapping) {
    if (handle?.matches(".grip")) swapWith(handle);
  } else if (hand) {
    if (hand.board && target.closest(".timetable")) putDown(detail ? hand.board.slotAt(x, y) : hand.board.aimed);
  } else if (handle) {
    openMenu(subjectOf((opener = handle)));
  }
});

// The keyboard

function nearestGrip(from, [across, down]) {
  const grips = [...document.querySelectorAll(".grip")];
  // Up and down follow the reading order, so that every meeting can be reached.
  if (down || !drawnAsGrid.matches) return grips[grips.indexOf(from) + down + across];
  const here = from.getBoundingClientRect();
  const ahead = grips
    .map((grip) => ({ grip, box: grip.getBoundingClientRect() }))
    .map(({ grip, box }) => ({ grip, gap: (box.x - here.x) * across, drift: Math.abs(box.y - here.y) }))
    .filter(({ gap }) => gap > 1);
  return ahead.sort((a, b) => a.gap + 3 * a.drift - (b.gap + 3 * b.drift))[0]?.grip;
}

async function steer(key) {
  const mine = hand;
  const board = await mine.ready;
  if (!board || hand !== mine) return;
  if (!ARROWS[key]) return putDown(board.aimed);
  board.aim(board.beside(...ARROWS[key]));
  board.outline.scrollIntoView({ block: "nearest", inline: "nearest" });
}

document.addEventListener("keydown", (event) => {
  const { key, target, ctrlKey, metaKey, shiftKey, altKey, repeat } = event;
  if (dialog.open || altKey || target.matches("input, textarea, select")) return;
  const letter = (ctrlKey || metaKey) && key.toLowerCase();
  if (letter === "z" || letter === "y") {
    replay(tools().querySelector(`[data-replay="${letter === "y" || shiftKey ? "redo" : "undo"}"]`));
  } else if (hand && key === "Escape") {
    letGo(editor.dataset.sayCancelled);
  } else if (hand?.ready && (ARROWS[key] || (target === hand.handle && [" ", "Enter"].includes(key)))) {
    if (ARROWS[key] || !repeat) steer(key);
  } else if (!hand && key === " " && target.matches(HANDLES) && movable()) {
    if (!repeat) pickUpToChoose(target, editor.dataset.sayPicked);
  } else if (ARROWS[key] && target.matches(".grip")) {
    nearestGrip(target, ARROWS[key])?.focus();
  } else return;
  event.preventDefault();
});

// Some browsers click a button when Space is released, whatever became of the press.
document.addEventListener("keyup", (event) => {
  if (event.key === " " && event.target.matches(HANDLES) && drawnAsGrid.matches && !hand?.swapping) {
    if (!("outOfDate" in tools().dataset)) event.preventDefault();
  }
});

document.addEventListener("focusin", ({ target }) => {
  if (target.matches(".grip")) offer(target);
});

drawnAsGrid.addEventListener("change", () => letGo());
document.body.append(editor); // out of <main>, which is drawn again after each change
offerFirstGrip();
