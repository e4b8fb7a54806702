import { html } from "hono/html";
import { yearAltText } from "../../calendars/year-grid.js";
import { PICTURE_SIZE } from "../../calendars/year-picture.js";
import { DAY, HOUR, MINUTE } from "../../core/day.js";
import type { CatalogueEntry, Company, Likely } from "../../directory/directory.js";
import { companyLine, spellingHint } from "../../messages/company.js";
import { MEETUP_LENGTH, type Meetup } from "../../schedule/meetups.js";
import type { ObjectYear } from "../../schedule/object-year.js";
import { localeOf } from "../../wording/languages.js";
import { levelChoice, levelSentence, levelsOffered } from "../../wording/levels.js";
import { say, word } from "../../wording/text.js";
import type { Page } from "./layout.js";
import { badge, type Html, howItWorks, inUtc, pathOf, prose, section, time, titleOf, type View } from "./view.js";

export interface ObjectFacts {
  object: string;
  level: number;
  entry: CatalogueEntry | undefined;
  isListed: boolean;
  /** The first may have begun. */
  meetups: Meetup[];
  year: ObjectYear;
  company: Company;
  likelier: Likely[];
}

export function objectPage(facts: ObjectFacts, view: View): Page {
  const { object, level, entry, meetups, year } = facts;
  const [next, ...later] = meetups;
  const title = titleOf(entry ?? facts);
  const picture = pathOf(object, undefined, ".png");
  const company = companyLine(facts.company);
  const hint = spellingHint(facts.likelier);
  const linked = (other: string): Html => html`<a href="${view.base + pathOf(other, level)}"><code>${other}</code></a>`;
  const rows = later.map((meetup) => html`<li>${time(meetup.at, view)} ${badge(meetup.level)}</li>`);

  const main = html`<div class="title">
  <h1>${title}</h1>
  <p><code>${object}</code> ${company && html`<span class="company">${prose(company, view)}</span>`}</p>
  ${hint && html`<p>${prose(hint, view, linked)}</p>`}
</div>
<div class="columns">
  <div>
    ${next && nextMeetup(next, facts, view)}
    ${section(say("level.howOften"), levelChooser(level, view), view)}
    ${section(say("web.later"), html`<ol class="rows">${rows}</ol>`, view)}
    ${howItWorks(view)}
  </div>
  <img class="year" src="${view.base + picture}" width="${PICTURE_SIZE.width}" height="${PICTURE_SIZE.height}"
    alt="${yearAltText(year, view.language)}">
</div>`;
  const description = next ? say("web.summary", { name: title, time: inUtc(next.at) }) : say("web.how.body");
  return { title, description, path: pathOf(object, level), picture, isIndexed: facts.isListed, main };
}

function nextMeetup({ at, level }: Meetup, facts: ObjectFacts, view: View): Html {
  const address = view.origin + view.base + pathOf(facts.object, facts.level, ".ics");
  const isOn = word(say("web.now"), view.language);
  return html`<section class="next">
  <h2>${prose(say("web.next"), view)}</h2>
  ${time(at, view)}
  <p role="timer" data-start="${at}" data-end="${at + MEETUP_LENGTH}" data-on="${isOn}">${at <= view.now ? isOn : timeLeft(at, view)}</p>
  <p>${prose(levelSentence(level), view)}</p>
  <a class="button" href="${address.replace(/^https?/, "webcal")}">${prose(say("web.subscribe"), view)}</a>
  <p class="address">${prose(say("web.address"), view)} <a href="${address}">${address}</a></p>
</section>`;
}

/** The countdown for a browser without the script. */
function timeLeft(at: number, { now, language }: View): string {
  const format = new Intl.RelativeTimeFormat(localeOf(language));
  const left = at - now;
  if (left >= 2 * DAY) return format.format(Math.floor(left / DAY), "day");
  return left >= 2 * HOUR
    ? format.format(Math.floor(left / HOUR), "hour")
    : format.format(Math.ceil(left / MINUTE), "minute");
}

function levelChooser(chosen: number, view: View): Html {
  const links = levelsOffered(chosen).map((level) => {
    const meaning = word(levelChoice(level), view.language);
    return html`<a href="?level=${level}" title="${meaning}" aria-label="${meaning}" aria-current="${String(level === chosen)}">${level}</a>`;
  });
  return html`<p class="levels">${links}</p><p class="chosen">${prose(levelChoice(chosen), view)}</p>`;
}
