// What stands in the way of a start or a resume.

import type { Store } from "../store.ts";

export function Faults({ store, except }: { store: Store; except?: string }) {
  const faults = Object.entries(store.state?.faults ?? {}).filter(
    ([, detail]) => detail !== except,
  );
  if (faults.length === 0) return null;
  return (
    <ul class="faults">
      {faults.map(([cause, detail]) => (
        <li key={cause}>{detail}</li>
      ))}
    </ul>
  );
}
