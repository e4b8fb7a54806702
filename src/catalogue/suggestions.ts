import { CATALOGUE } from "./catalogue.js";
import type { Known, NameIndex } from "./name-index.js";
import { respellings } from "./respellings.js";
import { sameThings, shortFor } from "./same-thing.js";
import { readingsOf, type Spelling } from "./spelling.js";

/** The objects that one asker may be told of. */
export interface Scope {
  indexes: [catalogue: NameIndex, ...others: NameIndex[]];
  watched: ReadonlySet<string>;
  serversOf(object: string): number;
}

/** Why an object is suggested, from the best reason to the worst. */
const TIER = { exact: 0, same: 1, begun: 2, words: 3, mistyped: 4, respelled: 5, typed: 6, related: 7 };

interface Find {
  object: string;
  tier: number;
  typos: number;
  /** Whether the convention speaks for it, though the catalogue lacks it. */
  isProper?: boolean;
}

/** All that a name, or the start of one, may mean: best first, with the name itself among them. */
export function suggestions(name: string, scope: Scope): string[] {
  const same = sameFinds(name, scope);
  const isKnown = scope.watched.has(name) || scope.serversOf(name) > 0;
  const tier = CATALOGUE.has(name) ? TIER.exact : isKnown ? TIER.same : TIER.typed;
  const finds = [{ object: name, tier, typos: -1 }, ...same, ...respelled(name, same)];
  const looser = readingsOf(name).flatMap((typed) => scope.indexes.flatMap((index) => looseFinds(typed, index)));
  const containing = [...scope.watched].filter((object) => object.includes(name));
  return ranked(
    [...finds, ...looser, ...containing.map((object) => ({ object, tier: TIER.related, typos: 0 }))],
    scope,
  );
}

/** Only what whoever chose this object very likely meant instead, best first. */
export function likelierThan(object: string, scope: Scope): string[] {
  const same = sameFinds(object, scope);
  const whole = same.length === 0 && shortFor(object, scope.indexes[0]);
  if (whole) same.push({ object: whole, tier: TIER.same, typos: 1 });
  const isLikelier = ({ object: other, typos }: Find): boolean =>
    other !== object && ((typos < 1 && CATALOGUE.has(other)) || scope.serversOf(other) >= scope.serversOf(object));
  return ranked([...same, ...respelled(object, same)].filter(isLikelier), scope);
}

function sameFinds(name: string, { indexes }: Scope): Find[] {
  return sameThings(name, indexes).map(({ known, typos }) => ({
    object: known.object,
    tier: TIER.same,
    // BATMAN is a little more BATMAN_1989 than THE_BATMAN_2022.
    typos: typos + (known.object[0] === name[0] ? 0 : 0.5),
  }));
}

/** Once the catalogue has the title, ROCKY_2 and YEAR_1917 only mislead. But STALKER is not just the film. */
function respelled(name: string, same: Find[]): Find[] {
  if (CATALOGUE.has(name)) return [];
  const isSettled = same.some(({ object }) => CATALOGUE.has(object));
  const isInitialism = /^\p{L}(_\p{L})+$/u.test(name);
  if (isSettled && !isInitialism) return [];
  const tier = isInitialism ? TIER.same : TIER.respelled;
  return respellings(name).map((object) => ({ object, tier, typos: 0, isProper: true }));
}

function looseFinds(typed: Spelling, index: NameIndex): Find[] {
  const find = (known: Known, tier: number, typos: number): Find => ({
    object: known.object,
    tier: isOtherPart(typed, known) ? TIER.related : tier,
    typos,
  });
  // A word or two with a typo are in too many titles to go before what was typed.
  const mistypedWord = typed.core.length >= 11 ? TIER.mistyped : TIER.related;
  const isMistyped = ({ core, digits }: Known): boolean =>
    (typed.digits === "" || typed.digits === digits) && (core[0] === typed.core[0] || typed.core.length >= 7);
  return [
    ...index.seriesOf(typed).map((known) => find(known, TIER.related, 0)),
    ...index.startingWith(typed).map((known) => find(known, TIER.begun, 0)),
    ...index
      .withWords(typed.words, (word) => (/^\d/.test(word) ? 0 : typosAllowed(word.length, 8)))
      .map(({ known, typos }) => find(known, typos === 0 ? TIER.words : mistypedWord, typos)),
    ...index
      .near(typed, typosAllowed(typed.core.length - typed.digits.length, 6))
      .map(({ known, typos }) => find(known, isMistyped(known) ? TIER.mistyped : TIER.related, typos)),
  ];
}

function typosAllowed(letters: number, forTwo: number): number {
  return letters >= forTwo ? 2 : letters >= 4 ? 1 : 0;
}

/** Whoever types PORTAL, AVATAR_2 or DUNE_2000 does not mean PORTAL_2, AVATAR_2009 or DUNE_1984. */
function isOtherPart(typed: Spelling, known: Known): boolean {
  const isSequel = known.digits !== "" && known.core === typed.core + known.digits;
  const isFirstPart = typed.digits.length === 1 && known.digits === "";
  return isSequel || isFirstPart || (typed.year !== undefined && typed.year !== known.year);
}

function ranked(finds: Find[], { watched, serversOf }: Scope): string[] {
  const best = new Map<string, Find>();
  for (const find of finds) {
    const other = best.get(find.object);
    if (!other || (find.tier - other.tier || find.typos - other.typos) < 0) best.set(find.object, find);
  }
  return Array.from(best.values(), ({ object, tier, typos, isProper }) => {
    const standing = Number(tier === TIER.same ? (isProper ?? CATALOGUE.has(object)) : watched.has(object));
    return { object, tier, typos, standing, servers: serversOf(object) };
  })
    .sort(
      (a, b) =>
        a.tier - b.tier ||
        // Servers decide among the spellings of one thing. Among different things, closeness does.
        (a.tier === TIER.same ? b.servers - a.servers : a.typos - b.typos) ||
        b.standing - a.standing ||
        b.servers - a.servers ||
        a.typos - b.typos ||
        a.object.length - b.object.length ||
        (a.object < b.object ? -1 : 1),
    )
    .map(({ object }) => object);
}
