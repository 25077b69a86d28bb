// The shapes that recur in a model file. Every key is optional here, since an ASAP3 file may supply it; what is
// required, and which keys go with which option, is settled when the file is resolved.
import * as z from "zod/mini";

type Shape = Record<string, z.ZodMiniType>;
type Keys<S extends Shape> = z.ZodMiniObject<{ [Key in keyof S]: z.ZodMiniOptional<S[Key]> }, z.core.$strict>;

/** A map of these keys and no others. For an unknown key, the message lists the real ones. */
export function keys<S extends Shape>(shape: S): Keys<S> {
  const optional = Object.fromEntries(Object.entries(shape).map(([key, schema]) => [key, z.optional(schema)]));
  const error = ({ code }: { code?: string }): string | undefined =>
    code === "unrecognized_keys" ? Object.keys(shape).join(" ") : undefined;
  return z.strictObject(optional, { error }) as unknown as Keys<S>;
}

export const number = z.number();
export const whole = z.int();
export const text = z.string();
export const flag = z.boolean();
export const positive = z.number().check(z.gt(0));
export const amount = z.number().check(z.gte(0));
export const numbers = z.array(number);
export const wholes = z.array(whole);
const oneOrMore = z.union([number, numbers]);
export const range = z.tuple([whole, whole]);
/** Years to average over: a range, or a list that may have gaps. */
export const period = z.union([range, keys({ years: wholes })]);
export const named = <T extends z.ZodMiniType>(schema: T) => z.record(text, schema);

const gappy = z.array(z.nullable(number));
const gappyRows = z.array(gappy);
const seriesColumn = z.union([number, gappy]);
export const table = z.union([text, number, gappy, gappyRows]);
export const rows = z.union([text, gappyRows]);
export const series = z.union([
  text,
  keys({ year: z.union([whole, wholes]), value: seriesColumn, cv: seriesColumn, sd: seriesColumn }),
]);
export const sampleSize = seriesColumn;

const member = z.union([whole, text]);
const selection = z.array(z.union([whole, text, z.array(member)]));

export const parameterKeys = {
  value: oneOrMore,
  estimate: z.union([flag, selection]),
  shared: z.union([text, named(z.array(member))]),
  prior: keys({ sd: positive, treatment: z.enum(["integrated", "penalized"]) }),
};
export const parameter = z.union([number, numbers, keys(parameterKeys)]);

const axis = z.enum(["iid", "ar1"]);
export const deviations = keys({
  year: z.enum(["iid", "ar1", "random-walk"]),
  age: axis,
  parameter: axis,
  cohort: axis,
  sd: parameter,
  rho: keys({ year: parameter, age: parameter, parameter, cohort: parameter }),
  only: selection,
  treatment: z.enum(["integrated", "penalized", "free"]),
  blocks: z.array(keys({ years: range, only: z.array(member), each: flag, value: oneOrMore, estimate: flag })),
  shared: text,
  value: z.union([text, number, numbers, z.array(numbers), named(oneOrMore)]),
  estimate: flag,
  distribution: z.enum(["normal", "student-t"]),
  degreesOfFreedom: parameter,
});

export const effects = z.array(
  keys({
    ...parameterKeys,
    covariate: text,
    lag: whole.check(z.gte(0), z.lte(200)),
    degree: whole.check(z.gte(1), z.lte(10)),
    how: text,
    ages: wholes,
    parameters: z.array(text),
    name: text,
  }),
);

export const varyingKeys = { ...parameterKeys, deviations, effects };
export const varying = z.union([number, numbers, keys(varyingKeys)]);
export const boundedKeys = { ...varyingKeys, lower: oneOrMore, upper: oneOrMore };

export type WrittenParameter = z.infer<typeof parameter>;
export type WrittenVarying = z.infer<z.ZodMiniUnion<[typeof varying, Keys<typeof boundedKeys>]>>;
export type ParameterMap = z.infer<Keys<typeof boundedKeys>>;
export type WrittenDeviations = z.infer<typeof deviations>;
export type WrittenEffects = z.infer<typeof effects>;
export type WrittenTable = z.infer<typeof table>;
export type WrittenRows = z.infer<typeof rows>;
export type WrittenSeries = z.infer<typeof series>;
export type Selection = z.infer<typeof selection>;
export type WrittenPeriod = z.infer<typeof period>;
