import { PAGE_LIFETIME } from "../page-cache.js";

/** Runs in the browser, and adds what only it can: the visitor's own zone, a countdown, and suggestions while typing. */
export const SCRIPT: string = `
const { lang } = document.documentElement;
const locale = navigator.languages.find((tag) => tag.split("-")[0] === lang.split("-")[0]) ?? lang;
const day = { weekday: "short", day: "numeric", month: "short", year: "numeric" };
const local = new Intl.DateTimeFormat(locale, { ...day, hour: "numeric", minute: "2-digit", timeZoneName: "short" });
const zone = local.resolvedOptions().timeZone;
const query = new URLSearchParams(location.search);

/** Takes one element's content from this page as it is with other parameters. */
async function refresh(selector, parameters, isWanted = () => true) {
  const response = await fetch("?" + new URLSearchParams(parameters));
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector(selector);
  if (fresh && isWanted()) document.querySelector(selector).replaceChildren(...fresh.childNodes);
}

function localize() {
  for (const time of document.querySelectorAll("time")) time.textContent = local.format(new Date(time.dateTime));
}

function tile(unit, count) {
  const parts = new Intl.NumberFormat(locale, { style: "unit", unit, unitDisplay: "long" }).formatToParts(count);
  const [box, number] = [document.createElement("span"), document.createElement("b")];
  number.textContent = count;
  box.append(number, " ", parts.find(({ type }) => type === "unit").value, " ");
  return box;
}

/** Once the meetup is over, and no cache has the old page any more, the page moves on. */
function tick(wasAhead) {
  const timer = document.querySelector("[role=timer]");
  if (!timer) return;
  const { start, end, on } = timer.dataset;
  const isAhead = Date.now() < Number(end) + ${2 * PAGE_LIFETIME};
  if (wasAhead && !isAhead) return location.reload();
  const left = Math.ceil((start - Date.now()) / 1000);
  const counts = { day: left / 86400, hour: (left / 3600) % 24, minute: (left / 60) % 60, second: left % 60 };
  const tiles = Object.entries(counts).map(([unit, count]) => tile(unit, Math.floor(count)));
  timer.replaceChildren(...(left > 0 ? tiles : [on]));
  clearTimeout(tick.next);
  tick.next = setTimeout(tick, 1000 - (Date.now() % 1000), isAhead);
}

async function suggest(input) {
  const typed = input.value;
  await new Promise((resolve) => setTimeout(resolve, 200));
  if (input.value === typed) await refresh("#results", new FormData(input.form), () => input.value === typed);
}

document.querySelector("#q")?.addEventListener("input", ({ target }) => suggest(target));
tick(false);
// An address that names a zone or hours keeps its own clock.
const isOpen = !query.get("tz") && !query.get("hours");
if (isOpen || query.get("tz") === zone) localize();
if (isOpen && document.querySelector("#times")) {
  query.set("tz", zone);
  await refresh("#times", query);
  localize();
  tick(false);
}
`;
