import type { Fault } from "@wham-ts/formats";
import { InputError } from "@wham-ts/formats";
import { lengthBins } from "@wham-ts/growth";
import {
  type Fit,
  inspect,
  Problem,
  type Reported,
  type FitOptions as SearchOptions,
  type StoredFit,
  type Values,
} from "@wham-ts/laplace";
import type { AdviceFile, LoadOptions, Model } from "@wham-ts/model";
import { formsOf, LIMITS, type NamedContent, type PluginOptions, upgraded, withAdvice } from "@wham-ts/model";
import { type DecidedAdvice, decidedAdvice } from "./advice/decisions.js";
import { worldsOf } from "./advice/worlds.js";
import type { Population } from "./equations/assess.js";
import { withInitialPeakAge } from "./equations/initial-numbers.js";
import { modelFunction } from "./equations/model-function.js";
import { adviceWarning, REVISION, refitWarnings } from "./explain/corrections.js";
import { explain } from "./explain/findings.js";
import { warningsOfFit } from "./explain/misfits.js";
import { explainingStart, startFaults } from "./explain/start.js";
import { needsShares, recruitDeviations, shareOf, withShares } from "./fitting/bias-adjustment.js";
import { pressedIn, usesRoom, type Widened, widened } from "./fitting/bounds.js";
import { firstConverged, NO_REML, setsToIntegrate } from "./fitting/reml.js";
import { rescaled } from "./fitting/rescale.js";
import { searched } from "./fitting/search.js";
import { adviceResult, settleAdvice, trendResult } from "./result/advice.js";
import { unlessEmpty } from "./result/draft.js";
import { medianFinder } from "./result/medians.js";
import { populationResult } from "./result/population.js";
import type { AdviceResult, Result } from "./result/types.js";

/** What `fitModel` takes besides the model: plugins, threads, REML and the settings of the search. */
export interface FitOptions extends PluginOptions, SearchOptions {
  /** The most threads for the derivatives of a large model, in Node. By default 1. Results do not depend on it. */
  readonly threads?: number;
  /** Integrates out the fixed effects, but for sds, correlations, dispersions and parameters at a limit. Refits keep to it. */
  readonly reml?: boolean;
}

/** An assessment as plain data, which can be stored or sent to a worker. */
export interface StoredAssessment {
  /** The model with all its data, so that no other file is needed. */
  readonly model: Model;
  /** The fixed and random effects, with their covariance and the verdict on convergence. */
  readonly estimates: StoredFit;
  /** Saves working it out again. */
  readonly result?: Result;
}

/** A model at its estimates. */
export class Assessment {
  private isChecked = false;
  private decided?: DecidedAdvice;
  private source: Fit<Population> | StoredFit;

  /** @internal */
  constructor(
    /** The model that was fitted. */
    readonly model: Model,
    private readonly given: Fit<Population> | StoredFit,
    /** The plugins that it was fitted with, which its refits need too. */
    readonly options: PluginOptions,
    private summary?: Result,
  ) {
    this.source = given;
  }

  /** Remakes an assessment from what `toJSON` gave, with no refit. Its derivatives are rebuilt only if they are needed. */
  static restore({ model, estimates, result }: StoredAssessment, { plugins }: PluginOptions = {}): Assessment {
    return new Assessment(upgraded(model), estimates, { plugins }, result);
  }

  /** The fit of the latent-variable model, for anything that `@wham-ts/laplace` can do with one. */
  get fit(): Fit<Population> {
    if (!("values" in this.source)) this.source = new Prepared(this.model, this.options).restore(this.source).fit;
    return this.source;
  }

  /** The estimates of all the fixed and random effects, on the link scale. */
  get values(): Values {
    const { given } = this;
    return "values" in given ? given.values : new Map(Object.entries({ ...given.fixed, ...given.random }));
  }

  /** The model's advice, with the catch of each P* and the F of each rebuilding plan decided. That takes simulations. */
  get advice(): DecidedAdvice {
    this.decided ??= decidedAdvice(this.model, () => this.fit, this.options);
    return this.decided;
  }

  /** The model and its estimates as plain data, for storing or for sending to a thread. */
  toJSON(): StoredAssessment {
    return { model: this.model, estimates: "values" in this.given ? this.given.toJSON() : this.given };
  }

  /** Everything that `result.json` holds. It is worked out when it is first read. */
  get result(): Result {
    this.summary ??= this.summarize();
    if (!this.isChecked && (this.summary.revision ?? 0) < REVISION) this.summary = this.corrected(this.summary);
    this.isChecked = true;
    return this.summary;
  }

