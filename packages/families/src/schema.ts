import { keys } from "@wham-ts/model/documents";
import * as z from "zod/mini";
import { DESIGNS } from "./family.js";

const amount = z.number().check(z.gte(0));
const positive = z.number().check(z.gt(0));
const peels = z.int().check(z.gte(0), z.lte(1000));
const weighting = z.enum(["equal", "aic"]);

/** The keys of a family file. Those within `choices` are checked when each model is loaded. */
export const familySchema: z.ZodMiniType = keys({
  format: z.literal(1),
  name: z.string(),
  model: z.string(),
  design: z.enum(DESIGNS),
  choices: z.unknown(),
  diagnostics: keys({ retro: peels, hindcast: peels }),
  advice: keys({ f: amount, fbar: amount, spr: positive, msy: positive }),
  ensemble: z.union([
    weighting,
    keys({
      weights: z.union([weighting, z.record(z.string(), z.union([amount, z.record(z.string(), amount)]))]),
      without: z.array(z.string()),
      catchOptions: keys({
        f: z.array(amount),
        catch: z.array(amount),
        fbar: z.array(amount),
        spr: z.array(positive),
        msy: z.array(positive),
      }),
    }),
  ]),
  acknowledge: z.array(z.string()),
});
