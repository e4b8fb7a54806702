import { html } from "hono/html";
import { dayOf } from "../../core/day.js";
import type { Discovery, Likely } from "../../directory/directory.js";
import { serverCount } from "../../messages/company.js";
import type { Discoveries } from "../../messages/replies/discover.js";
import { LIMITS } from "../../schedule/limits.js";
import { dotted, say, type Text, word } from "../../wording/text.js";
import { meetupOn, timesBeside, timesLeft } from "../day-times.js";
import { DEFAULT_LEVEL, parametersOf } from "../query.js";
import type { Page } from "./layout.js";
import { dayTimes, hoursForm } from "./times.js";
import {
  badge,
  type Html,
  hiddenFields,
  howItWorks,
  linkTo,
  pathOf,
  prose,
  section,
  titleOf,
  type View,
} from "./view.js";

export interface HomeFacts extends Discoveries {
  /** What the search has found. */
  found: Likely[];
  inviteLink: string | undefined;
}

export function homePage({ found, rare, shared, inviteLink }: HomeFacts, view: View): Page {
  const { search, timezone, hours } = view.query;
  const label = say("option.object");
  const days = (heading: Text, listed: Discovery[]): Html | false =>
    listed.length > 0 &&
    section(heading, html`<ol class="cards">${listed.map((day) => dayCard(day, view))}</ol>`, view);

  const main = html`<div class="hero">
  <h1>${prose(say("web.tagline"), view)}</h1>
  <form role="search" action="${view.base}/">
    <label for="q">${prose(label, view)}</label>
    <input id="q" name="q" type="search" value="${search}" maxlength="${LIMITS.objectLength}" placeholder="Xonotic" autocomplete="off">
    ${hiddenFields(parametersOf({ timezone, hours }))}
    <button class="button">${prose(say("web.search"), view)}</button>
  </form>
</div>
<div id="results" aria-live="polite">${search && results(found, view)}</div>
<div id="times">
  ${days(say("web.week"), rare)}
  ${days(say("web.shared"), shared)}
  ${hoursForm(view)}
</div>
${howItWorks(view)}
${inviteLink && html`<a class="button" href="${inviteLink}">${prose(say("web.invite"), view)}</a>`}`;
  return { title: say("web.tagline"), description: say("web.how.body"), path: "/", isIndexed: !search, main };
}

function results(found: Likely[], view: View): Html {
  if (found.length === 0) return html`<p>${prose(say("web.noResults"), view)}</p>`;
  const { timezone, hours } = view.query;
  const cards = found.map((likely) => {
    const facts = dotted(likely.object, likely.kind && say(`suggestion.${likely.kind}`), serverCount(likely));
    return html`<li><a href="${linkTo(pathOf(likely.object), { timezone, hours }, view)}">
  <b>${titleOf(likely)}</b> <small>${word(facts, view.language)}</small>
</a></li>`;
  });
  return section(say("web.results"), html`<ol class="cards">${cards}</ol>`, view);
}

/** It links to the meetup that it leads with, on a page whose level that day reaches. */
function dayCard(discovery: Discovery, view: View): Html {
  const { object, level, at } = discovery;
  const { query, now } = view;
  const day = dayOf(at);
  const times = timesLeft(object, day, query, now) ?? timesBeside(meetupOn(object, day, 0), query, now);
  const asked = { ...query, level: Math.min(level, DEFAULT_LEVEL), meetup: { day, rank: times[0].rank } };
  const count = serverCount(discovery);
  return html`<li><a href="${linkTo(pathOf(object), asked, view)}">
  <span><b>${titleOf(discovery)}</b> ${count && html`<small>${word(count, view.language)}</small>`}</span>
  ${badge(level)} ${dayTimes(times, view)}
</a></li>`;
}
