// Presses of a Quest's buttons, named as in Moncada et al. 2023, Table 1.

// By `xr-standard`: trigger, grip, touchpad, stick, A or X, B or Y. A browser keeps the two menu
// buttons for itself, so the sticks stand in for them.
const ACTIONS: Record<string, string[]> = {
  right: ["start", "pause", "", "exit", "next", "reset"],
  left: ["red", "blue", "", "white", "upward", "downward", "", "white"],
};

export class Controllers {
  readonly #down = new WeakMap<XRInputSource, boolean[]>();

  /** The buttons that have gone down since the last call. "" for one that has no command. */
  presses(sources: Iterable<XRInputSource>): string[] {
    const actions = [];
    for (const source of sources) {
      const down = source.gamepad?.buttons.map((button) => button.pressed) ?? [];
      // A button that is held as the view opens is the one that opened it.
      const before = this.#down.get(source) ?? down;
      this.#down.set(source, down);
      const named = source.hand ? undefined : ACTIONS[source.handedness];
      for (const [n, pressed] of down.entries()) {
        if (pressed && !before[n]) actions.push(named?.[n] ?? "");
      }
    }
    return actions;
  }
}
