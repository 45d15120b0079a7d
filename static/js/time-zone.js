// A department's first term starts in the browser's time zone, since UTC would put calendars hours out.

const select = document.querySelector("select[data-suggest-zone]");
const { timeZone } = Intl.DateTimeFormat().resolvedOptions();

if (select && [...select.options].some(({ value }) => value === timeZone)) {
  select.value = timeZone;
  select.dispatchEvent(new Event("change", { bubbles: true }));
}
