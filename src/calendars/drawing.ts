import { createRequire } from "node:module";
import { createCanvas, GlobalFonts, type SKRSContext2D } from "@napi-rs/canvas";
import type { Size } from "./picture-sizes.js";

export type Pen = SKRSContext2D;

export const COLORS = { background: "#16171d", text: "#f2f3f5", faint: "#a5a9b8", today: "#ff6b5e" };

/** Under names of our own, so that no font of the system's stands in for them. */
const FONTS = {
  regular: { name: "RandevuRegular", file: "dejavu-fonts-ttf/ttf/DejaVuSans.ttf" },
  bold: { name: "RandevuHeavy", file: "dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf" },
};

/** A picture brings its own background, for both themes. */
export function png({ width, height }: Size, draw: (pen: Pen) => void): Uint8Array {
  for (const { name, file } of Object.values(FONTS)) {
    if (!GlobalFonts.has(name)) GlobalFonts.registerFromPath(createRequire(import.meta.url).resolve(file), name);
  }
  const canvas = createCanvas(width, height);
  const pen = canvas.getContext("2d");
  pen.fillStyle = COLORS.background;
  pen.fillRect(0, 0, width, height);
  draw(pen);
  const bytes = canvas.encodeSync("png");
  // This frees its megabytes at once. The garbage collector would leave them for dozens of pictures.
  canvas.width = canvas.height = 1;
  return bytes;
}

/** Whether the font has its letters. Other names stand beside the picture, not as empty boxes in it. */
export function isDrawable(text: string): boolean {
  return /^[\u0020-\u007e\u00a0-\u024f\u0386-\u03ce\u0400-\u04ff\u2010-\u2027]+$/.test(text);
}

interface TextStyle {
  size: number;
  color?: string;
  bold?: boolean;
  maxWidth?: number;
  align?: "left" | "center" | "right";
}

export function write(pen: Pen, text: string, x: number, y: number, style: TextStyle): void {
  pen.font = `${style.size}px ${FONTS[style.bold ? "bold" : "regular"].name}`;
  pen.fillStyle = style.color ?? COLORS.text;
  pen.textAlign = style.align ?? "left";
  pen.fillText(text, x, y, style.maxWidth);
}
