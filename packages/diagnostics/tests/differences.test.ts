import { expect, test } from "vitest";
import { differences } from "../src/index.js";
import { heat, model } from "./tiny-model.js";

const fewer = { indices: { larvae: null } };

test.each([
  [{ name: "Other" }, []],
  [{ stocks: { cod: { naturalMortality: 0.3 } } }, ["Stock cod: changes natural mortality from 0.4 to 0.3."]],
  [
    { stocks: { cod: { recruitment: { deviations: { year: "ar1" } } } } },
    ["Stock cod: sets the deviations of recruitment, ar1 by year."],
  ],
  [
    {
      covariates: { heat },
      indices: { survey: { catchability: { effects: [{ covariate: "heat", lag: 0 }] } } },
    },
    ["Index survey: adds an effect of heat on catchability, with lag: 0.", "Adds the covariate heat."],
  ],
  [fewer, ["Leaves out the index larvae."]],
  [
    { indices: { survey: { data: { value: [45, null, 40, 30, 30] } } } },
    ["Index survey: the observations are left out for 2002, and have other values or errors in 2004–2005."],
  ],
  [{ selectivity: { all: [2, 0.5] } }, ["Selectivity block all: changes from [1.5, 0.5] to [2, 0.5]."]],
])("%j is told in words", (changes, sentences) => {
  expect(differences(model(), model(changes))).toEqual(sentences);
});

const cod = (keys) => ({ stocks: { cod: keys } });
const survey = (keys) => ({ indices: { survey: keys } });
const rows = (...firsts) => firsts.map((x) => [x, 0.6, 1]);
const ages = (likelihood) => survey({ ageComposition: { data: rows(1, 1, 1, 1, 1), sampleSize: 10, likelihood } });
const varying = (deviations) => cod({ survival: { deviations: { age: "iid", ...deviations } } });
const warmed = (effects) => ({ covariates: { heat }, ...cod({ recruitment: { effects } }) });
const lasting = (year) => ({
  years: [year[0], year.at(-1)],
  ...cod({ weight: rows(...year.map((each) => each / 1e4)) }),
  fleets: { trawl: { catch: { value: year } } },
  indices: { larvae: null, survey: { data: { value: year } } },
});
const ALL = [2001, 2002, 2003, 2004, 2005];

test.each([
  [{}, { fbarAges: [2, 3] }, ["Sets Fbar ages to [2, 3]."]],
  [cod({ spawningTime: 0.5 }), {}, ["Stock cod: leaves out spawning time, which was 0.5."]],
  [{}, { referencePoints: {} }, ["Sets reference points to the defaults."]],
  [
    {},
    { biasCorrection: { process: true, observation: false } },
    ["Sets bias correction to { process: true, observation: false }."],
  ],
  [{}, cod({ weight: rows(1, 1, 1, 1, 1) }), ["Stock cod: changes weight from [0.2, 0.6, 1] to a table."]],
  [
    cod({ weight: rows(1, 1, 1, 1, 1) }),
    cod({ weight: rows(1, 2, 1, 1, 1) }),
    ["Stock cod: the table of weight has other values."],
  ],
  [lasting(ALL), lasting(ALL.slice(0, 4)), ["Changes years from 2001–2005 to 2001–2004."]],
  [lasting(ALL.slice(1)), lasting(ALL), ["Changes years from 2002–2005 to 2001–2005."]],
  [
    {},
    varying({ year: "ar1", age: "iid", sd: 0.1 }),
    ["Stock cod: sets the deviations of survival, ar1 by year and iid by age, with sd: 0.1."],
  ],
  [varying({ year: "iid" }), {}, ["Stock cod: leaves out the deviations of survival, iid by year and iid by age."]],
  [
    varying({ year: "iid" }),
    varying({ year: "ar1" }),
    ["Stock cod: changes survival deviations by year from iid to ar1."],
  ],
  [
    warmed([{ covariate: "heat", lag: 0 }]),
    warmed([{ covariate: "heat" }]),
    [
      "Stock cod: leaves out the effect of heat on recruitment, with lag: 0.",
      "Stock cod: adds an effect of heat on recruitment.",
    ],
  ],
  [
    {},
    ages("dir-mult"),
    [
      "Index survey: sets age composition to { data: …, sampleSize: 10, likelihood: dir-mult }.",
      "Index survey: the age composition data are added for 2001–2005.",
    ],
  ],
  [
    {},
    { fleets: { trawl: { catch: { cv: [0.05, 0.1, 0.05, 0.05, 0.05] } } } },
    ["Fleet trawl: the catch data have other values or errors in 2002."],
  ],
  [
    { covariates: { heat } },
    { covariates: { heat: { ...heat, center: true } } },
    ["Covariate heat: sets center to true."],
  ],
  [
    { covariates: { heat } },
    { covariates: { heat: { data: { year: [1999, ...ALL], value: [2, ...heat.data.value], sd: 0.1 } } } },
    ["Covariate heat: the observations are added for 1999."],
  ],
])("a change is told once, and by what it belongs to (%#)", (before, after, sentences) => {
  expect(differences(model(before), model(after))).toEqual(sentences);
});