  /** Any function of the fitted population, in numbers. What is marked by `estimate` or `logEstimate` gets its error. */
  derive<T>(quantities: (population: Population) => T): Reported<T> {
    const population = modelFunction(this.model, { ...this.options, observations: false });
    return this.fit.report((context) => quantities(population(context)));
  }

  /** The same fit with further projections, catch options or reference points, written as in a model file. */
  withAdvice(request: AdviceFile | NamedContent, options: LoadOptions = {}): Assessment {
    return new Assessment(withAdvice(this.model, request, { ...this.options, ...options }), this.given, this.options);
  }

  /** Just the advice that is asked for, without the annual reference points: quick enough to follow a slider. */
  advise(request: AdviceFile | NamedContent, options: LoadOptions = {}): AdviceResult {
    const unasked = { ...this.model, advice: { ...this.model.advice, projections: [], catchOptions: [] } };
    const asked = new Assessment(unasked, this.fit, this.options).withAdvice(request, options);
    const { advice } = asked;
    const found = asked.derive((population) => ({
      ...(advice.settings.given && trendResult(population)),
      ...adviceResult(population, advice, { annual: false }),
    })) as AdviceResult & Partial<Result>;
    asked.settle(found);
    const { years: _years, ssb: _ssb, fbar: _fbar, ...result } = found;
    return result;
  }

  private settle(advice: AdviceResult): void {
    const { model, options, values } = this;
    settleAdvice(advice, this.advice, {
      model,
      medians: medianFinder(model, options, values),
      worlds: () => worldsOf(model, this.fit, options),
    });
  }

  /** A result of release 0.1.0, with whatever was added to it, and with its advice put right. */
  private corrected(stored: Result): Result {
    const { model } = this;
    const noted = (result: Result, note?: Fault): Result => ({
      ...result,
      revision: REVISION,
      warnings: unlessEmpty([
        ...(stored.warnings ?? []).filter(({ name }) => name !== "earlier-release"),
        ...refitWarnings(model),
        ...(note ? [note] : []),
      ]),
    });
    if (!adviceWarning(model, true)) return noted(stored);
    try {
      const { referencePoints, status, projections, catchOptions } = this.summarize();
      return noted({ ...stored, referencePoints, status, projections, catchOptions }, adviceWarning(model, true));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { ...noted(stored, adviceWarning(model, false)), revision: 0 };
    }
  }

  private summarize(): Result {
    const { model, fit, advice } = this;
    const derived = this.derive((population) => ({
      ...populationResult(population, fit.values),
      ...adviceResult(population, advice),
    }));
    const { jointNll, likelihood } = fit.likelihood();
    const heading = {
      format: 1,
      revision: REVISION,
      name: model.name,
      years: model.years,
      ages: model.ages,
      lengths: model.lengths && lengthBins(model.lengths).lowerEdges,
      converged: fit.converged,
      nll: fit.nll,
      aic: fit.aic,
      maxGradient: fit.maxGradient,
      fixedEffects: fit.fixed.length,
      randomEffects: fit.random.length,
      reml: model.reml && { integrated: model.reml.integrated.length },
      explanations: unlessEmpty(explain(fit, model)),
      remedies: unlessEmpty(fit.remedies),
      warnings: unlessEmpty([
        ...model.warnings,
        ...refitWarnings(model),
        ...warningsOfFit(model, fit, derived as unknown as Result),
      ]),
      jointNll,
      likelihood,
      start: fit.start,
    };
    const result = { ...JSON.parse(JSON.stringify(heading)), ...derived } as Result;
    this.settle(result);
    return result;
  }
}

/** A model that has been traced and differentiated once, to be fitted from any number of starts. */
export class Prepared {
  /** The model that was traced. */
  readonly model: Model;
  private traced?: Problem<Population>;

  constructor(
    model: Model,
    private readonly options: PluginOptions & Pick<FitOptions, "threads"> = {},
  ) {
    this.model = withInitialPeakAge(model, formsOf(options));
    // A model that is fitted in two stages is traced for each.
    if (!needsShares(model) && !model.reml) void this.problem;
  }

  private get problem(): Problem<Population> {
    this.traced ??= this.explained(
      undefined,
      () =>
        new Problem(modelFunction(this.model, this.options), {
          limits: LIMITS,
          threads: this.options.threads,
          integrated: this.model.reml?.integrated,
        }),
    );
    return this.traced;
  }

