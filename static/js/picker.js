// Narrows a long list of lecturers, rooms or courses as one types. Enter opens the first match.
import { matches } from "./matching.js";

for (const menu of document.querySelectorAll(".picker-menu")) {
  const search = menu.querySelector("input");
  const choices = [...menu.querySelectorAll("a")];
  const nothing = menu.querySelector(".picker-nothing");
  const firstMatch = () => choices.find((choice) => !choice.hidden);

  search.hidden = false;
  menu.addEventListener("toggle", () => {
    if (menu.open) search.focus();
  });
  search.addEventListener("input", () => {
    for (const choice of choices) choice.hidden = !matches(choice.textContent, search.value);
    nothing.textContent = firstMatch() ? "" : nothing.dataset.text;
  });
  search.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") firstMatch()?.click();
  });
}

// On a phone a row of choices scrolls sideways, and the current one may start out of sight.
for (const current of document.querySelectorAll(".picker .segmented [aria-current]")) {
  const row = current.parentElement;
  row.scrollLeft = current.offsetLeft - (row.clientWidth - current.offsetWidth) / 2;
}
