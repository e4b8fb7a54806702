import { createHash } from "node:crypto";
import type { Visit } from "./visitor.js";

export const CALENDAR = "text/calendar; charset=utf-8";
export const MEGABYTE = 1024 * 1024;

/** A page or a file that is encoded and hashed once, however many ask for it. */
export class Download {
  private readonly bytes: Buffer<ArrayBuffer>;
  private readonly tag: string;

  constructor(
    content: string | Uint8Array,
    private readonly headers: Record<string, string>,
  ) {
    this.bytes = Buffer.from(content);
    this.tag = `"${createHash("sha1").update(this.bytes).digest("hex")}"`;
  }

  get size(): number {
    return this.bytes.length;
  }

  sendTo(c: Visit): Response {
    const headers = { ...this.headers, ETag: this.tag, "X-Content-Type-Options": "nosniff" };
    const isUnchanged = c.req.header("If-None-Match")?.includes(this.tag);
    return isUnchanged ? c.body(null, 304, headers) : c.body(this.bytes, 200, headers);
  }
}