  /**
   * Throws an `InputError` if the fit cannot begin. One that does not converge is returned, and says why. Its model has
   * whatever the fit settled: the shares of a bias adjustment, or a wider bound on a catchability.
   */
  fit({
    reml = this.model.reml !== undefined,
    ...options
  }: Omit<FitOptions, keyof PluginOptions | "threads"> = {}): Assessment {
    if (reml || this.model.reml) {
      const { reml: _earlier, ...plain } = this.model;
      const first = (this.model.reml ? new Prepared(plain, this.options) : this).fit(options);
      return reml ? this.restricted(first, options) : first;
    }
    if (!needsShares(this.model)) return this.search(options);
    const first = new Prepared(
      withShares(this.model, () => 0),
      this.options,
    ).search(options);
    const found = first.derive(recruitDeviations);
    const adjusted = withShares(first.model, (s, y) => shareOf(found[s], y));
    return first.fit.converged
      ? new Prepared(adjusted, this.options).search({ ...options, start: first.values })
      : first;
  }

  /** Goes on by REML from a fit by maximum likelihood. If that one did not converge, it is given back as it is. */
  private restricted(first: Assessment, options: SearchOptions): Assessment {
    const { model, fit, values } = first;
    if (!fit.converged)
      return new Assessment({ ...model, warnings: [...model.warnings, NO_REML] }, fit, {
        plugins: this.options.plugins,
      });
    return firstConverged(setsToIntegrate(model, fit, options.hold), (integrated) => {
      const prepared = new Prepared({ ...model, reml: { integrated } }, this.options);
      return prepared.assessment(prepared.explained(values, () => prepared.problem.fit({ ...options, start: values })));
    });
  }

  private search(options: SearchOptions): Assessment {
    const { model, problem } = this;
    const population = modelFunction(model, { ...this.options, observations: false });
    const rescaling = { model, population, problem, given: options.start };
    const likelier = rescaled(rescaling);
    const widening = (pressed: ReadonlyMap<string, number>): Widened | undefined => {
      const wider = widened(model, pressed);
      return wider?.keys.some((key) => options.hold?.includes(key)) ? undefined : wider;
    };
    // A search that is kept far from the data by a bound may get nowhere, so the start's need of room is met first.
    const foreseen = likelier && !options.start && widening(likelier.beyond);
    const roomy = foreseen && this.searchWithin(foreseen, options);
    if (roomy && usesRoom(model, roomy)) return roomy;
    const fit = this.explained(options.start, () => searched(rescaling, likelier, options));
    const wider = widening(pressedIn(fit.values));
    return wider ? this.searchWithin(wider, options) : this.assessment(fit);
  }

  private searchWithin(wider: Widened, options: SearchOptions): Assessment {
    const start = options.start && new Map([...options.start].filter(([key]) => !wider.keys.includes(key)));
    const again = new Prepared(wider.model, this.options).search({ ...options, start });
    const estimates = again.fit.toJSON();
    return Assessment.restore(
      { model: again.model, estimates: { ...estimates, remedies: ["widened a bound", ...estimates.remedies] } },
      this.options,
    );
  }

  /** The model at its starting values, or at given ones, without a search. It has no standard errors. */
  unfitted(values?: Values): Assessment {
    return this.assessment(this.explained(values, () => this.problem.unfitted(values)));
  }

  /** An assessment from stored estimates, with no search. Throws an `InputError` if they are another model's. */
  restore(stored: StoredFit): Assessment {
    try {
      return this.assessment(this.problem.restore(stored));
    } catch (error) {
      throw error instanceof RangeError
        ? new InputError({ message: "The stored estimates are not those of the stored model. Fit the model again." })
        : error;
    }
  }

  private assessment(fit: Fit<Population>): Assessment {
    return new Assessment(this.model, fit, { plugins: this.options.plugins });
  }

  private explained<T>(values: Values | undefined, run: () => T): T {
    return explainingStart(this.model, formsOf(this.options), values, run);
  }
}

/** Fits a model on the calling thread. A fit that does not converge is returned too, so look at `result.converged`. */
export function fitModel(model: Model, options: FitOptions = {}): Assessment {
  return new Prepared(model, options).fit(options);
}

/** How many effects each name has. Throws an `InputError` if the likelihood is not finite at the starting values. */
export function countEffects(
  model: Model,
  options: PluginOptions = {},
): Record<"fixed" | "random", Record<string, number>> {
  const forms = formsOf(options);
  const { fixed, random, nonFinite } = explainingStart(model, forms, undefined, () =>
    inspect(modelFunction(model, options), { limits: LIMITS }),
  );
  if (nonFinite.length > 0) throw new InputError(startFaults(model, forms, nonFinite));
  const counts = (variables: typeof fixed): Record<string, number> => {
    const tally = new Map<string, number>();
    for (const { label } of variables) tally.set(label.name, (tally.get(label.name) ?? 0) + 1);
    return Object.fromEntries(tally);
  };
  return { fixed: counts(fixed), random: counts(random) };
}
