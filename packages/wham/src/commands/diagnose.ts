// The commands that add a diagnostic to a fit.
import { fitModel } from "@wham-ts/assessment";
import * as diagnostics from "@wham-ts/diagnostics";
import {
  aligned,
  estimateText,
  formatted,
  percent,
  pick,
  residualSummary,
  retrospectiveSummary,
} from "@wham-ts/report/summary";
import type { Command } from "commander";
import { savedFit } from "../stored.js";
import { addTo, checkTables, withAnalyses } from "./adding.js";
import { withResiduals, withRetrospective } from "./additions.js";
import { profileValues } from "./profile-values.js";
import { type Flags, running } from "./shared.js";

const fbarName = ({ regions }: { regions: object }): string =>
  Object.keys(regions).length > 1 ? "Fbar, summed over regions" : "Fbar";

export function retro(folder: string, flags: Flags & { peels?: number }): Promise<void> {
  return addTo(folder, flags, async (before, output) => {
    checkTables(output, flags, "retrospective.csv", "rho-adjusted.csv");
    const saved = await withRetrospective(before, flags.peels, flags);
    return { saved, lines: retrospectiveSummary(saved.result).slice(1) };
  });
}

export function residuals(folder: string, flags: Flags): Promise<void> {
  return addTo(folder, flags, async (saved, output) => {
    checkTables(output, flags, "residuals.csv", "residual-statistics.csv");
    const after = withResiduals(saved, flags);
    return { saved: after, lines: ["Added one-step-ahead and process residuals.", ...residualSummary(after)] };
  });
}

export function jitter(folder: string, flags: Flags & { spread?: number; keepBest?: boolean }): Promise<void> {
  return addTo(folder, flags, async (saved) => {
    const { model, values, options } = saved.assessment;
    const found = await diagnostics.jitter(saved.assessment, {
      ...(await running(flags, "Runs")),
      spread: flags.spread,
    });
    const lines = [
      `${found.converged} of ${found.runs.length} runs converged (seed ${found.seed}). ${found.same} found this optimum, and ${found.better || "none"} a better one.`,
    ];
    const [best] = found.runs;
    if (found.better === 0 || !diagnostics.succeeded(best))
      return { saved: withAnalyses(saved, { jitter: found }), lines };
    lines.push(
      `The best has an nll of ${best.nll.toFixed(4)}, against ${found.nll.toFixed(4)}. ${flags.keepBest ? "It is now the fit." : "Add --keep-best to make it the fit."}`,
    );
    if (!flags.keepBest) return { saved: withAnalyses(saved, { jitter: found }), lines };
    return {
      saved: savedFit(fitModel(model, { ...options, start: new Map([...values, ...Object.entries(best.estimates)]) })),
      lines,
      isNewFit: true,
    };
  });
}

export function hindcast(folder: string, flags: Flags & { peels?: number; horizon?: number }): Promise<void> {
  return addTo(folder, flags, async (saved) => {
    const found = await diagnostics.hindcast(saved.assessment, {
      ...(await running(flags, "Hindcasts")),
      peels: flags.peels,
      horizon: flags.horizon,
    });
    const scores = Object.entries({ ...found.indices, "all together": found }).map(([name, { mase, terms }]) => [
      name,
      mase?.toFixed(2) ?? "–",
      `${terms} forecasts`,
    ]);
    const failed = found.origins
      .filter(({ converged }) => !converged)
      .map(
        (each) => `The fit up to ${each.origin} ${"failure" in each ? `failed: ${each.failure}` : "did not converge."}`,
      );
    return {
      saved: withAnalyses(saved, { hindcast: found }),
      lines: ["MASE, which is below 1 where the model beats a random walk", ...aligned(scores), ...failed],
    };
  });
}

