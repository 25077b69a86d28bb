import { boxes, fan, lines } from "@wham-ts/plots/specs";
import type { SelfTest } from "@wham-ts/simulation";
import { rhoNote } from "../advice-tables.js";
import { benchmarkOf, definitionOf } from "../benchmarks.js";
import { figure, foldedIf, type Items, notice, table, under } from "../document.js";
import { percent } from "../numbers.js";
import { each } from "../rows.js";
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
    ? "Only the observations were drawn. The random effects stayed at their shrunken estimates, so process sds are expected to come out low."
    : "Processes and observations were both drawn.";
  const error = { field: "median", label: "Estimate ÷ truth − 1", type: "percent" } as const;
  return [
    notice(converged < 0.8 * replicates ? "caution" : "good", `${converged} of ${replicates} refits converged`, [
      drawn,
      ...failureLines(failures),
    ]),
    figure(
      `Errors by year in the ${what}`,
      "The median error, with the central 50% and 90% of the refits. It should stay near 0.",
      fan(rows, { y: error, panel: "quantity", free: "y", layers: [ZERO] }),
    ),
    figure(
      `Coverage in the ${what}`,
      "How often the 95% interval held the truth.",
      lines(rows, {
        y: { field: "coverage", label: "Coverage", type: "percent", include: [0.5, 1] },
        panel: "quantity",
        layers: [{ mark: "horizontal", at: 0.95, dashed: true }],
      }),
    ),
    figure(
      `Errors of parameters in the ${what}`,
      "The median, the central half and the central 90%, cut at ±100%.",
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
    ),
  ];
}

/** For each scenario, against the points that the advice sheet leads with. The others are folded away. */
function risks(view: View): Items {
  const { referencePoints, projections } = view.result;
  const { scenarios = {}, replicates } = view.analyses?.stochasticProjections ?? {};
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
        const caption = [
          `The shares of ${replicates} futures that draw the estimates too.`,
          definitionOf(benchmark),
          rhoNote(projections?.[name]?.mohnsRho),
        ];
        return foldedIf(
          k > 0,
          table(
            `Risks under ${name}, against ${benchmark.name}`,
            ["Year", ...columns.map(([heading]) => heading)],
            rows,
            caption.filter(Boolean).join(" "),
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
      risks(view),
      Object.entries(drawn?.scenarios ?? {}).map(
        ([name, { years, stopped, regions: _regions, risks: _risks, ...series }]) => {
          const rows = each(series, (spreads, quantity) =>
            spreads.map((spread, y) => ({ quantity, year: years[0] + y, ...spread })),
          );
          const adjusted = rhoNote(view.result.projections?.[name]?.mohnsRho);
          const caption = `The median and the central 50% and 90% of ${drawn?.replicates} futures, ${drawn?.drawsEstimates ? "each with its own draw of the estimates" : "with the estimates held"}. Catch is as reported.${adjusted ? ` ${adjusted}` : ""}${stopped > 0 ? ` In ${stopped} the rule had no answer in some year, as when the stock could not give the catch. They count, with what could be taken.` : ""}`;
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
