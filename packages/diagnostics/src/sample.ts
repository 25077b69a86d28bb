import { Assessment, type StoredAssessment, type Value } from "@wham-ts/assessment";
import { equilibriaOf } from "@wham-ts/assessment/advice";
import { modelFunction, type Population } from "@wham-ts/assessment/population";
import { currentValue, type Real } from "@wham-ts/autodiff";
import { InputError } from "@wham-ts/formats";
import { evaluate, mixing, quantile, Random, sampleChain, toNatural } from "@wham-ts/laplace";
import type { PluginOptions } from "@wham-ts/model";
import { membersOf, total } from "@wham-ts/model/lists";
import { fullF, OVERFISHED_BELOW } from "@wham-ts/reference-points";
import { type RunOptions, runAll, type Task } from "@wham-ts/runner";
import { trendsOf } from "./summary.js";

/** The median and the 95% interval of a quantity's draws, and how well the chains agree on it. */
export interface Posterior {
  /** The median of the draws. */
  median: Value;
  /** Their 2.5% quantile. */
  lower: Value;
  /** Their 97.5% quantile. */
  upper: Value;
  /** R-hat, on the ranks of the draws. Above 1.05 the chains disagree. */
  rHat: Value;
  /** How many independent draws they are worth. */
  effectiveSize: Value;
}

/** A summary of draws from the posterior, with the checks that say whether to trust them. */
export interface Samples {
  /** The seed of the random numbers. The same seed gives the same result. */
  seed: number;
  /** How many chains were run. */
  chains: number;
  /** How many iterations each spent on tuning. */
  warmup: number;
  /** How many draws each kept. */
  draws: number;
  /** A paragraph that says which priors were used. */
  priors: string;
  /** How many transitions diverged. Any at all mean that part of the posterior was not explored. */
  divergences: number;
  /** How many transitions were cut off at the greatest length. That costs efficiency, and biases nothing. */
  truncations: number;
  /** The greatest R-hat of any quantity. */
  rHat: number;
  /** The least effective sample size of any quantity. */
  effectiveSize: number;
  /** Why the draws should not be trusted, if there is a reason. */
  doubts: string[];
  /** The SSB of all the stocks together, by year. */
  ssb: Posterior[];
  /** Fbar, by year. */
  fbar: Posterior[];
  /** The recruitment of all the stocks together, by year. */
  recruitment: Posterior[];
  /** The last year against the SPR reference points, if the model asks for those. */
  status?: { ssbRatio: Posterior; fRatio: Posterior; overfished: number; overfishing: number };
  /** Each fixed effect, on the natural scale. */
  parameters: Record<string, Posterior>;
}

/** The number and length of the chains that `sample` runs. */
export interface SampleOptions extends RunOptions {
  /** The seed of the chains. By default 1. */
  readonly seed?: number;
  /** How many chains are run. By default 4. */
  readonly chains?: number;
  /** How many iterations each chain spends on tuning before its draws are kept. By default 300. */
  readonly warmup?: number;
  /** How many draws each chain keeps. By default 500. */
  readonly draws?: number;
  /** The rate of acceptance that the step size is tuned to. By default 0.8; raise it against divergences. */
  readonly acceptance?: number;
}

/** By draw, and then by year or parameter. */
type Draws = Record<"ssb" | "fbar" | "recruitment" | "status" | "parameters", Value[][]>;
type Settings = Required<Pick<SampleOptions, "seed" | "warmup" | "draws" | "acceptance">>;

const PRIORS =
  "Flat on each fixed effect's link scale: on the logs of rates, numbers and sds, and on the logits of bounded parameters and correlations. Priors in the model file and the densities of deviations apply as written. Parameters at a limit stay there. A flat prior on the log of an sd is improper, and can draw a chain towards 0; give such an sd a prior.";

function statusOf(population: Population, ssb: Real | null): Value[] {
  if (!population.biology.scope.model.advice.referencePoints) return [];
  const point = equilibriaOf(population).prevailing.solve("spr");
  const f = fullF(population.conditions[population.conditions.length - 1]);
  return "reason" in point
    ? [null, null]
    : [currentValue(ssb ?? Number.NaN) / currentValue(point.ssb), currentValue(f) / currentValue(point.f)];
}

export const chainTask: Task<
  StoredAssessment & Settings,
  number,
  Draws & { divergences: number; truncations: number },
  PluginOptions
