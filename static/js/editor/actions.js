// Sends changes, and runs the dialog. The server writes the dialog's contents.
import { ask, editor, gripOf, refresh, say, showRefusal } from "./page.js";

export const dialog = editor.querySelector("dialog");
let sending = false;
let turn = 0; // an answer that comes after the dialog was closed is dropped

export const busy = () => sending;

function show(html) {
  say("");
  dialog.innerHTML = html;
  dialog.querySelectorAll(".editor-choice select").forEach(explainChoice);
  if (!dialog.open) dialog.showModal();
  (dialog.querySelector("[autofocus]") ?? dialog.querySelector("select, button")).focus();
}

function focusOn(meeting, fallback = ".timetable") {
  (gripOf(meeting) ?? document.querySelector(fallback)).focus({ preventScroll: !gripOf(meeting) });
}

async function refuse(answer, meeting) {
  dialog.close();
  await showRefusal(answer);
  if (answer.stale) focusOn(meeting);
}

export async function openMenu(subject) {
  const mine = ++turn;
  const answer = await ask("menu", subject);
  if (mine !== turn) return;
  if (answer.refused) return refuse(answer, subject.meeting);
  show(answer.html);
}

// `keepFocus` is the selector of a control that should still have the focus afterwards.
export async function send(order, keepFocus) {
  if (sending) return;
  sending = true;
  document.body.classList.add("saving");
  say(editor.dataset.saySaving, { lasting: true });
  try {
    const answer = await ask("edit", order, "POST");
    if (answer.refused) return await refuse(answer, order.meeting);
    if (answer.html) return show(answer.html);
    dialog.close();
    if (!(await refresh())) return location.reload();
    if (keepFocus) focusOn(null, keepFocus);
    else focusOn(answer.meeting);
    const card = gripOf(answer.meeting)?.closest(".meeting");
    card?.classList.add("landed");
    const verdict = document.querySelector(".verdict");
    const details = [`${verdict.querySelector("h2").textContent} · ${verdict.querySelector(".stats div").innerText.replace(/\s+/g, " ")}`];
    say(answer.done, { details, tone: card?.querySelector(".badge.error") ? "warning" : "success" });
  } finally {
    sending = false;
    document.body.classList.remove("saving");
  }
}

async function findWay(order, form) {
  if (dialog.querySelector("progress")) return;
  const mine = ++turn;
  const note = Object.assign(document.createElement("p"), { textContent: editor.dataset.saySearching, tabIndex: -1 });
  form.after(note, Object.assign(document.createElement("progress"), { ariaLabel: note.textContent }));
  note.focus();
  const answer = await ask("whyNot", order, "POST");
  if (mine !== turn) return;
  if (answer.refused) return refuse(answer, order.meeting);
  show(answer.html);
}

function explainChoice(select) {
  const { form } = select;
  const { state, reasons, day, start } = select.selectedOptions[0].dataset;
  Object.assign(form.querySelector(".editor-reasons"), { textContent: reasons, className: `editor-reasons ${state}` });
  form.querySelector("[data-needs-change]").disabled = state === "current";
  if (!day) return;
  [form.elements.day.value, form.elements.start.value] = [day, start];
  form.querySelector("[data-why-not]").hidden = !["forbidden", "unmended"].includes(state);
}

export const fieldsOf = (form, submitter) => Object.fromEntries(new FormData(form, submitter));

dialog.addEventListener("change", async ({ target }) => {
  if (target.matches(".editor-choice select")) explainChoice(target);
  if (!target.matches("[data-reopens]")) return;
  await openMenu(fieldsOf(target.form));
  dialog.querySelector("[data-reopens]")?.focus();
});

dialog.addEventListener("submit", (event) => {
  event.preventDefault();
  const order = fieldsOf(event.target, event.submitter);
  if (event.submitter.matches("[data-why-not]")) findWay(order, event.target.closest("dialog > *"));
  else send(order);
});

dialog.addEventListener("click", ({ target }) => {
  if (target.closest("[data-close]")) dialog.close();
});

dialog.addEventListener("close", () => {
  if (dialog.open) return; // the event comes late, and the dialog may already show something else
  turn += 1;
  dialog.replaceChildren();
});
