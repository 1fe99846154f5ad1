// One train of flashes, frame by frame, and its account.

import type { Frames } from "../shared/messages.ts";
import type { Schedule } from "./schedule.ts";

export class Train {
  /** False once frames come at another rate than was measured, so that the flashes would too. */
  inStep = true;
  readonly #schedule: Schedule;
  readonly #refreshHz: number;
  #beganMs: number | null = null;
  #latestMs = 0;
  #slot = 0;
  #drawn = 0;
  #cycle = -1;
  readonly #flashesMs: number[] = [];
  #told = 0;

  constructor(schedule: Schedule, refreshHz: number) {
    this.#schedule = schedule;
    this.#refreshHz = refreshHz;
  }

  /** Whether this frame is lit. A dropped frame keeps its slot, so later flashes are not late. */
  frame(timeMs: number): boolean {
    const periodMs = 1000 / this.#refreshHz;
    if (this.#beganMs === null) this.#beganMs = timeMs;
    else this.#slot += Math.max(1, Math.round((timeMs - this.#latestMs) / periodMs));
    this.#latestMs = timeMs;
    this.#drawn += 1;
    const elapsedMs = timeMs - this.#beganMs;
    this.inStep = Math.abs(this.#slot * periodMs - elapsedMs) < 3 * periodMs + 0.03 * elapsedMs;
    const { cycleFrames, litFrames } = this.#schedule;
    const lit = this.inStep && this.#slot % cycleFrames < litFrames;
    const cycle = Math.floor(this.#slot / cycleFrames);
    if (lit && cycle > this.#cycle) {
      this.#cycle = cycle;
      this.#flashesMs.push(timeMs);
    }
    return lit;
  }

  takeFlashesMs(): number[] {
    const fresh = this.#flashesMs.slice(this.#told);
    this.#told = this.#flashesMs.length;
    return fresh;
  }

  get frames(): Frames {
    const spanMs = (this.#flashesMs.at(-1) ?? 0) - (this.#flashesMs[0] ?? 0);
    return {
      refresh_hz: this.#refreshHz,
      drawn: this.#drawn,
      dropped: this.#drawn && this.#slot + 1 - this.#drawn,
      achieved_hz: spanMs ? Math.round(((this.#flashesMs.length - 1) * 1e5) / spanMs) / 100 : null,
    };
  }
}
