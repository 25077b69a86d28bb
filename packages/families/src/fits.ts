// Fitting every member, from its neighbours' estimates where its own start fails.
import { Assessment, type Result } from "@wham-ts/assessment";
import { type Hindcast, hindcast, type Retrospective, retrospective } from "@wham-ts/diagnostics";
import type { Model } from "@wham-ts/model";
import type { Outcome, Runner } from "@wham-ts/runner";
import type { MemberAdvice } from "./advice.js";
import { neighboursOf } from "./designs.js";
import type { Family, Member } from "./family.js";
import { digestOf, substanceOf } from "./identity.js";
import type { Fitted } from "./task.js";
import type { Known, Work } from "./work.js";

const MOST_NEIGHBOURS = 3;

/** A member with what came of it. One that could not be fitted at all has only its `failure`. */
export interface MemberFit extends Member {
  /** Its fit, whether or not that converged: see `result.converged`. Absent if it could not be fitted at all. */
  readonly assessment?: Assessment;
  /** Why it could not be fitted at all. A fit that ran and did not converge has none. */
  readonly failure?: string;
  /** The neighbour from whose estimates it converged, after its own start had failed. */
  readonly startedFrom?: string;
  /** Its status, and its catch under the family's rule. Absent unless it converged. */
  readonly advice?: MemberAdvice;
  /** Absent unless it converged and the family asks for `diagnostics.retro`. */
  readonly retrospective?: Retrospective;
  /** Absent unless it converged and the family asks for `diagnostics.hindcast`. */
  readonly hindcast?: Hindcast;
}

export type ConvergedFit = MemberFit & { readonly assessment: Assessment };

export const isConverged = (fit: MemberFit): fit is ConvergedFit => fit.assessment?.result.converged === true;

/** A digest of a fit's model and estimates, which does not depend on its name or its advice. */
export const fitIdOf = ({ model, values }: Assessment): string => digestOf([substanceOf(model), [...values]]);

function fitJob({ advice: rule }: Family, { model }: Member, from?: Assessment): Known {
  const start = from && [...from.values];
  const { name: _, ...settings } = model.origin.settings;
  return {
    id: { fit: digestOf([substanceOf(model), settings, rule, start]) },
    job: { kind: "fit", model: { ...model, warnings: [] }, start, rule },
  };
}

/** A stored fit may be older than an edit of comments, names or paths, so its name, warnings and text come from the member. */
function restored(member: Member, outcome: Outcome<Fitted>, { options }: Work): MemberFit {
  if ("error" in outcome) return { ...member, failure: outcome.error };
  const { name, warnings, origin } = member.model;
  const { estimates, advice, ...stored } = outcome.value;
  const settings = { ...stored.model.origin.settings, name };
  const model: Model = { ...stored.model, name, warnings, origin: { ...origin, settings } };
  const all = [...warnings, ...(stored.result.warnings ?? [])];
  const result: Result = { ...stored.result, name, warnings: all.length > 0 ? all : undefined };
  return { ...member, assessment: Assessment.restore({ model, estimates, result }, options), advice };
}

/** The rounds do not depend on which fit ends first, so the outcome is the same on every runner. */
export async function fitAll(family: Family, work: Work): Promise<MemberFit[]> {
  const { design, members } = family;
  const first = await work.run<Fitted>(
    "fits",
    members.map((member) => fitJob(family, member)),
  );
  const fits = members.map((member, k) => restored(member, first[k], work));
  const tried = members.map((): number[] => []);
  for (;;) {
    const retries = [...fits.keys()].flatMap((k) => {
      if (isConverged(fits[k]) || tried[k].length >= MOST_NEIGHBOURS) return [];
      const from = neighboursOf(design, members, k).find((j) => isConverged(fits[j]) && !tried[k].includes(j));
      return from === undefined ? [] : [{ k, from }];
    });
    if (retries.length === 0) return fits;
    const outcomes = await work.run<Fitted>(
      "retries",
      retries.map(({ k, from }) => fitJob(family, members[k], fits[from].assessment)),
    );
    retries.forEach(({ k, from }, r) => {
      const again = restored(members[k], outcomes[r], work);
      tried[k].push(from);
      if (isConverged(again)) fits[k] = { ...again, startedFrom: members[from].name };
    });
  }
}

/** With the diagnostics that the family asks for. A fit that did not converge gets none. */
export async function diagnosed({ diagnostics }: Family, fits: readonly MemberFit[], work: Work): Promise<MemberFit[]> {
  const sound = fits.filter(isConverged);
  const ofEach = <T>(
    stage: "peels" | "hindcasts",
    peels: number | undefined,
    analyse: (assessment: Assessment, options: { peels?: number; runner: Runner }) => Promise<T>,
  ): Promise<T[]> =>
    work.together(
      stage,
      (peels ? sound : []).map(({ assessment }) => ({
        id: { of: fitIdOf(assessment) },
        analyse: (runner) => analyse(assessment, { peels, runner }),
      })),
    );
  const retrospectives = await ofEach("peels", diagnostics.retro, retrospective);
  const hindcasts = await ofEach("hindcasts", diagnostics.hindcast, hindcast);
  return fits.map((fit) => {
    const k = sound.indexOf(fit as ConvergedFit);
    return { ...fit, retrospective: retrospectives[k], hindcast: hindcasts[k] };
  });
}
