// Measures the refresh rate from the times of the frames themselves.

const LEAST_MS = 400;
const KEPT_MS = 1500;
const USUAL_HZ = [30, 60, 72, 75, 80, 90, 100, 120, 144, 165, 240];

export class Meter {
  #timesMs: number[] = [];

  restart(): void {
    this.#timesMs = [];
  }

  frame(timeMs: number): void {
    this.#timesMs.push(timeMs);
    while (timeMs - (this.#timesMs[0] ?? timeMs) > KEPT_MS) this.#timesMs.shift();
  }

  /** Null until there are enough frames. Dropped frames and a coarse clock do not mislead it. */
  get hz(): number | null {
    const times = this.#timesMs;
    const spanMs = (times.at(-1) ?? 0) - (times[0] ?? 0);
    if (spanMs < LEAST_MS || times.length < 10) return null;
    const stepsMs = times.slice(1).map((time, n) => time - (times[n] ?? time));
    const shortMs = stepsMs.toSorted((a, b) => a - b)[stepsMs.length >> 2];
    if (!shortMs) return null;
    const singleMs = stepsMs.filter((step) => Math.round(step / shortMs) === 1);
    const periodMs = singleMs.reduce((sum, step) => sum + step) / singleMs.length;
    const slots = stepsMs.reduce((sum, step) => sum + Math.round(step / periodMs), 0);
    const hz = (1000 * slots) / spanMs;
    return USUAL_HZ.find((usual) => Math.abs(hz / usual - 1) < 0.007) ?? Math.round(hz * 10) / 10;
  }
}
