// What `family.json` holds. A number that does not exist is `null`.
import type { LogEstimate, Standing, Value } from "@wham-ts/assessment";
import type { Retrospective } from "@wham-ts/diagnostics";
import type { Fault } from "@wham-ts/formats";
import type { Kobe } from "@wham-ts/reference-points";
import type { Design, EnsembleSettings, Rule } from "./family.js";

type Named<T> = Record<string, T>;

/** One model's line in a family's table. */
export interface ModelRow {
  /** The member's name, such as `ar1-low`. */
  name: string;
  /** Within `models/`. A model that could not be fitted at all has none. */
  folder?: string;
  /** By choice, the name of its option. */
  choices: Readonly<Named<string>>;
  /** Whether its fit passed the tests of the gradient and of the Hessian. */
  converged: boolean;
  /** Why it did not converge, or could not be fitted. Such a model has no estimates below. */
  failure?: string;
  /** The neighbour from whose estimates it converged, after its own start had failed. */
  startedFrom?: string;
  /** The letter of its group: the models that AIC can compare with it. */
  group: string;
  /** How many fixed effects it estimates. */
  fixedEffects?: number;
  /** Given only in the group with the most converged models, so that the AICs of two groups never stand in one column. */
  aic: Value;
  /** Its AIC less the lowest in its group. It is `null` for a model that is alone in one of several groups. */
  deltaAic: Value;
  /** Its ΔAIC in each retrospective peel that all the converged models of its group have. */
  peels: { lastYear: number; deltaAic: Value }[];
  /** Mohn's ρ of SSB, Fbar and recruitment. Absent unless the family asks for `diagnostics.retro`. */
  mohnsRho?: Omit<Retrospective["mohnsRho"], "numbersAtAge">;
  /** The mean absolute scaled error of its hindcasts, over all indices. Absent unless the family asks for `diagnostics.hindcast`. */
  mase?: Value;
  /** How many of the refits behind ρ and MASE did not converge. */
  unconvergedRefits?: number;
  /** The model's last year, which `ssb` and `status` are of. */
  lastYear: number;
  /** The SSB of all its stocks in that year, in the units of the catch. */
  ssb?: LogEstimate;
  /** Against its own SPR reference points. The F ratio is of full F; those of `regions`, where there are several, of Fbar. */
  status?: Standing & { regions?: Named<Standing> };
  /** The catch of its advice year under the family's rule, as it would be reported. With discards it is the landings. */
  advisedCatch?: Value;
  /** Why it has no status or no advised catch. */
  reason?: string;
}

/** One of the quantities by which the choices are judged. */
export interface Measure {
  /** SSB; SSB, a region's Fbar or full F over its SPR reference point; or the catch under the family's rule. */
  quantity: "ssb" | "ssbRatio" | "fbarRatio" | "fullFRatio" | "advisedCatch";
  /** The region of an `fbarRatio`. */
  region?: string;
  /** The year that it is of. Absent where the models differ in their last years, or in their years of advice. */
  year?: number;
}

/** How far an option moves a measure, over the pairs of converged models that differ in nothing else. */
export interface Shift {
  /** How many pairs have the measure in both their models. */
  pairs: number;
  /** The geometric mean, over the pairs, of the measure with the option ÷ the measure without it. */
  ratio: number;
  /** The lowest of the pairs' ratios. */
  least: number;
  /** The highest of the pairs' ratios. */
  most: number;
  /** Only in a bridge: the measure after this step. */
  value?: number;
  /** Only in a bridge: this step's change ÷ the first converged model's value. The parts add up to the whole change. */
  part?: number;
}

/** How far one option of a choice moves each measure, such as SSB or the advised catch. */
export interface Effect {
  /** The name of the choice, as in the family file. */
  choice: string;
  /** The name of the option, which in a bridge is a step. */
  option: string;
  /** The option or the model that it is measured from. In a bridge that is the last step that converged. */
  against: string;
  /** What it changes, in words. */
  differences: string[];
  /** In the order of the result's `measures`. One is `null` if no pair of converged models has that measure. */
  shifts: (Shift | null)[];
}

/** The median of a mixture, and the ends of its central 95%. */
export interface Spread {
  /** The median. Each of the three is `null` if it is infinite, or if a model lacks the estimate. */
  value: Value;
  /** The 2.5% quantile. */
  lower: Value;
  /** The 97.5% quantile. */
  upper: Value;
}

