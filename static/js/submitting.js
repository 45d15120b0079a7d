// Double clicks and the Back button. The server guards against both too: see apps/submissions/repeats.py.

const DOUBLE_CLICK_MS = 1500;
let last = {};
let typed = false;

// On the window, so that it comes after every script that may hold the form back.
addEventListener("submit", (event) => {
  const { target: form, submitter, timeStamp } = event;
  if (event.defaultPrevented || form.method !== "post") return;
  if (form === last.form && submitter === last.submitter && timeStamp - last.timeStamp < DOUBLE_CLICK_MS) {
    event.preventDefault();
  } else last = { form, submitter, timeStamp };
});

document.addEventListener("change", ({ target }) => {
  typed ||= target.closest("form")?.method === "post";
});

// A browser may bring a page back from memory, whatever its headers say.
addEventListener("pageshow", ({ persisted }) => {
  const keys = document.querySelectorAll("[name=submission]");
  if (!persisted || !keys.length) return;
  last = {};
  if (!typed) return location.reload();
  // What was typed stays, and sending it again from here is meant.
  for (const key of keys) key.value = crypto.getRandomValues(new Uint32Array(4)).join("-");
});
