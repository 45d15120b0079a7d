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

function reveal(button) {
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

const revealAll = () => document.querySelectorAll("[data-copy][hidden]").forEach(reveal);
document.addEventListener("htmx:afterSwap", revealAll);
revealAll();
