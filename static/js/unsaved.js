// Keeps what is entered in a [data-keep] form on this device until it is saved, so that it outlives a switch
// of language, a reload and a lost signal. Only what differs from the form's `original` field is kept.

const PATIENCE_MS = 10000;
const form = document.querySelector("form[data-keep]");
const original = JSON.parse(form.elements.original.value);
const names = Object.keys(original).filter((name) => form.elements[name] && form.elements[name].type !== "hidden");
const key = `unsaved ${new URL(form.action).pathname}`;
const notice = (name) => form.querySelector(`[data-${name}]`);

const read = (control) => (control.type === "checkbox" ? (control.checked ? "on" : "") : control.value.trim());
const storedIn = (name) => original[name]?.[0] ?? "";

// A browser may refuse storage, and the form must work without.
function withStorage(use) {
  try {
    return use(form.dataset.keep === "device" ? localStorage : sessionStorage);
  } catch {
    return undefined;
  }
}

const forget = () => withStorage((storage) => storage.removeItem(key));

function keep() {
  const edits = names
    .filter((name) => read(form.elements[name]) !== storedIn(name))
    .map((name) => ({ name, was: storedIn(name), value: read(form.elements[name]) }));
  if (edits.length) withStorage((storage) => storage.setItem(key, JSON.stringify({ edits, query: location.search })));
  else forget();
}

// An edit is dropped once its stored value has moved on, by this save or by anyone's.
function restore() {
  const kept = withStorage((storage) => JSON.parse(storage.getItem(key)));
  const edits = (kept?.edits ?? []).filter(({ name, was }) => names.includes(name) && was === storedIn(name));
  // Whoever has just asked to start from other values gets those.
  if (!edits.length || ("prefilled" in form.dataset && kept.query !== location.search)) return;
  for (const name of names) {
    const [control, value] = [form.elements[name], edits.find((edit) => edit.name === name)?.value ?? storedIn(name)];
    if (control.type === "checkbox") control.checked = Boolean(value);
    else control.value = value;
  }
  notice("restored").hidden = false;
  document.querySelector("[data-saved]")?.remove();
  addEventListener("load", () => form.dispatchEvent(new Event("change")));
}

// With no signal the browser would leave the page for one of its own, so the way is tried first.
async function sendIfReachable() {
  const options = { method: "HEAD", cache: "no-store", signal: AbortSignal.timeout?.(PATIENCE_MS) };
  const reached = await fetch(form.dataset.probe, options).then(({ status }) => status < 500, () => false);
  notice("unsent").hidden = reached;
  if (reached) form.submit();
  form.removeAttribute("aria-busy");
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (form.hasAttribute("aria-busy")) return;
  form.setAttribute("aria-busy", "true");
  sendIfReachable();
});
for (const type of ["input", "change"]) form.addEventListener(type, keep);
notice("discard").addEventListener("click", () => {
  forget();
  location.replace(form.action);
});

if (!("refused" in form.dataset)) restore();
keep();