/** Only the settings differ, so these need not be models that can be fitted. */
const between = (before, after) =>
  differences(...[before, after].map((settings) => ({ ...model(), origin: { settings } })));
const inSouth = (keys) => cod({ naturalMortality: { regions: { south: keys } } });
const eleven = Array.from({ length: 11 }, (_, k) => k);

test.each([
  [
    inSouth({ value: 0.2 }),
    inSouth({ value: 0.3 }),
    ["Stock cod: changes natural mortality in south value from 0.2 to 0.3."],
  ],
  [cod({}), inSouth({ value: 0.3 }), ["Stock cod: sets natural mortality in south to { value: 0.3 }."]],
  [{ regions: ["a"] }, { regions: ["a", "b"] }, ["Changes regions from [a] to [a, b]."]],
  [cod({}), cod({ survival: {} }), ["Stock cod: sets survival to the defaults."]],
  [
    cod({}),
    cod({ survival: { coupled: true, deviations: {} } }),
    ["Stock cod: sets survival to { coupled: true, deviations: the defaults }."],
  ],
  [cod({}), cod({ survival: { deviations: { sd: 1 } } }), ["Stock cod: sets the deviations of survival, with sd: 1."]],
  [
    cod({ weight: eleven.slice(1) }),
    cod({ weight: eleven }),
    ["Stock cod: changes weight from [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] to a table."],
  ],
  [cod({ weight: [] }), cod({ weight: [[1], 2] }), ["Stock cod: changes weight from [] to [[1], 2]."]],
  [
    cod({ naturalMortality: { estimate: [[1, 2]] } }),
    cod({
      naturalMortality: {
        estimate: [
          [1, 2],
          [3, 4],
        ],
      },
    }),
    ["Stock cod: changes natural mortality estimate from [[1, 2]] to [[1, 2], [3, 4]]."],
  ],
  [{ catchOptions: {} }, {}, ["Leaves out catch options."]],
  [
    { referencePoints: { percentSpr: 40 } },
    { referencePoints: { percentSpr: 30 } },
    ["Changes reference points percent SPR from 40 to 30."],
  ],
  [cod({ name: "a" }), cod({ name: "b" }), ["Stock cod: changes name from a to b."]],
  [cod({ year: 1 }), cod({ year: 2 }), ["Stock cod: changes year from 1 to 2."]],
  [
    { selectivity: { a: [[1]] } },
    { selectivity: { a: [[2]] } },
    ["Selectivity block a: the table of values has other values."],
  ],
  [
    { selectivity: { a: {} } },
    { selectivity: { a: { effects: [{ covariate: "heat" }], deviations: { year: "iid" } } } },
    ["Selectivity block a: adds an effect of heat on it.", "Selectivity block a: sets the deviations, iid by year."],
  ],
  [
    { selectivity: {} },
    { selectivity: { effects: [1], deviations: {} } },
    ["Adds the selectivity block effects.", "Adds the selectivity block deviations."],
  ],
  [
    cod({ effects: [{ covariate: "a" }, { covariate: "b" }] }),
    cod({ effects: [{ covariate: "b" }] }),
    ["Stock cod: leaves out the effect of a on it."],
  ],
])("settings are told by where they are (%#)", (before, after, sentences) => {
  expect(between(before, after)).toEqual(sentences);
});

test("the first and the last year that both models have are compared", () => {
  expect(differences(model(), model(survey({ data: { value: [9, 44, 40, 37, 9] } })))).toEqual([
    expect.stringMatching(/other values or errors in 2001(, | and )2005\.$/),
  ]);
});
