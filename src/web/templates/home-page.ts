import { html } from "hono/html";
import type { Discovery, Likely } from "../../directory/directory.js";
import { serverCount } from "../../messages/company.js";
import type { Discoveries } from "../../messages/replies/discover.js";
import { LIMITS } from "../../schedule/limits.js";
import { dotted, say, type Text, word } from "../../wording/text.js";
import type { Page } from "./layout.js";
import {
  badge,
  DEFAULT_LEVEL,
  type Html,
  howItWorks,
  pathOf,
  prose,
  section,
  time,
  titleOf,
  type View,
} from "./view.js";

export interface HomeFacts extends Discoveries {
  search: { typed: string; found: Likely[] } | undefined;
  inviteLink: string | undefined;
}

export function homePage({ search, rare, shared, inviteLink }: HomeFacts, view: View): Page {
  const label = say("option.object");
  const days = (heading: Text, found: Discovery[]): Html | false =>
    found.length > 0 && section(heading, html`<ol class="cards">${found.map((day) => dayCard(day, view))}</ol>`, view);

  const main = html`<div class="hero">
  <h1>${prose(say("web.tagline"), view)}</h1>
  <form role="search" action="${view.base}/">
    <label for="q">${prose(label, view)}</label>
    <input id="q" name="q" type="search" value="${search?.typed}" maxlength="${LIMITS.objectLength}" placeholder="Xonotic" autocomplete="off">
    <button class="button">${prose(say("web.search"), view)}</button>
  </form>
</div>
<div id="results" aria-live="polite">${search && results(search.found, view)}</div>
${days(say("web.week"), rare)}
${days(say("web.shared"), shared)}
${howItWorks(view)}
${inviteLink && html`<a class="button" href="${inviteLink}">${prose(say("web.invite"), view)}</a>`}`;
  return { title: say("web.tagline"), description: say("web.how.body"), path: "/", isIndexed: !search, main };
}

function results(found: Likely[], view: View): Html {
  if (found.length === 0) return html`<p>${prose(say("web.noResults"), view)}</p>`;
  const cards = found.map((likely) => {
    const facts = dotted(likely.object, likely.kind && say(`suggestion.${likely.kind}`), serverCount(likely));
    return html`<li><a href="${view.base + pathOf(likely.object)}">
  <b>${titleOf(likely)}</b> <small>${word(facts, view.language)}</small>
</a></li>`;
  });
  return section(say("web.results"), html`<ol class="cards">${cards}</ol>`, view);
}

/** It leads to a page on which that day is one of the meetups. */
function dayCard(day: Discovery, view: View): Html {
  const count = serverCount(day);
  return html`<li><a href="${view.base + pathOf(day.object, Math.min(day.level, DEFAULT_LEVEL))}">
  <b>${titleOf(day)}</b> <small>${time(day.at, view)}${count && ` · ${word(count, view.language)}`}</small> ${badge(day.level)}
</a></li>`;
}
