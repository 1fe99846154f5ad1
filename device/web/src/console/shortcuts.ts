// Keys and controller buttons, as commands.

import type { Store } from "./store.ts";

/** Whether the key was taken. */
export function onKey(store: Store, event: KeyboardEvent): boolean {
  if (event.ctrlKey || event.metaKey || event.altKey) return false;
  const target = event.target as HTMLElement;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const inSession = Boolean(store.state?.session);
  if (key === "Escape" && inSession) return once(event, () => exit(store));
  if (target.matches("input:not([type=checkbox]), textarea")) return false;
  // While it runs, the space bar pauses wherever the focus is.
  if (key === " " && store.state?.phase === "running")
    return once(event, () => store.send({ type: "pause" }));
  if (key === " " && event.repeat) return true;
  if (!store.operates || target.matches("select")) return false;
  if (key === "Enter" && !target.matches("button, input, a, summary"))
    return once(event, () => store.go());
  const shortcut = store.mode?.shortcuts.find(({ keys }) => keys.includes(key));
  return inSession && shortcut !== undefined && once(event, () => store.send(shortcut.command));
}

/** A controller goes on only after a pause. Any other halt is for the operator to look into. */
export function onPress(store: Store, action: string): void {
  const shortcut = store.mode?.shortcuts.find((each) => each.action === action);
  if (action === "start" && (store.state?.halt ?? "pause") === "pause") store.go();
  else if (action === "exit") exit(store);
  else if (shortcut) store.send(shortcut.command);
}

/** The first time it stops and asks, and the second time it ends the session. */
export function exit(store: Store): void {
  store.send({ type: store.choices.askingToEnd ? "end" : "stop" });
  store.choose({ askingToEnd: store.operates && Boolean(store.state?.session) });
}

function once(event: KeyboardEvent, act: () => void): true {
  if (!event.repeat) act();
  return true;
}
