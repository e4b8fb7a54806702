import { createRequire } from "node:module";
import { join } from "node:path";

/** The place of one of the package's own files, the same from the source and from the build. */
export function packagePath(path: string): string {
  return join(createRequire(import.meta.url).resolve("randevu-bot/package.json"), "..", path);
}
