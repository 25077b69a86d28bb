// Invented Stock Synthesis data files, which cross the format's sections and conventions at random.
import { diceOf } from "../../wham/tests/random-models/dice.js";

const count = (n, f) => Array.from({ length: n }, (_, k) => f(k));
const lines = (rows) => rows.map((row) => [row].flat(3).join(" "));
const list = (rows, width) => lines([...rows, [-9999, ...count(width - 1, () => 0)]]);

/** The text of a file. Whatever is left out of `parts` is empty. */
export function synthesisText(parts) {
  const { years = [2001, 2006], months = [12], sexes = 1, oldest = 5, areas = 1, fleets } = parts;
  const {
    catches = [],
    indices = [],
    discards = [],
    meanSizes = [],
    population = [2, 5, 5, 60],
    lengthBins = [],
    lengths = [],
  } = parts;
  const {
    ageBins = [],
    errors = [[-1, 0.001]],
    method = 1,
    ages = [],
    sizesAtAge = [],
    environment = [],
    sizes,
    tags,
  } = parts;
  const halves = sexes === 2 ? 2 : 1;
  const settings = fleets.map(({ unsexed = 0, likelihood = 0 }) => [0, 1e-4, unsexed, 0, likelihood, 0, 1]);
  const numbered = fleets.map((fleet, f) => ({ ...fleet, number: f + 1 }));
  const discarding = numbered.filter(({ discarded }) => discarded);
  const section = (rows, width, ...head) => (rows.length > 0 ? [1, ...head, ...list(rows, width)] : [0]);
  return lines([
    "#V3.30",
    [years, months.length, months, 2, parts.spawningMonth ?? 1, sexes, oldest, areas, fleets.length, "# dimensions"],
    ...fleets.map(({ type, timing = type === 3 ? 1 : -1, units = 1, name }) => [type, timing, 1, units, 0, name]),
    ...numbered.filter(({ type }) => type === 2).map(({ number }) => [number, 1, 1, years, 0]),
    ...list(catches, 5),
    ...numbered.map(({ number, index = [1, 0] }) => [number, index, 0]),
    ...list(indices, 5),
    discarding.length,
    ...(discarding.length > 0
      ? [...discarding.map(({ number, discarded }) => [number, discarded]), ...list(discards, 5)]
      : []),
    ...section(meanSizes, 7, 30),
    population,
    ...(lengthBins.length > 0
      ? [1, ...settings, lengthBins.length, lengthBins, ...list(lengths, 6 + halves * lengthBins.length)]
      : [0]),
    ageBins.length,
    ...(ageBins.length > 0
      ? [
          ageBins,
          errors.length,
          ...errors.flat().map((x) => count(oldest + 1, () => x)),
          ...settings,
          method,
          ...list(ages, 9 + halves * ageBins.length),
        ]
      : []),
    ...section(sizesAtAge, 7 + 2 * halves * ageBins.length),
    ...section(environment, 3),
    ...(sizes
      ? [
          1,
          sizes.bins.length,
          sizes.units,
          sizes.scale,
          1e-4,
          sizes.rows.length,
          sizes.bins,
          ...sizes.rows.map((row) => [1, row]),
        ]
      : [0]),
    ...(tags
      ? [1, tags.releases.length, tags.recaptures.length, tags.mixing, 6, ...tags.releases, ...tags.recaptures]
      : [0]),
    "0 0",
    999,
    "",
  ]).join("\n");
}

