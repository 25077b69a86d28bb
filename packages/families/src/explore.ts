import type { Fault } from "@wham-ts/formats";
import { settleFitWarnings } from "@wham-ts/model/documents";
import { effectsOf } from "./effects.js";
import { ensembleOf } from "./ensemble.js";
import type { Family } from "./family.js";
import { diagnosed, fitAll, isConverged, type MemberFit } from "./fits.js";
import { gathered } from "./gather.js";
import { formsNamed } from "./identity.js";
import type { FamilyResult } from "./result.js";
import { rowsOf } from "./rows.js";
import { type ExploreOptions, Work } from "./work.js";

/** What `explore` gives: a family, the fit of each of its models, and their comparison. */
export interface Exploration {
  /** The family that was explored, as `loadFamily` gave it. */
  readonly family: Family;
  /** In the order of the family's members. */
  readonly fits: readonly MemberFit[];
  /** The comparison of the models, which is what `family.json` holds. */
  readonly result: FamilyResult;
}

/** The warnings that only fitting gave. An acknowledgement that matches none of one model's is not reported as unused. */
function warningsOfFits({ acknowledge }: Family, fits: readonly MemberFit[]): Fault[] {
  const found = fits.map((fit) =>
    isConverged(fit) ? (fit.assessment.result.warnings ?? []).slice(fit.model.warnings.length) : [],
  );
  const standing = found.map((own) => settleFitWarnings(own, acknowledge).warnings);
  return gathered(
    fits,
    standing.map((own) => own.filter(({ name }) => name !== "unused-acknowledgement")),
  );
}

/** Fits every model of a family, with its diagnostics and its ensemble. A model that fails is named, and stops no other. */
export async function explore(family: Family, options: ExploreOptions = {}): Promise<Exploration> {
  const { name, design, advice, diagnostics, members } = family;
  const models = members.map(({ model }) => model);
  const work = new Work(formsNamed(models, options), options);
  try {
    const fits = await diagnosed(family, await fitAll(family, work), work);
    const result: FamilyResult = {
      format: 1,
      name,
      design,
      advice,
      diagnostics,
      ...rowsOf(fits, options),
      ...effectsOf(family, fits),
      ensemble: family.ensemble && (await ensembleOf(family.ensemble, fits, work)),
      warnings: [...family.warnings, ...warningsOfFits(family, fits)],
    };
    return { family, fits, result };
  } finally {
    work.close();
  }
}
