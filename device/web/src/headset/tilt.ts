// Which way a phone in a Cardboard viewer is facing.

import { Euler, MathUtils, Quaternion, Vector3 } from "three";

/** The wearer looks through the back of the phone, not out of its top. */
const THROUGH = new Quaternion().setFromAxisAngle(new Vector3(1, 0, 0), -Math.PI / 2);

export function facing(alpha: number, beta: number, gamma: number, screenDeg: number): Quaternion {
  const rad = MathUtils.degToRad;
  return new Quaternion()
    .setFromEuler(new Euler(rad(beta), rad(alpha), -rad(gamma), "YXZ"))
    .multiply(THROUGH)
    .multiply(new Quaternion().setFromAxisAngle(new Vector3(0, 0, 1), -rad(screenDeg)));
}

export class Tilt {
  /** Null until the phone has said. */
  facing: Quaternion | null = null;

  constructor() {
    addEventListener("deviceorientation", ({ alpha, beta, gamma }) => {
      if (alpha === null || beta === null || gamma === null) return;
      this.facing = facing(alpha, beta, gamma, screen.orientation?.angle ?? 0);
    });
  }

  /** Call it from a click: an iPhone asks its owner first. */
  ask(): void {
    const sensors = globalThis.DeviceOrientationEvent as { requestPermission?(): Promise<string> };
    sensors?.requestPermission?.().catch(console.warn);
  }
}