export function leaveOut(folder: string, flags: Flags): Promise<void> {
  return addTo(folder, flags, async (saved) => {
    const found = await diagnostics.leaveOut(saved.assessment, await running(flags, "Refits"));
    const { ssb, fbar, years } = saved.result;
    const rows = Object.entries(found.without).map(([name, refit]) =>
      diagnostics.succeeded(refit)
        ? [
            `without ${name}`,
            formatted(refit.ssb.at(-1)),
            formatted(refit.fbar.at(-1)),
            refit.converged ? "" : "not converged",
          ]
        : [`without ${name}`, "–", "–", refit.failure],
    );
    return {
      saved: withAnalyses(saved, { leaveOut: found }),
      lines: aligned(
        [
          [`In ${years[1]}`, "SSB", fbarName(saved.result), ""],
          ["all indices", formatted(ssb.value.at(-1)), formatted(fbar.value.at(-1))],
          ...rows,
        ],
        "",
      ),
    };
  });
}

export function profile(
  folder: string,
  paths: string[],
  flags: Flags & { parameter?: string[]; values?: Parameters<typeof profileValues>[2] },
  command: Command,
): Promise<void> {
  const parameters = [...paths, ...(flags.parameter ?? [])];
  if (parameters.length === 0) command.error("error: name a parameter by its path, as parameters.csv lists them");
  if (flags.values) return profileValues(folder, parameters, flags.values, flags);
  return addTo(folder, flags, async (saved) => {
    const found = await diagnostics.profile(saved.assessment, { ...(await running(flags, "Profiles")), parameters });
    const rows = Object.entries(found).map(([key, each]) => [
      key,
      "failure" in each
        ? each.failure
        : `${formatted(each.estimate)} (${each.interval.map((end) => (end === null ? "not reached" : formatted(end))).join(" to ")})`,
    ]);
    return {
      saved: withAnalyses(saved, { profiles: { ...saved.analyses?.profiles, ...found } }),
      lines: ["Estimates, with 95% profile intervals", ...aligned(rows)],
    };
  });
}

export function sample(
  folder: string,
  flags: Flags & Pick<diagnostics.SampleOptions, "chains" | "warmup" | "acceptance">,
): Promise<void> {
  const { chains, warmup, acceptance, replicates: draws } = flags;
  return addTo(folder, flags, async (saved) => {
    const found = await diagnostics.sample(saved.assessment, {
      ...(await running(flags, "Chains")),
      chains,
      warmup,
      draws,
      acceptance,
    });
    const { ssb, fbar, status, years } = saved.result;
    const row = (
      label: string,
      posterior: diagnostics.Posterior | undefined,
      laplace: Parameters<typeof estimateText>[0],
    ): string[][] =>
      posterior
        ? [
            [
              label,
              `${formatted(posterior.median)} (${formatted(posterior.lower)} to ${formatted(posterior.upper)})`,
              estimateText(laplace),
            ],
          ]
        : [];
    const lines = [
      `${found.chains} chains of ${found.draws} draws (seed ${found.seed}): R-hat at most ${found.rHat.toFixed(3)}, effective size at least ${Math.round(found.effectiveSize)}, ${found.divergences} divergences`,
      ...found.doubts,
      "",
      ...aligned(
        [
          [`In ${years[1]}`, "Posterior", "Laplace"],
          ...row("SSB", found.ssb.at(-1), pick(ssb, -1)),
          ...row(fbarName(saved.result), found.fbar.at(-1), pick(fbar, -1)),
          ...row("SSB ratio", found.status?.ssbRatio, status?.spr?.ssbRatio),
          ...row("F ratio", found.status?.fRatio, status?.spr?.fRatio),
        ],
        "",
      ),
      ...(found.status
        ? [
            `Against F${saved.model.advice.settings.percentSpr}%: overfished ${percent(found.status.overfished)}, overfishing ${percent(found.status.overfishing)}`,
          ]
        : []),
      "",
      `Priors: ${found.priors}`,
    ];
    return { saved: withAnalyses(saved, { samples: found }), lines };
  });
}

export function biasCorrect(folder: string, flags: Flags): Promise<void> {
  return addTo(folder, flags, async (saved) => {
    const found = diagnostics.biasCorrection(saved.assessment);
    const rows = Object.entries(found).map(([name, { mode, mean }]) => [
      name,
      formatted(mode.at(-1), 4),
      formatted(mean.at(-1), 4),
    ]);
    return {
      saved: withAnalyses(saved, { biasCorrection: found }),
      lines: aligned([[`In ${saved.result.years[1]}`, "Estimate", "Mean"], ...rows], ""),
    };
  });
}
