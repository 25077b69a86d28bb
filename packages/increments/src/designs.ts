import type { Design } from "./simulate.js";

const LIVES = {
  short: { maximumAge: 15, K: 0.2, W: 1 },
  medium: { maximumAge: 25, K: 0.1, W: 1.5 },
  long: { maximumAge: 100, K: 0.02, W: 2.3 },
};
const SAMPLES = [20, 50, 100];

/** The values of the author's programs. The thesis's Table 3.1 prints a tenth of this β_W and σ. */
const designOf = (
  life: keyof typeof LIVES,
  fish: number,
  minimumAge: number,
  changes: Partial<Design> = {},
): Design => ({
  ...LIVES[life],
  fish,
  minimumAge,
  betaK: -0.001,
  betaW: 0.09,
  sdIncrement: 0.003,
  sdK: 0.05,
  sdW: 0.03,
  ...changes,
});

const CASES = {
  poor: designOf("short", 20, 0.1),
  moderate: designOf("medium", 20, 0.7),
  rich: designOf("long", 100, 0.7),
};
const named = (entries: readonly (readonly [string, Design])[]): Record<string, Design> => Object.fromEntries(entries);
const cross = <A, B>(a: readonly A[], b: readonly B[]): [A, B][] => a.flatMap((x) => b.map((y): [A, B] => [x, y]));

/** The thesis's scenarios, in sets. */
export const DESIGNS = {
  main: named(
    cross(Object.keys(LIVES) as (keyof typeof LIVES)[], cross(SAMPLES, [0.1, 0.3, 0.5, 0.7])).map(
      ([life, [fish, least]]) => [`${life}, ${fish} fish, from ${least}`, designOf(life, fish, least)],
    ),
  ),
  cases: CASES as Record<string, Design>,
  "no-year-effects": named(
    Object.entries(CASES).map(([name, design]) => [`${name}, no year effects`, { ...design, betaK: 0, betaW: 0 }]),
  ),
  error: named(
    cross(Object.entries(CASES), [0.0001, 0.001, 0.01, 0.1, 0.5]).map(([[name, design], sdIncrement]) => [
      `${name}, σ ${sdIncrement}`,
      { ...design, sdIncrement },
    ]),
  ),
  individuals: named(
    cross([0.01, 0.04, 0.07, 0.1], [0.01, 0.04, 0.07, 0.1]).map(([sdK, sdW]) => [
      `σK ${sdK}, σW ${sdW}`,
      { ...CASES.moderate, sdK, sdW },
    ]),
  ),
  effects: named(
    cross([...cross([-0.001, -0.01, -0.1], [0.001, 0.01, 0.1]), [0.13, -0.12]], SAMPLES).map(
      ([[betaK, betaW], fish]) => [
        `βK ${betaK}, βW ${betaW}, ${fish} fish`,
        designOf("medium", fish, 0.7, { betaK, betaW }),
      ],
    ),
  ),
} as const;
