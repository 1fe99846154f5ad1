// Where a 10-10 electrode lies on a head seen from above: nose at y = -1, right ear at x = 1.

/** In tenths of the way from nasion to inion, counted from the vertex. */
const ROWS: Record<string, number> = {
  ...{ N: -5, Fp: -4, AF: -3, F: -2, FC: -1, FT: -1, C: 0, T: 0 },
  ...{ CP: 1, TP: 1, P: 2, PO: 3, O: 4, I: 5 },
};
const RING = 0.8;

export function placeOf(name: string): [number, number] | null {
  const [, letters = "", digits = ""] = /^([A-Za-z]+?)(z|\d+)$/.exec(name) ?? [];
  const number = digits === "z" ? 0 : Number(digits);
  const side = number % 2 ? -1 : 1;
  if ((letters === "A" || letters === "M") && number)
    return [side * 1.12, letters === "A" ? 0 : 0.3];
  const row = ROWS[letters];
  if (row === undefined) return null;
  const middleY = row / 5;
  if (number === 0) return [0, middleY];
  // Each row meets the ring through Fp1, T7 and O1 at 18° from the last.
  const angle = (Math.max(-4, Math.min(4, row)) * Math.PI) / 10;
  const [ringX, ringY] = [side * RING * Math.cos(angle), RING * Math.sin(angle)];
  const outer = number > 8 || Math.abs(row) === 5;
  if (outer || Math.abs(row) === 4) return outer ? [ringX / RING, ringY / RING] : [ringX, ringY];
  const share = Math.ceil(number / 2) / 4;
  return [ringX * share, middleY + (ringY - middleY) * share ** 2];
}
