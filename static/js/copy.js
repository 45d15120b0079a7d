// A button with data-copy copies the field beside it, then shows the attribute's words for a moment.

async function copy(field) {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    return document.execCommand("copy"); // plain HTTP has no clipboard API
  }
}

for (const button of document.querySelectorAll("[data-copy]")) {
  const field = button.parentElement.querySelector("input, textarea");
  const words = [...button.childNodes];
  button.hidden = false;
  field.addEventListener("focus", () => field.select());
  button.addEventListener("click", async () => {
    if (!(await copy(field))) return;
    button.replaceChildren(button.dataset.copy);
    setTimeout(() => button.replaceChildren(...words), 2000);
  });
}
