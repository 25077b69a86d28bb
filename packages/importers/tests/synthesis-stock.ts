// A stock with two sexes, worked forward in Stock Synthesis's conventions without any of the model's own code.
import { synthesisText } from "./synthesis-files.js";

const count = (n, f) => Array.from({ length: n }, (_, k) => f(k));
const sum = (list) => list.flat(3).reduce((a, b) => a + b, 0);
const logistic = (x, midpoint, width) => 1 / (1 + Math.exp((midpoint - x) / width));

const DATA_BINS = [20, 24, 28, 32, 36, 40, 44, 48, 56];
/** In centimetres. */
const LENGTHS = count(90, (l) => l + 0.5);
const SEXES = [
  { mortality: 0.3, longest: 60 },
  { mortality: 0.4, longest: 48 },
];

export const biologyOf = (oldest) => ({
  maturity: JSON.stringify(count(oldest + 1, (age) => (age < 2 ? 0 : age < 3 ? 0.5 : 1))),
  naturalMortality: "0.3\n    male: { naturalMortality: 0.4, growth: { asymptoticLength: 48 } }",
  growth: "{ model: von-bertalanffy, rate: 0.5, asymptoticLength: 60, referenceLength: 20, sd: [3, 3] }",
});

/** By sex and age, the shares of fish at each length. */
const keysAt = (ages, time) =>
  SEXES.map(({ longest }) =>
    ages.map((age) => {
      const mean =
        age + time < 1 ? 4 + 16 * (age + time) : longest - (longest - 20) * Math.exp(-0.5 * (age + time - 1));
      const density = LENGTHS.map((length) => Math.exp(-(((length - mean) / 3) ** 2) / 2));
      return density.map((each) => each / sum(density));
    }),
  );

/** A trawl that discards, anglers whose catch is counted, and a survey in October. Its data have no errors. */
export function simulatedStock({ years = 16, oldest = 9, effort = (y) => 0.1 + 0.02 * y } = {}) {
  const ages = count(oldest + 1, (age) => age);
  const [middle, autumn, january] = [0.5, 0.75, 0].map((time) => keysAt(ages, time));
  const mean = (key, f) => key.map((rows) => rows.map((row) => sum(row.map((share, l) => share * f(LENGTHS[l])))));
  const weightOf = (key) => mean(key, (length) => 1e-5 * length ** 3);
  const [trawl, kept, hooks, survey] = [
    [30, 3],
    [33, 2],
    [40, 3],
    [24, 3],
  ].map((curve) => (length) => logistic(length, ...curve));
  const [landed, discarded] = [(x) => trawl(x) * 0.9 * kept(x), (x) => trawl(x) * (1 - 0.9 * kept(x))];
  const [atAge, spawning, surveyed] = [[trawl, hooks].map((f) => mean(middle, f)), weightOf(january), weightOf(autumn)];
  const parts = { catches: [], indices: [], discards: [], lengths: [], ages: [] };
  const ssb = [];
  let numbers = SEXES.map(({ mortality }) =>
    ages.map((age) => (5000 * Math.exp(-mortality * age)) / (age === oldest ? 1 - Math.exp(-mortality) : 1)),
  );
  for (let y = 0; y < years; y++) {
    const [year, f] = [2001 + y, [effort(y), effort(y) / 2]];
    const each = (g) => SEXES.map((_, s) => ages.map((a) => g(s, a)));
    const z = each((s, a) => SEXES[s].mortality + f[0] * atAge[0][s][a] + f[1] * atAge[1][s][a]);
    const exposed = each((s, a) => (numbers[s][a] * (1 - Math.exp(-z[s][a]))) / z[s][a]);
    const alive = each((s, a) => numbers[s][a] * Math.exp(-0.75 * z[s][a]));
    const taken = (fish, key, curve) =>
      each((s, a) => LENGTHS.map((length, l) => fish[s][a] * key[s][a][l] * curve(length)));
    const weighed = (fish, weight) => sum(each((s, a) => sum(fish[s][a]) * weight[s][a]));
    const byOwnLengths = (fish) => sum(each((s, a) => fish[s][a].map((n, l) => n * 1e-5 * LENGTHS[l] ** 3)));
    const within = (row, from, to) => sum(row.filter((_, l) => LENGTHS[l] > from && LENGTHS[l] < to));
    const byLength = (fish) =>
      fish.map((rows) =>
        DATA_BINS.map((edge, k) => sum(rows.map((row) => within(row, k ? edge : 0, DATA_BINS[k + 1] ?? 99)))),
      );
    const byAge = (fish, from = 0, to = 99) =>
      fish.map((rows) =>
        [1, 2, 3, 4, 5, 6].map((bin) =>
          sum(rows.filter((_, a) => Math.max(1, Math.min(6, a)) === bin).map((row) => within(row, from, to))),
        ),
      );
    const unsexed = ([females, males]) => [females.map((x, k) => x + males[k]), males.map(() => 0)];
    const [landings, discards, angled] = [landed, discarded, hooks].map((curve) => taken(exposed, middle, curve));
    const seen = taken(alive, autumn, survey);
    parts.catches.push([year, 1, 1, f[0] * byOwnLengths(landings), 0.01], [year, 1, 2, f[1] * sum(angled), 0.01]);
    parts.discards.push([year, 7, 1, 1 / (1 + byOwnLengths(landings) / byOwnLengths(discards)), 0.05]);
    parts.indices.push([year, 10, 3, 0.4 * weighed(seen, surveyed), 0.05]);
    parts.lengths.push(
      [year, 1, 1, 3, 2, 300, byLength(landings)],
      [year, 1, 1, 0, 1, 300, unsexed(byLength(discards))],
      [year, 1, 2, 0, 0, 300, unsexed(byLength(angled))],
      [year, 10, 3, 3, 0, 300, byLength(seen)],
    );
    parts.ages.push([year, 10, 3, 3, 0, 1, -1, -1, 300, byAge(seen)]);
    if (y % 4 === 0) parts.ages.push([year, 10, 3, 1, 0, 1, 32, 43, 50, byAge(seen, 32, 44)]);
    ssb.push(sum(ages.map((a) => numbers[0][a] * spawning[0][a] * (a < 2 ? 0 : a < 3 ? 0.5 : 1))));
    const survivors = each((s, a) => numbers[s][a] * Math.exp(-z[s][a]));
    numbers = each((s, a) =>
      a === 0 ? 5000 * Math.exp(0.5 * Math.sin(2.4 * y)) : survivors[s][a - 1] + (a === oldest ? survivors[s][a] : 0),
    );
  }
  const text = synthesisText({
    ...parts,
    years: [2001, 2000 + years],
    sexes: 2,
    oldest,
    fleets: [
      { type: 1, name: "Trawl", discarded: [2, -2] },
      { type: 1, name: "Anglers", units: 2 },
      { type: 3, name: "Survey" },
    ],
    population: [2, 1, 4, 76],
    lengthBins: DATA_BINS,
    ageBins: [1, 2, 3, 4, 5, 6],
    method: 3,
  });
  return { text, ssb };
}
