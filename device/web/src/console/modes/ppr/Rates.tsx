// Each frequency, and what has come of it.

import type { Progress, Rate } from "./messages.ts";

const LABELS: Record<string, string> = {
  ppr: "▲ PPR",
  clean: "✓ none",
  now: "● now",
  next: "next",
  spared: "spared",
  untested: "untested",
  lamp: "lamp",
  waiting: "·",
};

type Known = Pick<Progress, "rates" | "result"> & Partial<Progress>;

export function Rates({ progress, over }: { progress: Known; over?: boolean }) {
  const mixed = progress.rates.some(({ output }) => output === "headset");

  function standing({ hz, output, verdict }: Rate): string {
    const { due, stage, result } = progress;
    if (verdict) return verdict.verdict;
    if (hz > (result.lower_hz ?? Infinity) && hz < (result.upper_hz ?? 0)) return "spared";
    if (over || output === null) return "untested";
    if (due?.hz === hz) return stage === "train" ? "now" : "next";
    return mixed && output === "interlock" ? "lamp" : "waiting";
  }

  return (
    <ol class="rates" aria-label="Frequencies in hertz">
      {progress.rates.map((rate) => (
        <li key={rate.hz} class={standing(rate)}>
          <b>{rate.verdict?.hz ?? rate.hz}</b>
          <small>{LABELS[standing(rate)]}</small>
        </li>
      ))}
    </ol>
  );
}
