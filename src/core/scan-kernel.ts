/**
 * Keyed BLAKE3 for one object under many keys. A library call spends most of its time setting up; here
 * the object's words are laid out once, and each key costs one compression for every 64 bytes.
 */

/** One BLAKE3 chunk. Longer input is hashed as a tree, which this kernel leaves to the library. */
export const KERNEL_MAX_BYTES = 1024;

const BLOCK_BYTES = 64;
const ROUNDS = 7;
const PERMUTATION = [2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8];
const FLAG = { chunkStart: 1, chunkEnd: 2, root: 8, keyedHash: 16 };

/** Which of a block's 16 words is read at each step of the seven rounds. */
const SCHEDULE: number[] = Array.from({ length: 16 }, (_, index) => index);
for (let step = 16; step < ROUNDS * 16; step += 16) {
  SCHEDULE.push(...PERMUTATION.map((index) => SCHEDULE[step - 16 + index] ?? 0));
}

interface Block {
  /** The block's words in the order of the schedule. */
  words: DataView;
  length: number;
  flags: number;
}

/** Returns a function from a 32-byte key to the first four bytes of the hash, as a big-endian word. */
export function prepareKernel(object: Uint8Array): (key: DataView) => number {
  const blocks = toBlocks(object);
  const chain = new DataView(new ArrayBuffer(32));
  return (key) => {
    let input = key;
    for (const block of blocks) {
      compress(input, block, chain);
      input = chain;
    }
    return chain.getInt32(0);
  };
}

function toBlocks(object: Uint8Array): Block[] {
  const count = Math.max(1, Math.ceil(object.length / BLOCK_BYTES));
  const blocks: Block[] = [];
  for (let index = 0; index < count; index++) {
    const words = new DataView(new ArrayBuffer(ROUNDS * BLOCK_BYTES));
    const length = Math.min(BLOCK_BYTES, object.length - index * BLOCK_BYTES);
    for (let at = 0; at < length; at++) words.setUint8(at, object[index * BLOCK_BYTES + at] ?? 0);
    for (let step = 16; step < SCHEDULE.length; step++) {
      words.setInt32(4 * step, word(words, 4 * (SCHEDULE[step] ?? 0)), true);
    }
    const start = index === 0 ? FLAG.chunkStart : 0;
    const end = index === count - 1 ? FLAG.chunkEnd | FLAG.root : 0;
    blocks.push({ words, length, flags: FLAG.keyedHash | start | end });
  }
  return blocks;
}

// biome-ignore format: the state is a 4 by 4 matrix, and each line of a round is half of the spec's G function.
function compress(input: DataView, { words, length, flags }: Block, output: DataView): void {
  let v0 = word(input, 0),  v1 = word(input, 4),  v2 = word(input, 8),  v3 = word(input, 12);
  let v4 = word(input, 16), v5 = word(input, 20), v6 = word(input, 24), v7 = word(input, 28);
  let v8 = 0x6a09e667,      v9 = 0xbb67ae85 | 0,  va = 0x3c6ef372,      vb = 0xa54ff53a | 0;
  let vc = 0,               vd = 0,               ve = length,          vf = flags;

  for (let at = 0; at < ROUNDS * BLOCK_BYTES; at += BLOCK_BYTES) {
    // Columns
    v0 = (v0 + v4 + word(words, at +  0)) | 0; vc = rotate(vc ^ v0, 16); v8 = (v8 + vc) | 0; v4 = rotate(v4 ^ v8, 12);
    v0 = (v0 + v4 + word(words, at +  4)) | 0; vc = rotate(vc ^ v0,  8); v8 = (v8 + vc) | 0; v4 = rotate(v4 ^ v8,  7);
    v1 = (v1 + v5 + word(words, at +  8)) | 0; vd = rotate(vd ^ v1, 16); v9 = (v9 + vd) | 0; v5 = rotate(v5 ^ v9, 12);
    v1 = (v1 + v5 + word(words, at + 12)) | 0; vd = rotate(vd ^ v1,  8); v9 = (v9 + vd) | 0; v5 = rotate(v5 ^ v9,  7);
    v2 = (v2 + v6 + word(words, at + 16)) | 0; ve = rotate(ve ^ v2, 16); va = (va + ve) | 0; v6 = rotate(v6 ^ va, 12);
    v2 = (v2 + v6 + word(words, at + 20)) | 0; ve = rotate(ve ^ v2,  8); va = (va + ve) | 0; v6 = rotate(v6 ^ va,  7);
    v3 = (v3 + v7 + word(words, at + 24)) | 0; vf = rotate(vf ^ v3, 16); vb = (vb + vf) | 0; v7 = rotate(v7 ^ vb, 12);
    v3 = (v3 + v7 + word(words, at + 28)) | 0; vf = rotate(vf ^ v3,  8); vb = (vb + vf) | 0; v7 = rotate(v7 ^ vb,  7);
    // Diagonals
    v0 = (v0 + v5 + word(words, at + 32)) | 0; vf = rotate(vf ^ v0, 16); va = (va + vf) | 0; v5 = rotate(v5 ^ va, 12);
    v0 = (v0 + v5 + word(words, at + 36)) | 0; vf = rotate(vf ^ v0,  8); va = (va + vf) | 0; v5 = rotate(v5 ^ va,  7);
    v1 = (v1 + v6 + word(words, at + 40)) | 0; vc = rotate(vc ^ v1, 16); vb = (vb + vc) | 0; v6 = rotate(v6 ^ vb, 12);
    v1 = (v1 + v6 + word(words, at + 44)) | 0; vc = rotate(vc ^ v1,  8); vb = (vb + vc) | 0; v6 = rotate(v6 ^ vb,  7);
    v2 = (v2 + v7 + word(words, at + 48)) | 0; vd = rotate(vd ^ v2, 16); v8 = (v8 + vd) | 0; v7 = rotate(v7 ^ v8, 12);
    v2 = (v2 + v7 + word(words, at + 52)) | 0; vd = rotate(vd ^ v2,  8); v8 = (v8 + vd) | 0; v7 = rotate(v7 ^ v8,  7);
    v3 = (v3 + v4 + word(words, at + 56)) | 0; ve = rotate(ve ^ v3, 16); v9 = (v9 + ve) | 0; v4 = rotate(v4 ^ v9, 12);
    v3 = (v3 + v4 + word(words, at + 60)) | 0; ve = rotate(ve ^ v3,  8); v9 = (v9 + ve) | 0; v4 = rotate(v4 ^ v9,  7);
  }

  output.setInt32( 0, v0 ^ v8, true); output.setInt32( 4, v1 ^ v9, true);
  output.setInt32( 8, v2 ^ va, true); output.setInt32(12, v3 ^ vb, true);
  output.setInt32(16, v4 ^ vc, true); output.setInt32(20, v5 ^ vd, true);
  output.setInt32(24, v6 ^ ve, true); output.setInt32(28, v7 ^ vf, true);
}

function word(bytes: DataView, at: number): number {
  return bytes.getInt32(at, true);
}

function rotate(value: number, bits: number): number {
  return (value >>> bits) | (value << (32 - bits));
}
