// A live trace is written over in place, as on a bedside monitor. If it scrolled, the marks of
// the flashes would become a moving grating, which can itself provoke a seizure.

import type { Samples } from "./signal.ts";

export const SWEEP_S = 10;
/** Left blank ahead of the pen. */
export const SWEEP_GAP_S = 0.4;

/** From less than a sweep of samples, with each at its place in the sweep. */
export function sweep({ t, rows }: Samples): Samples {
  const places = t.map((each) => each % SWEEP_S);
  const turn = places.findIndex((place, n) => place < (places[n - 1] ?? -1));
  if (turn < 0) return { t: places, rows };
  const turned = <T>(values: T[], between: T) => [
    ...values.slice(turn),
    between,
    ...values.slice(0, turn),
  ];
  const penS = (places.at(-1) ?? 0) + 1e-3;
  return { t: turned(places, penS), rows: rows.map((row) => turned(row, null)) };
}
