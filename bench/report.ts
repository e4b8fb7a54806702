/** Prints a figure. With a target, a miss is marked and fails the run. */
export function report(what, value, unit, { atLeast = undefined, under = undefined } = {}) {
  const target =
    atLeast !== undefined ? `at least ${figure(atLeast)}` : under !== undefined && `under ${figure(under)}`;
  const met = atLeast !== undefined ? value >= atLeast : value < under;
  if (target && !met) process.exitCode = 1;
  const verdict = target ? `${met ? "met" : "MISSED"}: ${target}` : "";
  console.log(`  ${what.padEnd(56)} ${figure(value).padStart(8)} ${unit.padEnd(16)} ${verdict}`.trimEnd());
}

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