export function randomParts(seed) {
  const dice = diceOf(`synthesis ${seed}`);
  const [years, months, sexes] = [
    [2001, 2008],
    dice.pick([[12], [12], [3], [6, 6], [2, 4, 3, 3]]),
    dice.pick([1, -1, 2, 2]),
  ];
  const fleets = count(dice.whole(2, 5), (f) => ({
    name: dice.pick([`Fleet_${f}`, `Fleet_${f}`, "Same", `${f}`]),
    type: f === 0 ? 1 : dice.pick([1, 1, 2, 3, 3, 3, 4]),
    units: dice.pick([1, 1, 2]),
    timing: dice.pick([-1, 1, 0.5]),
    index: [dice.pick([0, 0, 1, 1, 1, 2, 30, 33, 34]), dice.pick([0, 0, -1, 30])],
    discarded: dice.maybe(0.4, [dice.whole(1, 3), dice.pick([-2, -1, 0, 30])]),
    unsexed: dice.pick([0, 2]),
    likelihood: dice.pick([0, 0, 1, 2]),
  }));
  const year = () => dice.pick([...count(20, (k) => 2001 + (k % 8)), 1999, 2010, -2004]);
  const records = (chance, most, rest, among = () => true) =>
    fleets.flatMap((fleet, f) => {
      const own = dice.pick([[7], [1], [4, 10], [1007], [1, 2.5, 7, -7, 12.9]]);
      return among(fleet) && dice.chance(chance)
        ? count(dice.whole(1, most), () => [year(), dice.pick(own), dice.chance(0.1) ? -f - 1 : f + 1, ...rest(fleet)])
        : [];
    });
  const amounts = (bins) => count(bins.length * (sexes === 2 ? 2 : 1), () => dice.pick([0, 1, 4, 9, 0.5]));
  const sample =
    (bins, between = () => []) =>
    () => [
      sexes === 2 ? dice.pick([0, 1, 2, 3, 3]) : dice.whole(0, 1),
      dice.pick([0, 0, 0, 1, 2]),
      ...between(),
      dice.pick([0, 20, 35, 50, 80]),
      ...amounts(bins),
    ];
  const lengthBins = dice.pick([[], [10, 20, 30, 40], [15, 20, 25, 35, 50], [12.5, 17, 31]]);
  const ageBins = dice.pick([[], [0, 1, 2, 3, 4, 5], [1, 2, 3], [1, 2, 4, 7]]);
  const range = () =>
    dice.pick([
      [-1, -1],
      [-1, -1],
      [1, -1],
      [0, 0],
      [1, 12],
      [4, 4],
      [5, 5],
      [6, 8],
      [7, 12],
    ]);
  const sizeBins = [-18, 24, 33];
  return {
    years,
    months,
    sexes,
    areas: dice.pick([1, 1, 2]),
    fleets,
    catches: fleets.flatMap(({ type }, f) =>
      f === 0 || dice.chance(type < 3 ? 0.8 : 0.1)
        ? [
            [-999, 1, f + 1, dice.pick([0, 0, 40]), 0.1],
            ...count(12, (k) => [
              k ? year() : 2005,
              dice.whole(0, f ? 1 : months.length),
              f + 1,
              k && dice.chance(0.1) ? 0 : dice.between(50, 90),
              dice.pick([0.01, 0.1, 0]),
            ]),
          ]
        : [],
    ),
    indices: records(0.7, 12, () => [dice.chance(0.05) ? 0 : dice.between(500, 900), 0.2]),
    discards: records(
      0.9,
      6,
      ({ discarded }) => [dice.between(0.05, discarded[0] === 2 ? 1.05 : 20), 0.2],
      ({ discarded }) => discarded,
    ),
    meanSizes: records(0.1, 3, () => [0, 2, 1.2, 0.2]),
    lengthBins,
    lengths: lengthBins.length > 0 ? records(0.6, 10, sample(lengthBins)) : [],
    ageBins,
    errors: [
      [-1, 0.001],
      dice.pick([
        [-1, 0.6],
        [-1, -1],
        [2.5, 0.001],
      ]),
    ],
    ages:
      ageBins.length > 0
        ? records(
            0.6,
            10,
            sample(ageBins, () => [dice.pick([1, 1, 1, 2]), ...range()]),
          )
        : [],
    sizesAtAge: ageBins.length > 0 ? records(0.1, 2, () => [0, 0, 1, 9, amounts(ageBins), amounts(ageBins)]) : [],
    environment: dice.maybe(0.3, () => count(6, (k) => [2000 + (k % 3), 1 + Math.floor(k / 3), dice.between(-1, 1)])),
    sizes: dice.maybe(0.25, () => ({
      units: dice.pick([1, 2, 2]),
      scale: dice.pick([1, 3, 3, 4]),
      bins: sizeBins,
      rows: records(0.5, 4, sample(sizeBins)),
    })),
    tags: dice.maybe(0.25, () => ({
      mixing: dice.whole(0, 2),
      releases: count(3, (k) => [
        k + 1,
        1,
        dice.pick([1999, 2002, 2003]),
        dice.whole(1, months.length),
        999,
        dice.whole(0, 2),
        dice.whole(1, 7),
        500,
      ]),
      recaptures: count(15, () => [
        dice.whole(1, 3),
        Math.abs(year()),
        dice.whole(1, months.length),
        dice.whole(1, 2),
        dice.whole(0, 9),
      ]),
    })),
  };
}
