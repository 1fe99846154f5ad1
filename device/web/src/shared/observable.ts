// Lets a component follow an object that changes outside Preact.

import { useEffect, useState } from "preact/hooks";

export class Observable {
  readonly #followers = new Set<() => void>();

  follow(follower: () => void): () => void {
    this.#followers.add(follower);
    return () => this.#followers.delete(follower);
  }

  protected changed(): void {
    for (const follower of this.#followers) follower();
  }
}

export function useChanges(subject: Observable): void {
  const [, setCount] = useState(0);
  useEffect(() => {
    const redraw = () => setCount((count) => count + 1);
    redraw();
    return subject.follow(redraw);
  }, [subject]);
}
