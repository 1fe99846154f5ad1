// What the test found.

import type { Store } from "../../store.ts";
import { list } from "../../words.ts";
import type { PprEvent, Rate, Verdict } from "./messages.ts";
import { Rates } from "./Rates.tsx";
import { resultInWords } from "./words.ts";

export function Result({ store }: { store: Store }) {
  const events = store.story as unknown as PprEvent[];
  const result = events.findLast((event) => event.type === "result");
  if (result === undefined) return null;
  const frequencies = store.session?.settings.frequencies_hz as number[];
  const rates = standingRates(frequencies, events);
  const count = (found: (event: PprEvent) => boolean) => events.filter(found).length;
  const words = [...new Map(store.story.flatMap(judgement)).values()];
  const unfinished = result.outcome === "inconclusive" && rates.some(({ verdict }) => !verdict);
  return (
    <>
      <div class={`outcome ${result.outcome}`}>
        <h2>{resultInWords(result)}</h2>
        {unfinished && <p>The test was ended before it was complete.</p>}
        {result.untested_hz.length > 0 && (
          <p>
            Untested: {list(result.untested_hz)} Hz.{" "}
            {result.lower_hz === null
              ? "No response was detected at the rates that were given."
              : "Where one lies next to a response, the range may be wider."}
          </p>
        )}
      </div>
      <Rates progress={{ rates, result }} over />
      <dl class="tally">
        <dt>Trains given</dt>
        <dd>{count(({ type }) => type === "train_start")}</dd>
        <dt>Discharges detected</dt>
        <dd>{store.story.filter(({ type }) => type === "ppr").length}</dd>
        <dt>Marked by the operator</dt>
        <dd>{count(({ type }) => type === "mark")}</dd>
        <dt>Confirmed</dt>
        <dd>{words.filter((word) => word === "confirmed").length}</dd>
        <dt>Called artefacts</dt>
        <dd>{words.filter((word) => word === "artefact").length}</dd>
      </dl>
    </>
  );
}

function judgement(event: object): [number, string][] {
  const judged = event as PprEvent;
  return judged.type === "judge" ? [[judged.found_s, judged.word]] : [];
}

/** The verdicts that stand at the end, as the node's search keeps them. */
function standingRates(frequencies: number[], events: PprEvent[]): Rate[] {
  let standing = new Map<number, Verdict>();
  for (const event of events) {
    if (event.type === "steer" && event.action === "reset") {
      standing = new Map([...standing].filter(([, { verdict }]) => verdict === "ppr"));
    } else if (event.type === "verdict") {
      const repeated = event.verdict === "artefact" || event.verdict === "undelivered";
      if (repeated) standing.delete(event.asked_hz ?? event.hz);
      else standing.set(event.asked_hz ?? event.hz, event);
    }
  }
  return frequencies.map((hz) => ({ hz, output: null, verdict: standing.get(hz) ?? null }));
}
