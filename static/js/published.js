// A published timetable opens on today, or on its next day with classes, by the term's clock.
// Pages are cached, so only the browser can know.
import { matches } from "./matching.js";

const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
let shownOn; // the date on which `chosenDay` was chosen
let chosenDay;

function todayIn(timeZone) {
  const format = new Intl.DateTimeFormat("en", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  const { year, month, day } = Object.fromEntries(format.formatToParts().map(({ type, value }) => [type, value]));
  return `${year}-${month}-${day}`;
}

function showToday() {
  const sheet = document.querySelector(".published");
  if (!sheet) return;
  const { zone, first, last, holidays } = JSON.parse(sheet.dataset.dates);
  const today = todayIn(zone);
  const weekday = new Date(today).getUTCDay();
  const days = [...sheet.querySelectorAll(".day")];

  const note = sheet.querySelector("[data-today-note]");
  const holiday = holidays.find((one) => one.starts_on <= today && today <= one.ends_on);
  if (first && today < first) note.textContent = note.dataset.before;
  else if (last && today > last) note.textContent = note.dataset.after;
  else note.textContent = holiday ? `${note.dataset.holiday} ${holiday.name ?? ""}` : "";
  note.hidden = !note.textContent;

  for (const day of days) markToday(day, day.dataset.day === WEEKDAYS[weekday] && note.dataset.today);
  if (shownOn !== today) {
    const fromToday = [...WEEKDAYS.slice(weekday), ...WEEKDAYS.slice(0, weekday)];
    chosenDay = fromToday.find((name) => days.some((day) => day.dataset.day === name && day.querySelector(".meeting"))) ?? "";
    shownOn = today;
  }
  showDay(sheet);
}

function markToday(day, label) {
  day.querySelector(".day-name .badge")?.remove();
  day.ariaCurrent = label ? "date" : null;
  if (!label) return;
  const badge = Object.assign(document.createElement("span"), { className: "badge info", textContent: label });
  day.querySelector(".day-name").append(badge);
}

function showDay(sheet) {
  for (const day of sheet.querySelectorAll(".day")) {
    day.classList.toggle("other", chosenDay !== "" && day.dataset.day !== chosenDay);
  }
  for (const button of sheet.querySelectorAll(".day-switch button")) {
    button.ariaPressed = button.value === chosenDay;
    button.parentElement.hidden = false;
  }
}

function filterSections(panel) {
  const filter = panel.querySelector(".section-filter");
  const [search, nothing] = filter.children;
  filter.hidden = false;
  search.addEventListener("input", () => {
    for (const course of panel.querySelectorAll("fieldset")) {
      const title = course.querySelector("legend").textContent;
      for (const label of course.querySelectorAll("label")) {
        label.hidden = !matches(`${title} ${label.textContent}`, search.value);
      }
      course.hidden = !course.querySelector("label:not([hidden])");
    }
    nothing.textContent = panel.querySelector("fieldset:not([hidden])") ? "" : nothing.dataset.text;
  });
  // On a phone, someone who opens their link wants their week first.
  if ("chosen" in panel.dataset && matchMedia("(max-width: 70rem)").matches) panel.open = false;
}

document.addEventListener("click", ({ target }) => {
  if (target.matches(".day-switch button")) {
    chosenDay = target.value;
    showDay(target.closest(".published"));
  }
});
document.addEventListener("visibilitychange", showToday);
document.addEventListener("htmx:afterSwap", showToday);
document.querySelectorAll("[data-sections]").forEach(filterSections);
showToday();
