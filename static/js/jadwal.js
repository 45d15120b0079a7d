// What every page does. Each page works without it.

import "./csrf.js";
import "./submitting.js";

const openMenus = () => document.querySelectorAll("details.menu[open]");

function closeMenusAwayFrom({ target }) {
  for (const menu of openMenus()) {
    if (!menu.contains(target)) menu.open = false;
  }
}

document.addEventListener("click", closeMenusAwayFrom);
document.addEventListener("focusin", closeMenusAwayFrom);
document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  for (const menu of openMenus()) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) window.print();
});

// htmx is silent when a request fails, which would look like a saved change.
document.addEventListener("htmx:sendError", () => showFailure("unreachable"));
document.addEventListener("htmx:responseError", ({ detail }) => {
  showFailure(detail.xhr.getResponseHeader("Jadwal-Disk-Full") ? "full" : "refused");
});
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.successful) document.getElementById("request-failure").hidden = true;
});

function showFailure(cause) {
  const notice = document.getElementById("request-failure");
  notice.hidden = false;
  notice.textContent = notice.dataset[cause];
}

// The web server cuts off a request that is far too large before any page can say why.
document.addEventListener("input", ({ target }) => {
  const { mostBytes, tooLarge } = target.dataset;
  if (!mostBytes) return;
  const { size } = new Blob(target.files ?? [target.value]);
  target.setCustomValidity(size > Number(mostBytes) ? tooLarge : "");
});

// On a phone the tabs scroll sideways, and the current one may start out of sight.
for (const tab of document.querySelectorAll(".tabs [aria-current]")) {
  const tabs = tab.closest(".tabs");
  tabs.scrollLeft = tab.offsetLeft - (tabs.clientWidth - tab.offsetWidth) / 2;
}

document.querySelector("[aria-invalid=true]")?.focus();
