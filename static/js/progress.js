// Tells a screen reader how a run is going: only when there is news, and never in a flood.

const QUIET_MILLISECONDS = 8000;
const progress = document.getElementById("progress");
const announcement = document.getElementById("progress-announcement");
let last = { headline: "", at: -Infinity };

progress.addEventListener("htmx:afterSwap", () => {
  const [headline, detail] = [...progress.querySelector("[data-news]").children].map((part) => part.textContent);
  const news = `${headline}. ${detail}`;
  const due = headline !== last.headline || performance.now() - last.at > QUIET_MILLISECONDS;
  if (due && news !== announcement.textContent) {
    announcement.textContent = news;
    last = { headline, at: performance.now() };
  }
});
