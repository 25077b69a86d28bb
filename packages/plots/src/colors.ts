/** Okabe and Ito's colours and then Tol's, which readers with colour blindness can tell apart, on white and on black. */
const PALETTE = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#882255",
  "#999933",
  "#6655cc",
  "#44aa99",
  "#888888",
  "#aa4499",
];

export const NEGATIVE = PALETTE[1];
export const POSITIVE = PALETTE[0];
export const SEQUENTIAL = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#d9d022"];
export const DIVERGING = [NEGATIVE, "#f0c4a0", "#f4f4f2", "#a0c8e0", POSITIVE];

/** A colour for each name, in order. */
export function colorsFor(names: readonly string[]): Record<string, string> {
  return Object.fromEntries([...new Set(names)].map((name, k) => [name, PALETTE[k % PALETTE.length]]));
}

/** The colour a share of the way along a ramp. */
export function along(ramp: readonly string[], share: number): string {
  const place = Math.max(0, Math.min(1, Number.isNaN(share) ? 0.5 : share)) * (ramp.length - 1);
  const [from, to] = [ramp[Math.floor(place)], ramp[Math.ceil(place)]];
  const channel = (k: number): string => {
    const [a, b] = [from, to].map((color) => Number.parseInt(color.slice(k, k + 2), 16));
    return Math.round(a + (place % 1) * (b - a))
      .toString(16)
      .padStart(2, "0");
  };
  return `#${channel(1)}${channel(3)}${channel(5)}`;
}
