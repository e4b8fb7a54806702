import { createHash } from "node:crypto";

const MAX_OBJECT_IN_ID = 80;

/** A short, stable stand-in for a longer text, in letters and digits that no markup reads. */
export function referenceOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

/** Whether an object fits into a button's ID. Any other travels as its reference, and is kept in the store. */
export function fitsId(object: string): boolean {
  return object.length <= MAX_OBJECT_IN_ID;
}
