const UNITS = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];

/** I to XXXIX. Higher numerals are rare in titles and collide with words such as MIX, DC and XL. */
const NUMERALS = new Map(
  Array.from({ length: 39 }, (_, index) => index + 1).map((value) => [
    "X".repeat(Math.floor(value / 10)) + UNITS[value % 10],
    String(value),
  ]),
);

/**
 * Other ways in which the convention might spell an object. They are only ever suggested, because a
 * program cannot tell Grand Theft Auto V from Malcolm X.
 */
export function alternativeNames(object: string): string[] {
  if (/^\d{4}$/.test(object)) return [`YEAR_${object}`, `NUMBER_${object}`];
  if (/^\d+$/.test(object)) return [`NUMBER_${object}`];
  // GTA_San_Andreas is kept as typed, because "San_Andreas" has the shape of a video ID.
  if (/^[A-Z\d_]+_(?=\w{11}$)(?=.*[a-z])(?:(?:[A-Z]?[a-z]+|[A-Z]+|\d+)(?:_|$))+$/.test(object)) {
    return [object.toUpperCase()];
  }
  // Other lower case means an exact name or a video ID, and neither has another spelling.
  if (object !== object.toUpperCase()) return [];

  // A title's first word is no sequel number: I_ROBOT, X_MEN, V_FOR_VENDETTA.
  const arabic = object.replace(/(?<=_)[IVX]+(?=_|$)/g, (word) => NUMERALS.get(word) ?? word);
  return arabic === object ? [] : [arabic];
}
