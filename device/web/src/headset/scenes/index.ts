// The scene of each mode.

import { Dome } from "./dome.ts";
import type { Scene } from "./scene.ts";

export const SCENES: Record<string, () => Scene> = { ppr: () => new Dome() };
