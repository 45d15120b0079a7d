// Each answer redraws the preview. What was unfolded stays so.

let unfolded = [];
let focused;

document.addEventListener("htmx:beforeSwap", () => {
  unfolded = [...document.querySelectorAll("#preview details[open]")].map(({ id }) => id);
  focused = document.activeElement?.id;
});

document.addEventListener("htmx:afterSwap", () => {
  for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
  // htmx has tried this already, while the field was still folded away.
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
});

// Enter in a field would press the form's first button, which is Import.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.target.id !== "find") return;
  event.preventDefault();
  document.getElementById("find-rows").click();
});

// Leaving the field must not redraw the list under the button that is being pressed.
document.addEventListener("change", (event) => event.target.id === "find" && event.stopPropagation(), true);
