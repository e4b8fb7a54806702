/** Prints a figure. With a target, a miss is marked and fails the run. */
export function report(what, value, unit, { atLeast = undefined, under = undefined } = {}) {
  const target = atLeast !== undefined ? `at least ${atLeast}` : under !== undefined && `under ${under}`;
  const met = atLeast !== undefined ? value >= atLeast : value < under;
  if (target && !met) process.exitCode = 1;
  const figure = value.toLocaleString("en", { maximumSignificantDigits: 3 });
  console.log(
    `  ${what.padEnd(52)} ${figure.padStart(8)} ${unit.padEnd(16)} ${target ? `${met ? "met" : "MISSED"}: ${target}` : ""}`.trimEnd(),
  );
}

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
