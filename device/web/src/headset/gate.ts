// Decides whether there may be light. It does no I/O, and all times are the page's own clock.

import type { EventOf, Report, Stimulus } from "../shared/messages.ts";
import { scheduleFor } from "./schedule.ts";
import { Train } from "./train.ts";

// The node holds the same limits. These stand even if it does not.
const LEASE_MS = 250;
const FLICKER_HZ = { lowest: 1, highest: 60 };
const LONGEST_MS = 32_000;
const REST_MS = 1000;

type Lease = Pick<EventOf<"lease">, "stimulus_id" | "stimulus" | "until_ms">;

interface Held {
  stimulus: Stimulus;
  train: Train;
  untilMs: number;
  lastMs: number;
}

export interface Showing {
  stimulus: Stimulus;
  lit: boolean;
}

export class Gate {
  #held: Held | null = null;
  #id = 0;
  #spentId = 0;
  #restedMs = 0;
  #ended: { train: Train; atMs: number } | null = null;

  get active(): boolean {
    return this.#held !== null;
  }

  /** `refreshHz` is null while the page cannot show anything. */
  lease(lease: Lease, nowMs: number, refreshHz: number | null): void {
    this.check(nowMs);
    const { stimulus_id: id, stimulus, until_ms: untilMs } = lease;
    const held = this.#held;
    const unused = id > this.#spentId;
    // An id gets one chance to begin, so a stimulus that was refused or ended cannot start late.
    this.#spentId = Math.max(this.#spentId, id);
    if (!(untilMs <= nowMs + LEASE_MS) || !withinLimits(stimulus)) {
      this.end(nowMs);
    } else if (held !== null) {
      if (id === this.#id && stimulus.hz === held.stimulus.hz) {
        held.untilMs = Math.max(held.untilMs, untilMs);
      } else this.end(nowMs);
    } else if (unused && nowMs < untilMs && nowMs >= this.#restedMs && refreshHz !== null) {
      const schedule = scheduleFor(stimulus.hz, refreshHz);
      if (schedule === null) return;
      const train = new Train(schedule, refreshHz);
      this.#held = { stimulus, train, untilMs, lastMs: nowMs + LONGEST_MS };
      this.#id = id;
    }
  }

  /** A frame stays up until the next, so it is lit only if the lease outlasts it. */
  frame(timeMs: number, nowMs: number): Showing | null {
    this.check(nowMs, 1000 / (this.#held?.train.frames.refresh_hz ?? Infinity));
    if (this.#held === null) return null;
    const { stimulus, train } = this.#held;
    const lit = train.frame(timeMs);
    if (train.inStep) return { stimulus, lit };
    this.end(nowMs);
    return null;
  }

  check(nowMs: number, aheadMs = 0): void {
    const held = this.#held;
    if (held !== null && nowMs + aheadMs >= Math.min(held.untilMs, held.lastMs)) this.end(nowMs);
  }

  end(nowMs: number): void {
    if (this.#held === null) return;
    this.#ended = { train: this.#held.train, atMs: nowMs };
    this.#held = null;
    this.#restedMs = nowMs + REST_MS;
  }

  /** The link has dropped. The next node may count its stimuli from 1 again. */
  forget(nowMs: number): void {
    this.end(nowMs);
    this.#id = this.#spentId = 0;
    this.#ended = null;
  }

  /** Flashes and the end of a stimulus are told once. */
  report(nowMs: number): Report {
    const ended = this.#ended;
    this.#ended = null;
    return {
      type: "report",
      clock_ms: nowMs,
      stimulus_id: this.#id,
      active: this.active,
      flashes_ms: (ended ?? this.#held)?.train.takeFlashesMs().slice(-64) ?? [],
      dark_ms: ended?.atMs ?? null,
      frames: ended?.train.frames ?? null,
    };
  }
}

function withinLimits({ kind, hz }: Stimulus): boolean {
  return kind === "flicker" && hz >= FLICKER_HZ.lowest && hz <= FLICKER_HZ.highest;
}
