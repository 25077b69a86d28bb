// What `family.json` holds. A number that does not exist is `null`.
import type { LogEstimate, Standing, Value } from "@wham-ts/assessment";
import type { Retrospective } from "@wham-ts/diagnostics";
import type { Fault } from "@wham-ts/formats";
import type { Kobe } from "@wham-ts/reference-points";
import type { Design, EnsembleSettings, Rule } from "./family.js";

type Named<T> = Record<string, T>;

/** One model's line in a family's table. */
export interface ModelRow {
  name: string;
  /** Within `models/`. A model that could not be fitted at all has none. */
  folder?: string;
  choices: Readonly<Named<string>>;
  converged: boolean;
  /** Why not. Such a model has none of the numbers below. */
  failure?: string;
  /** The neighbour from whose estimates it converged, after its own start had failed. */
  startedFrom?: string;
  /** Of the models that AIC can compare with it. */
  group: string;
  fixedEffects?: number;
  /** Only in the family's largest group, so that no two groups' can be read together. */
  aic: Value;
  /** Its excess over the least in its group. A model that is alone there has none. */
  deltaAic: Value;
  /** The same for each peel that all of its group have. */
  peels: { lastYear: number; deltaAic: Value }[];
  mohnsRho?: Omit<Retrospective["mohnsRho"], "numbersAtAge">;
  mase?: Value;
  /** How many of the refits behind ρ and MASE did not converge. */
  unconvergedRefits?: number;
  lastYear: number;
  /** In the last year. */
  ssb?: LogEstimate;
  /** Against its own SPR reference points. The F ratio is of full F; those of `regions`, where there are several, of Fbar. */
  status?: Standing & { regions?: Named<Standing> };
  /** Next year's under the family's rule, as it would be reported. */
  advisedCatch?: Value;
  /** Why it has no status or no advised catch. */
  reason?: string;
}

/** One of the quantities by which the choices are judged. */
export interface Measure {
  quantity: "ssb" | "ssbRatio" | "fbarRatio" | "fullFRatio" | "advisedCatch";
  /** Of an Fbar. */
  region?: string;
  /** Left out where each model has its own. */
  year?: number;
}

/** How far an option moves a measure, over the pairs of converged models that differ in nothing else. */
export interface Shift {
  pairs: number;
  /** The geometric mean of the pairs' ratios, and their extremes. */
  ratio: number;
  least: number;
  most: number;
  /** In a bridge: the value after the step, and its change as a share of the first value. These add up to the whole change. */
  value?: number;
  part?: number;
}

/** How far one option of a choice moves each measure, such as SSB or the advised catch. */
export interface Effect {
  choice: string;
  option: string;
  /** The option or the model that it is measured from. In a bridge that is the last step that converged. */
  against: string;
  /** What it changes, in words. */
  differences: string[];
  /** By measure. */
  shifts: (Shift | null)[];
}

/** The median of a mixture, and the ends of its central 95%. */
export interface Spread {
  value: Value;
  lower: Value;
  upper: Value;
}

/** One ratio of the last year. `chance` is that of being overfished for an SSB, and of overfishing for an F. */
export interface EnsembleRatio extends Spread {
  quantity: "ssbRatio" | "fbarRatio" | "fullFRatio";
  stock?: string;
  region?: string;
  chance: number;
}

/** The status of the stock, over all the models of an ensemble. */
export interface EnsembleStatus {
  /** With several regions, the sum of their Fs comes last. */
  ratios: EnsembleRatio[];
  /** Of SSB and full F. */
  kobe?: Kobe;
}

/** The chances of overfishing and of being overfished, each from 0 to 1. */
export interface Risks {
  overfishing: number;
  overfished: number;
}

/** What follows if one catch is taken, whichever model is true. */
export interface EnsembleOption {
  option: string;
  /** That of the catch and of F. The SSB is that of the year after. */
  year: number;
  /** As it would be reported: the median of the mixture of the catches that the rule gives in each model. */
  catch?: Spread;
  fullF?: Spread;
  /** Fbar, where there are several. */
  regions?: Named<Spread>;
  ssb?: Spread;
  /** With each model centred on its simulated median, where any is more than a fifth from its path. */
  medianSsb?: Value;
  spr?: Risks;
  msy?: Risks;
  /** By model, against its own SPR reference points. */
  models?: Named<Risks>;
  /** The models whose stock cannot give this catch. They count as overfishing, and with no SSB left. */
  cannotGive?: string[];
  /** Why it has no answer. */
  reason?: string;
}

/** A family's models combined by weight, so that the intervals include the differences between them. */
export interface Ensemble {
  weighting: EnsembleSettings["weighting"];
  /** By model. They add up to 1; or there are none, if every model is left out. */
  weights: Named<number>;
  leftOut: { name: string; reason: string }[];
  year: number;
  /** In the years that all its models have. */
  ssb: (Spread & { year: number })[];
  /** Against MSY too, if every model has those reference points. */
  status: { spr?: EnsembleStatus; msy?: EnsembleStatus };
  catchOptions: EnsembleOption[];
}

/** The comparison of a family's models, as plain JSON. */
export interface FamilyResult {
  format: 1;
  name: string;
  design: Design;
  advice: Rule;
  diagnostics: { retro?: number; hindcast?: number };
  /** The `reason` says why a group is not group A. */
  groups: { name: string; models: string[]; reason?: string }[];
  models: ModelRow[];
  measures: Measure[];
  effects: Effect[];
  /** Its first and last models that converged, with each measure's value in them. */
  bridge?: { from: string; to: string; first: Value[]; last: Value[] };
  ensemble?: Ensemble;
  /** Those of the input, and then those that only the fits gave. */
  warnings: Fault[];
}
