import { finished } from "node:stream/promises";
import { CsvError, parse } from "csv-parse";
import { UserError } from "../errors/user-error.js";
import { pacer } from "../pacing.js";
import { Capped } from "./raw-list.js";
import type { Cells } from "./table.js";

const CHUNK_BYTES = 256;
const MAX_COLUMNS = 500;
/** The library copies a record in one step. This has room for a long review. */
const MAX_RECORD_BYTES = 100_000;

/** The records that are not blank, read in small steps so that a large file holds nothing else up. */
export async function readCsvRecords(text: string, delimiter: string): Promise<Capped<Cells>> {
  const records = new Capped<Cells>();
  let [line, start] = [1, 0];
  const parser = parse({
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    on_record: (all, { lines, bytes: end }) => {
      const cells = all.slice(0, MAX_COLUMNS);
      if (cells.some((cell) => cell.trim() !== "")) records.add({ line, cells });
      [line, start] = [lines + 1, end];
      return null;
    },
  });
  const failure = finished(parser.resume()).catch((error: unknown) => error);

  const pause = pacer();
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length && !parser.destroyed; at += CHUNK_BYTES) {
    await pause();
    if (at - start > MAX_RECORD_BYTES) throw new UserError("list.longRow", { line });
    parser.write(bytes.subarray(at, at + CHUNK_BYTES));
  }
  parser.end();

  const error = await failure;
  if (error instanceof CsvError) throw new UserError("list.openQuote", { line });
  if (error) throw error;
  return records;
}
