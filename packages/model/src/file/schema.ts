import * as z from "zod/mini";
import type { Forms } from "../forms.js";
import { adviceKeys } from "./advice-schemas.js";
import {
  amount,
  boundedKeys,
  deviations,
  flag,
  keys,
  named,
  number,
  numbers,
  parameter,
  parameterKeys,
  period,
  positive,
  range,
  rows,
  sampleSize,
  series,
  table,
  text,
  varying,
  varyingKeys,
  whole,
  wholes,
} from "./idiom-schemas.js";

const oneOf = (forms: object, ...more: string[]) => z.enum([...more, ...Object.keys(forms)]);

/** A key for each parameter of these forms. The type knows the built-in ones. */
function parametersOf<Name extends string, Schema>(
  forms: Readonly<Record<string, { parameters: object }>>,
  schema: Schema,
): Record<Name, Schema> {
  return Object.fromEntries(
    Object.values(forms).flatMap((form) => Object.keys(form.parameters).map((name) => [name, schema])),
  ) as Record<Name, Schema>;
}

export const asap3Files = z.union([text, z.array(text), named(text)]);
const fraction = number.check(z.gte(0), z.lte(1));
const time = z.union([fraction, z.array(fraction)]);
const early = number.check(z.gte(-1), z.lte(1));
const surveyTime = z.union([early, z.array(early)]);
const units = z.enum(["numbers", "biomass"]);

function stockSchema(forms: Forms) {
  const mortality = {
    ...varyingKeys,
    value: table,
    model: z.enum(["by-age", "weight"]),
    exponent: parameter,
    weight: table,
  };
  return keys({
    region: text,
    presence: named(wholes),
    spawningTime: time,
    maturity: z.union([table, keys({ model: z.enum(["length-logistic"]), midpoint: parameter, width: parameter })]),
    weight: z.union([
      table,
      keys({ ...varyingKeys, model: z.enum(["length-weight", "by-age"]), coefficient: varying, exponent: varying }),
    ]),
    growth: keys({
      ...parametersOf<"rate" | "asymptoticLength" | "shape", typeof varying>(forms.growth, varying),
      ...varyingKeys,
      model: oneOf(forms.growth, "by-age"),
      referenceLength: varying,
      referenceAge: positive,
      shrinking: flag,
      sd: parameter,
    }),
    initialNumbers: z.union([
      number,
      numbers,
      keys({
        ...parameterKeys,
        model: z.enum(["by-age", "equilibrium", "random"]),
        recruitment: parameter,
        fishingMortality: parameter,
        fullAge: whole,
        mean: parameter,
        deviations,
      }),
    ]),
    recruitment: z.union([
      number,
      numbers,
      keys({
        ...parametersOf<"mean" | "alpha" | "beta", typeof parameter>(forms.recruitment, parameter),
        ...varyingKeys,
        model: oneOf(forms.recruitment, "annual", "random-walk"),
        steepness: parameter,
        unfishedRecruitment: parameter,
        biologyYears: period,
        biasAdjustment: z.union([flag, z.array(fraction)]),
      }),
    ]),
    survival: keys({ deviations, coupled: flag, value: table, regions: named(keys({ deviations, value: table })) }),
    naturalMortality: z.union([table, keys({ ...mortality, regions: named(z.union([table, keys(mortality)])) })]),
    movement: keys({
      ...parametersOf<never, typeof varying>(forms.movement, varying),
      form: oneOf(forms.movement),
      timing: z.enum(["sequential", "simultaneous"]),
      seasons: wholes,
      moves: named(keys({ ...varyingKeys, from: text, to: text, seasons: wholes })),
      mustLeave: named(wholes),
    }),
  });
}

function sourceKeys(forms: Forms) {
  type Name = "concentration" | "sd" | "rho" | "zeroMidpoint" | "zeroSlope" | "zeroTrials" | "dispersion" | "power";
  const composition = {
    ...parametersOf<Name, typeof parameter>(forms.likelihoods, parameter),
    data: rows,
    likelihood: oneOf(forms.likelihoods),
  };
  return {
    region: text,
    selectivity: z.union([text, z.array(keys({ years: range, use: text }))]),
    weight: table,
    sdScale: parameter,
    ageComposition: keys({ ...composition, sampleSize, units, ages: wholes }),
    lengthComposition: keys({ ...composition, sampleSize }),
    ageAtLength: keys({ ...composition, ages: wholes }),
    ageingError: rows,
    observedWeight: keys({ data: table, cv: table }),
    sizeTime: time,
  };
}

/** The shape of a model file, with the keys of the forms in use. */
export function modelFileSchema(forms: Forms) {
  const source = sourceKeys(forms);
  return keys({
    format: z.literal(1),
    name: text,
    units: keys({ biomass: text, numbers: text, weight: text, length: text }),
    asap3: asap3Files,
    years: range,
    ages: z.union([whole, range]),
    seasons: z.array(positive),
    regions: z.array(text),
    lengths: keys({ from: amount, to: positive, by: positive }),
    fbarAges: wholes,
    acknowledge: z.array(text),
    biasCorrection: keys({ process: flag, observation: flag, referencePoints: flag }),
    covariates: named(
      keys({
        data: series,
        center: z.union([flag, number]),
        process: z.enum(["ar1", "random-walk", "known"]),
        mean: parameter,
        rho: parameter,
        initial: parameter,
        sd: parameter,
        observationSd: varying,
      }),
    ),
    stocks: named(stockSchema(forms)),
    extraMortality: named(varying),
    selectivity: named(z.union([number, numbers, keys({ ...boundedKeys, form: oneOf(forms.selectivity) })])),
    fleets: named(
      keys({
        ...source,
        catch: series,
        seasons: wholes,
        closed: z.array(range),
        fishingMortality: parameter,
        lastYearF: z.enum(["carried", "estimated"]),
        catchMultiplier: varying,
      }),
    ),
    indices: named(
      keys({
        ...source,
        data: series,
        units,
        time: surveyTime,
        ages: wholes,
        catchability: z.union([number, keys(boundedKeys)]),
      }),
    ),
    ...adviceKeys,
  });
}

/** A model as its user writes it, in YAML, JSON or TypeScript. */
export type ModelFile = z.infer<ReturnType<typeof modelFileSchema>>;

type Entry<Key extends keyof ModelFile> = NonNullable<ModelFile[Key]>[keyof NonNullable<ModelFile[Key]>];
export type WrittenStock = Entry<"stocks">;
export type WrittenFleet = Entry<"fleets">;
export type WrittenIndex = Entry<"indices">;
export type WrittenCovariate = Entry<"covariates">;
export type WrittenBlock = Entry<"selectivity">;
