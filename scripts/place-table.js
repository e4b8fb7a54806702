// The table that gather-places.js fills.
const PLAIN_LETTERS = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i" };

/** By key, each place of that name with its size. */
const meanings = new Map();

/** An area is one place for each of its zones, which share its size. */
export function addArea(name, names, all, size) {
  for (const [zone, part] of groupBy(all, (town) => town.zone)) {
    add(names, { name, country: part[0].country, zone }, (size * (peopleIn(part) + 1)) / (peopleIn(all) + 1));
  }
}

export function add(names, place, size) {
  for (const key of place.country ? names.filter(Boolean).map((name) => name.key ?? placeKey(name)) : []) {
    const all = meanings.get(key) ?? [];
    const twin = all.find((other) => other.place.zone === place.zone && other.place.country === place.country);
    if (!twin) all.push({ place, size });
    else if (size > twin.size) Object.assign(twin, { place, size });
    if (key.length > 1) meanings.set(key, all);
  }
}

export function largestOf(name) {
  return Math.max(0, ...meaningsOf(name).map(({ size }) => size));
}

export function meaningsOf(name) {
  return meanings.get(placeKey(name)) ?? [];
}

export function forget(name) {
  meanings.delete(placeKey(name));
}

/** As src/input/places.ts reads them: the largest first, and in each the main name first. */
export function rows(byZoneSize) {
  const all = [...meanings].flatMap(([key, places]) => places.map(({ place, size }) => ({ ...place, size, key })));
  all.sort((a, b) => b.size - a.size || byZoneSize(a.zone, b.zone));
  const places = groupBy(all, ({ name, country, zone, size }) => [name, country, zone, Math.round(size)].join("|"));
  return [...places].map(([place, names]) => {
    const main = placeKey(names[0].name);
    return `${place}| ${names
      .map(({ key }) => key)
      .sort((a, b) => (b === main) - (a === main))
      .join(" ")} `;
  });
}

export function peopleIn(all) {
  return all.reduce((sum, { people }) => sum + people, 0);
}

/** As in src/input/places.ts, which is not compiled yet. A test holds the two together. */
export function placeKey(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\bsaint\b/g, "st")
    .replace(/[ßæœøłđı]/g, (letter) => PLAIN_LETTERS[letter])
    .replace(/[^\p{L}\d]|\p{Lm}/gu, "");
}

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
}
