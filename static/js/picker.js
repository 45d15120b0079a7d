// Narrows a long list of lecturers, rooms or courses as one types. Enter opens the first match.

const plain = (text) => text.normalize("NFD").replace(/\p{Mark}/gu, "").toLowerCase();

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
    const words = plain(search.value).split(/\s+/);
    for (const choice of choices) {
      const name = plain(choice.textContent);
      choice.hidden = !words.every((word) => name.includes(word));
    }
    nothing.textContent = firstMatch() ? "" : nothing.dataset.text;
  });
  search.addEventListener("keydown", ({ key }) => {
    if (key === "Enter") firstMatch()?.click();
  });
}
