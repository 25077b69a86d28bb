import * as z from "zod/mini";
import { AVERAGED } from "../model/advice.js";
import {
  amount,
  keys,
  named,
  number,
  numbers,
  period,
  positive,
  range,
  table,
  whole,
  wholes,
} from "./idiom-schemas.js";

function averageYears<Name extends string>(more: readonly Name[]) {
  const each = Object.fromEntries(["default", ...AVERAGED, ...more].map((name) => [name, period]));
  const byInput = each as Record<"default" | (typeof AVERAGED)[number] | Name, typeof period>;
  return z.union([range, keys({ ...byInput, years: wholes })]);
}

export const referencePoints = keys({
  percentSpr: number.check(z.gt(0), z.lt(100)),
  averageYears: averageYears(["stockRecruit"]),
  recruitment: keys({
    use: z.enum(["estimated", "predicted", "expected"]),
    years: z.union([period, z.enum(["annual"])]),
  }),
  stockWeights: named(amount),
  covariates: named(z.union([number, z.enum(["expected"])])),
});

const byFleet = z.union([amount, named(amount)]);
const rule = z.union([
  z.enum(["last", "average", "spr", "msy"]),
  keys({ spr: positive, msy: positive, f: byFleet, catch: byFleet, shares: named(amount) }),
]);
const goesOn = z.enum(["average", "continue"]);

const assumptions = {
  averageYears: averageYears(["recruitment", "survival", "covariates", "growth"]),
  recruitment: z.enum(["continue", "average", "none", "reference"]),
  survival: z.enum(["continue", "average", "none"]),
  naturalMortality: goesOn,
  movement: goesOn,
  extraMortality: goesOn,
  growth: goesOn,
  covariates: named(z.union([z.enum(["continue", "last", "average"]), numbers])),
  stocks: named(keys({ maturity: table, weight: table })),
  fleets: named(keys({ weight: table })),
};

export const scenario = keys({
  years: whole.check(z.gte(1), z.lte(500)),
  fishing: z.union([rule, z.array(rule)]),
  ...assumptions,
});
export const catchOptions = keys({
  f: z.array(amount),
  catch: z.array(amount),
  spr: z.array(positive),
  msy: z.array(positive),
  ...assumptions,
});
export const adviceKeys = { referencePoints, projections: named(scenario), catchOptions };

export type WrittenScenario = z.infer<typeof scenario>;
export type WrittenRule = z.infer<typeof rule>;
/** The keys of a model file that ask for advice. */
export type AdviceFile = z.infer<ReturnType<typeof keys<typeof adviceKeys>>>;
