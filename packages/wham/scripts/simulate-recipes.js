// Draws the data of the manual's recipes: `node packages/wham/scripts/simulate-recipes.js`. The truths that they quote are these.
import { writeFileSync } from "node:fs";
import { Random } from "@wham-ts/laplace";
import { resolveModel } from "@wham-ts/model";
import { simulate } from "@wham-ts/simulation";

const FOLDER = new URL("../examples/plaice/", import.meta.url);
const YEARS = Array.from({ length: 30 }, (_, k) => 1995 + k);
const AGES = [1, 2, 3, 4, 5, 6];
const random = new Random("plaice");

const sampled = (sampleSize, more) => ({ data: YEARS.map(() => AGES.map(() => 1)), sampleSize, ...more });
const series = (cv) => ({ year: YEARS, value: 1, cv });
const covariate = (value) => ({ data: { year: [1994, ...YEARS], value: [value[0], ...value] }, process: "known" });
const survey = (catchability) => ({
  data: series(0.15),
  time: 0.5,
  selectivity: "survey",
  catchability,
  ageComposition: sampled(150),
});

/** The steady stock, with these keys of its stock, its fleet and its whole file replaced. */
const truth = ({ stock, fleet, ...rest } = {}) => ({
  format: 1,
  years: [1995, 2024],
  ages: 6,
  stocks: {
    plaice: {
      maturity: [0, 0.3, 0.8, 1, 1, 1],
      weight: [0.1, 0.25, 0.45, 0.65, 0.85, 1.1],
      naturalMortality: 0.2,
      initialNumbers: { value: [20000, 16000, 12000, 8000, 5000, 9000] },
      recruitment: { model: "mean", mean: { value: 20000 }, deviations: { sd: { value: 0.4 } } },
      ...stock,
    },
  },
  selectivity: { trawl: { value: [2.2, 0.5] }, survey: { value: [1.5, 0.5] } },
  fleets: {
    trawl: {
      catch: series(0.05),
      selectivity: "trawl",
      ageComposition: sampled(150),
      fishingMortality: { value: YEARS.map((_, k) => 0.15 + 0.6 * Math.sin((Math.PI * k) / 42) ** 2) },
      ...fleet,
    },
  },
  indices: { survey: survey({ value: 0.3 }) },
  ...rest,
});

const temperature = YEARS.map((_, k) => (k - 15) / 20 + 0.5 * random.normal());
const seals = YEARS.map((_, k) => 1 / (1 + Math.exp((21 - k) / 3)));
const creep = YEARS.map((_, k) => Math.max(0, (k - 10) / 19));

const TRUTHS = {
  plain: truth({ fleet: { ageComposition: sampled(1000, { likelihood: "dir-mult", concentration: { value: 40 } }) } }),
  survival: truth({
    stock: {
      survival: {
        deviations: {
          year: "ar1",
          age: "ar1",
          sd: { value: 0.12 },
          rho: { year: { value: 0.7 }, age: { value: 0.6 } },
        },
      },
    },
  }),
  recruitment: truth({
    covariates: { temperature: covariate(temperature) },
    stock: {
      recruitment: {
        model: "beverton-holt",
        alpha: { value: 6 },
        beta: { value: 0.00025 },
        deviations: { sd: { value: 0.2 } },
        effects: [{ covariate: "temperature", lag: 1, how: "limiting", value: 0.7 }],
      },
    },
  }),
  selectivity: truth({
    selectivity: { small: { value: [2.2, 0.5] }, large: { value: [3.4, 0.5] }, survey: { value: [1.5, 0.5] } },
    fleet: {
      selectivity: [
        { years: [1995, 2009], use: "small" },
        { years: [2010, 2024], use: "large" },
      ],
    },
  }),
  catchability: truth({
    covariates: { creep: covariate(creep) },
    indices: {
      survey: survey({ value: 0.3 }),
      cpue: {
        data: series(0.1),
        time: 0.5,
        selectivity: "trawl",
        catchability: { value: 0.1, effects: [{ covariate: "creep", value: Math.log(2.5) }] },
      },
    },
  }),
  mortality: truth({
    covariates: { seals: covariate(seals) },
    stock: { naturalMortality: { value: 0.2, estimate: false, effects: [{ covariate: "seals", value: Math.log(4) }] } },
  }),
};

const save = (name, rows) => writeFileSync(new URL(`${name}.csv`, FOLDER), `${rows.join("\n")}\n`);
const short = (x, digits) => Number(x.toPrecision(digits));
const saveCovariate = (name, values, sd) =>
  save(name, ["year,value,sd", ...values.map((value, k) => [YEARS[k], (value + sd * random.normal()).toFixed(2), sd])]);

for (const [story, file] of Object.entries(TRUTHS)) {
  const { model } = simulate({ model: resolveModel(file) }, { seed: 1 });
  for (const { name, totals, ageComposition } of [...model.fleets, ...model.indices]) {
    const stem = `${story === "plain" ? "" : `${story}-`}${name === "trawl" ? "catch" : name}`;
    const { cv } = file.fleets[name]?.catch ?? file.indices[name].data;
    save(stem, ["year,value,cv", ...totals.map(({ year, value }) => [year, short(value, 4), cv])]);
    const rows = ageComposition?.observations.map(({ year, n, amounts }) => [
      year,
      n,
      ...amounts.map((p) => Math.round(n * p)),
    ]);
    if (rows) save(`${stem}-ages`, [["year", "n", ...AGES], ...rows]);
  }
}
saveCovariate("temperature", temperature, 0.1);
saveCovariate("seals", seals, 0.03);
