// Keeps a session's settings in the patient's chart.

import type { Settings } from "../../../shared/messages.ts";
import type { Store } from "../../store.ts";

export function Plan({ store, settings }: { store: Store; settings: Settings }) {
  const { chart } = store;
  const kept = chart?.chart.plans.mi;
  const same = kept && Object.keys(kept).every((name) => `${kept[name]}` === `${settings[name]}`);
  const keep = (home: boolean) => () => store.send({ type: "keep_plan", settings, home });
  return (
    <div class="row plan">
      <button type="button" aria-pressed={same && !chart?.home} onClick={keep(false)}>
        Keep as the plan
      </button>
      <button type="button" aria-pressed={same && chart?.home} onClick={keep(true)}>
        Keep for home
      </button>
      <span class="quiet">
        {chart?.home && !same
          ? "Another plan is kept for home."
          : "At home a helper can start it, and change nothing."}
      </span>
    </div>
  );
}
