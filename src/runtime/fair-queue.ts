import pLimit, { type LimitFunction } from "p-limit";

/**
 * Runs work by turns among its owners. One owner's work runs in the order in which it came, and only its foremost
 * piece ever stands in line for a slot, so an owner with much to do gets no further ahead than one with little.
 */
export class FairQueue {
  private readonly lines = new Map<string, { last: Promise<unknown>; length: number }>();
  private readonly inSlot: LimitFunction;

  constructor(slots: number = Number.POSITIVE_INFINITY) {
    this.inSlot = pLimit(slots);
  }

  async run<T>(owner: string, work: () => Promise<T>): Promise<T> {
    const line = this.lines.get(owner) ?? { last: Promise.resolve(), length: 0 };
    const lineUp = (): Promise<T> => this.inSlot(work);
    const turn = line.last.then(lineUp, lineUp);
    this.lines.set(owner, Object.assign(line, { last: turn, length: line.length + 1 }));
    try {
      return await turn;
    } finally {
      if (--line.length === 0) this.lines.delete(owner);
    }
  }

  /** How much of an owner's work is waiting or running. */
  pending(owner: string): number {
    return this.lines.get(owner)?.length ?? 0;
  }
}