> = {
  name: "chain",
  prepare({ seed, warmup, draws, acceptance, ...stored }, options) {
    const { fit, model } = Assessment.restore(stored, options);
    const populationOf = modelFunction(model, { ...options, observations: false });
    const variables = Object.keys(stored.estimates.fixed).flatMap((key) =>
      fit.fixed.filter((variable) => variable.key === key),
    );
    return (chain) => {
      const {
        draws: sampled,
        divergences,
        truncations,
      } = sampleChain(fit, { random: new Random(seed).stream(chain), warmup, draws, acceptance });
      const rows = sampled.map((values) => {
        const population = evaluate(populationOf, values);
        const { ssb, fbar, recruitment } = trendsOf(population);
        return {
          ssb,
          fbar,
          recruitment,
          status: statusOf(population, ssb[ssb.length - 1]),
          parameters: variables.map(({ key, link }) => toNatural(link, values.get(key) ?? 0)),
        };
      });
      const of = (name: keyof Draws): Value[][] => rows.map((row) => row[name] as Value[]);
      return {
        divergences,
        truncations,
        ssb: of("ssb"),
        fbar: of("fbar"),
        recruitment: of("recruitment"),
        status: of("status"),
        parameters: of("parameters"),
      };
    };
  },
};

/** Mixing is judged on ranks, which a long tail cannot dominate. */
function posteriorOf(chains: readonly Value[][]): Posterior {
  const all = chains
    .flat()
    .filter((x) => x !== null)
    .sort((a, b) => a - b);
  const ranks = new Map(all.map((x, k) => [x, k]));
  const { rHat, effectiveSize } = mixing(
    chains.map((chain) => chain.map((x) => ranks.get(x ?? Number.NaN) ?? all.length)),
  );
  const known = (x: number): Value => (Number.isFinite(x) ? x : null);
  return {
    median: quantile(all, 0.5),
    lower: quantile(all, 0.025),
    upper: quantile(all, 0.975),
    rHat: known(rHat),
    effectiveSize: known(effectiveSize),
  };
}

function doubtsOf({
  divergences,
  rHat,
  effectiveSize,
}: Pick<Samples, "divergences" | "rHat" | "effectiveSize">): string[] {
  return [
    ...(divergences > 0
      ? [
          `${divergences} transitions diverged, so part of the posterior was not explored. Try --acceptance 0.95, or give the sds priors.`,
        ]
      : []),
    ...(rHat > 1.05
      ? [`The chains disagree: R-hat reaches ${rHat.toFixed(2)}. Draw more, and look for a parameter that wanders off.`]
      : []),
    ...(effectiveSize < 100 ? [`The least effective sample size is ${Math.round(effectiveSize)}. Draw more.`] : []),
  ];
}

/** Draws from the posterior of all the effects by the No-U-Turn sampler, as a check on the Laplace intervals. */
export async function sample(
  assessment: Assessment,
  { seed = 1, chains = 4, warmup = 300, draws = 500, acceptance = 0.8, ...options }: SampleOptions = {},
): Promise<Samples> {
  const stored = assessment.toJSON();
  if (!stored.estimates.uncertainty)
    throw new InputError({
      message: "The fit has no standard errors, which the sampler starts from. Get it to converge first.",
    });
  const outcomes = await runAll(
    {
      task: chainTask,
      shared: { ...stored, seed, warmup, draws, acceptance },
      items: membersOf([1, chains]),
      environment: assessment.options,
    },
    options,
  );
  const results = outcomes.map((outcome) => {
    if ("error" in outcome) throw new InputError({ message: `A chain failed: ${outcome.error}` });
    return outcome.value;
  });
  const of = (name: keyof Draws): Posterior[] =>
    results[0][name][0].map((_, k) => posteriorOf(results.map((chain) => chain[name].map((row) => row[k]))));
  const [ssb, fbar, recruitment, status, parameters] = (
    ["ssb", "fbar", "recruitment", "status", "parameters"] as const
  ).map(of);
  const all = [ssb, fbar, recruitment, status, parameters].flat();
  // A draw that has no reference point is neither safe nor unsafe, so it is left out.
  const ratios = results.flatMap((chain) => chain.status).filter((row): row is number[] => !row.includes(null));
  const share = (has: (ssbRatio: number, fRatio: number) => boolean): number =>
    ratios.filter(([s, f]) => has(s, f)).length / ratios.length;
  const sizes = all.flatMap(({ effectiveSize }) => effectiveSize ?? []);
  const health = {
    divergences: total(results.map((chain) => chain.divergences)),
    truncations: total(results.map((chain) => chain.truncations)),
    rHat: Math.max(...all.map(({ rHat }) => rHat ?? 1)),
    // Chains that never moved are worth one draw.
    effectiveSize: sizes.length > 0 ? Math.min(...sizes) : 1,
  };
  return {
    seed,
    chains,
    warmup,
    draws,
    priors: PRIORS,
    ...health,
    doubts: doubtsOf(health),
    ssb,
    fbar,
    recruitment,
    status:
      status.length > 0 && ratios.length > 0
        ? {
            ssbRatio: status[0],
            fRatio: status[1],
            overfished: share((s) => s < (stored.model.advice.settings.overfishedBelow ?? OVERFISHED_BELOW)),
            overfishing: share((_, f) => f > 1),
          }
        : undefined,
    parameters: Object.fromEntries(Object.keys(stored.estimates.fixed).map((key, j) => [key, parameters[j]])),
  };
}