/** One quantity of the last year over each model's own reference point, mixed over the models. */
export interface EnsembleRatio extends Spread {
  /** Whether it is SSB, a region's Fbar, or full F. */
  quantity: "ssbRatio" | "fbarRatio" | "fullFRatio";
  /** The stock of an `ssbRatio`, where there are several. Absent for all the stocks together. */
  stock?: string;
  /** The region of an `fbarRatio`. */
  region?: string;
  /** From 0 to 1: of being overfished for an SSB, and of overfishing for an F. */
  chance: number;
}

/** The status of the stock, over all the models of an ensemble. */
export interface EnsembleStatus {
  /** The total SSB; each stock's SSB and each region's Fbar, where there are several; and last full F, summed over regions. */
  ratios: EnsembleRatio[];
  /** The chance of each quarter of the Kobe plot, by total SSB and full F. */
  kobe?: Kobe;
}

/** The chances of overfishing and of being overfished, each from 0 to 1. */
export interface Risks {
  /** Of a full F above the reference point's in the year of the catch. */
  overfishing: number;
  /** Of an SSB below `overfishedBelow` times the reference point's, in the year after the catch. */
  overfished: number;
}

/** What follows if one catch is taken, whichever model is true. */
export interface EnsembleOption {
  /** The kind of its rule and its value, such as `spr 0.75` or `catch 15000`. */
  option: string;
  /** The year of the catch and of F. The SSB is that of the year after. */
  year: number;
  /** The catch that the rule gives, mixed over the models, on the ensemble's `basis`. Every model then takes its median. */
  catch?: Spread;
  /** The full F that takes that catch, summed over any regions. */
  fullF?: Spread;
  /** By region, the Fbar that takes it. Absent with one region, or if the models' Fbar ages differ. */
  regions?: Named<Spread>;
  /** The SSB of all the stocks in the year after the catch. */
  ssb?: Spread;
  /** The median SSB if each model is centred on its simulated median. Absent unless one of those is over 20% from its projection. */
  medianSsb?: Value;
  /** The weighted risks, against each model's own SPR reference points. */
  spr?: Risks;
  /** The same against MSY, if every model has those reference points. */
  msy?: Risks;
  /** By model, its own risks against its SPR reference points. */
  models?: Named<Risks>;
  /** The models whose stock cannot give this catch. They count as overfishing, and with no SSB left. */
  cannotGive?: string[];
  /** Why it has no answer. */
  reason?: string;
}

/** A family's models combined by weight, so that the intervals include the differences between them. */
export interface Ensemble {
  /** Whether the weights are equal, by AIC, or given in the family file. */
  weighting: EnsembleSettings["weighting"];
  /** By model. They add up to 1; or there are none, if every model is left out. */
  weights: Named<number>;
  /** The models that take no part. Each `reason` is a clause, such as "it did not converge". */
  leftOut: { name: string; reason: string }[];
  /** The last year of its models, which `status` is of. */
  year: number;
  /** The SSB of all the stocks, in each year that all its models have. */
  ssb: (Spread & { year: number })[];
  /** Against the SPR reference points; and against MSY too, if every model has those. */
  status: { spr?: EnsembleStatus; msy?: EnsembleStatus };
  /** What the catches of `catchOptions` are, if not the landings: the dead catch, or the landings and all the discards. */
  basis?: "dead" | "total";
  /** One for each rule of the ensemble. Empty if every model is left out. */
  catchOptions: EnsembleOption[];
}

/** The comparison of a family's models, as plain JSON. */
export interface FamilyResult {
  /** The version of this layout. */
  format: 1;
  /** The family's title. */
  name: string;
  /** Which combinations of the options were fitted. */
  design: Design;
  /** The rule of each model's `advisedCatch`. */
  advice: Rule;
  /** How many retrospective peels, and how many hindcasts, were asked for. */
  diagnostics: { retro?: number; hindcast?: number };
  /** The groups of models that AIC can compare, named A, B and so on. A `reason` says how a group differs from group A. */
  groups: { name: string; models: string[]; reason?: string }[];
  /** A row for each member, in the family's order. */
  models: ModelRow[];
  /** The quantities that each effect is measured on. */
  measures: Measure[];
  /** One for each option but the first of its choice, in a crossed design; otherwise one for each option that has changes. */
  effects: Effect[];
  /** Only in a bridge: its first and last models that converged, with their values in the order of `measures`. */
  bridge?: { from: string; to: string; first: Value[]; last: Value[] };
  /** Absent unless the family file asks for one. */
  ensemble?: Ensemble;
  /** Those of the input, and then those that only the fits gave. */
  warnings: Fault[];
}
