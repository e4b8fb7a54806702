// Apart from the pictures, so that a page can name their sizes without loading the canvas.

export interface Size {
  width: number;
  height: number;
}

export const YEAR_SIZE: Size = { width: 902, height: 1426 };

/** What chats and social networks show uncropped beneath a link. */
export const PREVIEW_SIZE: Size = { width: 1200, height: 630 };
