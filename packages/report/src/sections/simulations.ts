import { total } from "@wham-ts/model/lists";
import { boxes, fan, lines } from "@wham-ts/plots/specs";
import type { SelfTest } from "@wham-ts/simulation";
import { rhoNote } from "../advice-tables.js";
import { benchmarkOf, definitionOf } from "../benchmarks.js";
import { figure, foldedIf, type Items, notice, table, under } from "../document.js";
import { percent } from "../numbers.js";
import { each } from "../rows.js";
import { sentences } from "../terms.js";
import { labelled } from "./checks.js";
import { amount, type View, ZERO } from "./view.js";

const NAMES: Readonly<Record<string, string>> = { ssb: "SSB", fbar: "Fbar", recruitment: "Recruitment" };

export const failureLines = (failures: Readonly<Record<string, number>>): string[] =>
  Object.entries(failures).map(([why, count]) => `${count} could not be run: ${why}`);

function test(
  { series, parameters, years, converged, replicates, conditional, failures }: SelfTest,
  what: string,
): Items {
  const rows = each(series, ({ byYear }, quantity) =>
    byYear.map((accuracy, y) => ({ quantity: NAMES[quantity], year: years[0] + y, ...accuracy })),
  );
  const drawn = conditional
    ? "Each refit is to data simulated from this fit. Only the observations were simulated. The random effects stayed at their estimates, which vary less than the true ones, so expect the sds of the processes to come out low."
    : "Each refit is to data simulated from this fit. The random effects and the observations were both simulated.";
  const error = { field: "median", label: "Estimate ÷ truth − 1", type: "percent" } as const;
  return [
    notice(converged < 0.8 * replicates ? "caution" : "good", `${converged} of ${replicates} refits converged`, [
      drawn,
      ...failureLines(failures),
    ]),
    figure(
      `Errors by year in the ${what}`,
      "The line is the median error of the refits, and should stay near 0. The bands hold their central 50% and 90%.",
      fan(rows, { y: error, panel: "quantity", free: "y", layers: [ZERO] }),
    ),
    figure(
      `Coverage in the ${what}`,
      "The share of the refits whose 95% interval held the true value. It should be near the dashed line.",
      lines(rows, {
        y: { field: "coverage", label: "Coverage", type: "percent", include: [0.5, 1] },
        panel: "quantity",
        layers: [{ mark: "horizontal", at: 0.95, dashed: true }],
      }),
    ),
    figure(
      `Errors of parameters in the ${what}`,
      "The dot is the median error, and the bars hold the central 50% and 90% of the refits, cut off at ±100%. Where the true value is 0, the error is the plain difference.",
      boxes(
        each(parameters, ({ p05, p25, median, p75, p95 }, parameter) => [
          {
            parameter,
            ...Object.fromEntries(
              Object.entries({ p05, p25, median, p75, p95 }).map(([key, x]) => [
                key,
                x && Math.max(-1, Math.min(1, x)),
              ]),
            ),
          },
        ]),
        { x: error, y: { field: "parameter", label: "", type: "category" }, layers: [{ mark: "vertical", at: 0 }] },
      ),
    ),
    table(
      `Summary of the ${what}`,
      ["Quantity", "Median error (%)", "Coverage"],
      [
        ...Object.entries(series).map(([name, { overall }]) => [NAMES[name], overall] as const),
        ...Object.entries(parameters),
      ].map(([name, { median, coverage }]) => [
        name,
        median === null ? null : (100 * median).toFixed(1),
        percent(coverage),
      ]),
      "The error is estimate ÷ truth − 1, or the plain difference where the truth is 0. Coverage is the share of the 95% intervals that held the truth. The rows of SSB, Fbar and recruitment pool all the years.",
    ),
  ];
}

/** How many futures the spreads and the risks rest on. Any that could not be run are not among them. */
function drawnOf({ analyses }: View): number {
  const { replicates = 0, failures = {} } = analyses?.stochasticProjections ?? {};
  return replicates - total(Object.values(failures));
}

/** For each scenario, against the points that the advice sheet leads with. The others are folded away. */
function risks(view: View): Items {
  const { referencePoints, projections } = view.result;
  const { scenarios = {} } = view.analyses?.stochasticProjections ?? {};
  return Object.entries(scenarios).map(([name, { years, ssb, risks: found }]) =>
    (["given", "spr", "msy"] as const)
      .flatMap((kind) =>
        found?.[kind] && Object.keys(found[kind]).length > 0
          ? [{ ...found[kind], benchmark: benchmarkOf(referencePoints, kind) }]
          : [],
      )
      .map(({ benchmark, overfishing, overfished, atTarget, everOverfishing, everOverfished }, k) => {
        const columns = Object.entries({
          Overfishing: overfishing && [...overfishing, everOverfishing],
          Overfished: overfished && [...overfished, everOverfished],
          "At or above the SSB target": atTarget,
        }).filter(([, shares]) => shares);
        const rows = [...ssb.map((_, y) => String(years[0] + y)), "In any year"].map((year, y) => [
          year,
          ...columns.map(([, shares]) => percent(shares?.[y])),
        ]);
        const caption = sentences(
          `Each chance is a share of ${drawnOf(view)} simulated futures, each with its own draw of the estimates and of the future deviations.`,
          definitionOf(benchmark),
          "Each future follows its rule without error, so fishing at a reference point never counts as overfishing.",
          rhoNote(projections?.[name]?.mohnsRho),
        );
        return foldedIf(
          k > 0,
          table(
            `Risks under ${name}, against ${benchmark.name}`,
            ["Year", ...columns.map(([heading]) => heading)],
            rows,
            caption,
          ),
        );
      }),
  );
}

export function simulations(view: View): Items {
  const { selfTest, crossTest, stochasticProjections: drawn } = view.analyses ?? {};
  return [
    under("Self-test", selfTest && test(selfTest, "self-test")),
    under(`Cross-test, fitting ${crossTest?.fitted}`, crossTest && test(crossTest, "cross-test")),
    under(
      "Stochastic projections",
      drawn &&
        drawnOf(view) < drawn.replicates &&
        notice("caution", "Some futures are left out", failureLines(drawn.failures)),
      risks(view),
      Object.entries(drawn?.scenarios ?? {}).map(
        ([name, { years, stopped, regions: _regions, risks: _risks, ...series }]) => {
          const rows = each(series, (spreads, quantity) =>
            spreads.map((spread, y) => ({ quantity, year: years[0] + y, ...spread })),
          );
          const caption = sentences(
            `The line is the median of ${drawnOf(view)} simulated futures, and the bands hold their central 50% and 90%.`,
            drawn?.drawsEstimates
              ? "Each future has its own draw of the estimates."
              : "All start from the same estimates, so the bands leave out the uncertainty of the fit.",
            "Catch is as it would be reported.",
            rhoNote(view.result.projections?.[name]?.mohnsRho),
            stopped > 0 &&
              `In ${stopped} of the futures the rule could not be followed in some year, as when the stock could not give the catch. Those are included, with the catch that could be taken.`,
          );
          return figure(
            `Futures under ${name}`,
            caption,
            fan(labelled(view, rows), { y: amount("", "median"), panel: "quantity", free: "y", panelWidth: 250 }),
          );
        },
      ),
    ),
  ];
}
