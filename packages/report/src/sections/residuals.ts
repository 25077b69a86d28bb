import { groupBy } from "@wham-ts/model/lists";
import {
  AGE,
  type Axis,
  bubbles,
  histogram,
  normalQuantiles,
  type Options,
  points,
  type Row,
  YEAR,
} from "@wham-ts/plots/specs";
import { figure, folded, foldedIf, headed, type Items, notice, under } from "../document.js";
import { oneStepRows } from "../residual-rows.js";
import { ageRows, each } from "../rows.js";
import { oneStepNote, oneStepTable } from "../statistics-tables.js";
import { panelsBySource, type View, ZERO } from "./view.js";

const RESIDUAL: Axis = { field: "residual", label: "Residual (standard normal if the model is right)" };
/** Beyond this many dots a panel shows no more, and a page slows. */
const MOST_DOTS = 1500;

/** Thins each source to about `MOST_DOTS` rows, and keeps every large residual. The stride is odd, so that it does not keep falling on the same ages. */
function thinned(rows: readonly Row[]): Row[] {
  return [...groupBy(rows, ({ source }) => source).values()].flatMap((own) =>
    own.filter(
      ({ residual }, k) => k % (Math.ceil(own.length / MOST_DOTS) | 1) === 0 || Math.abs(Number(residual)) > 3.5,
    ),
  );
}

/** The residuals against each axis, and their distribution. Those against the first `shown` axes are not folded away. */
function standardSet(
  what: string,
  rows: readonly Row[],
  panels: Omit<Options, "y">,
  against: readonly Axis[],
  shown = 0,
): Items {
  const distributed = { ...panels, value: "residual", label: "Residual" };
  const dots = thinned(rows);
  return [
    against.map((x, k) => {
      const own = dots
        .filter((row) => typeof row[x.field] === "number")
        .map((row) => ({ source: row.source, year: row.year, [x.field]: row[x.field], residual: row.residual }));
      const about =
        x.field === "prediction"
          ? "Each residual is drawn against the value that the earlier observations predicted. "
          : "";
      return foldedIf(
        k >= shown,
        figure(
          `${what} by ${x.label.toLowerCase().replace(/ \(.*/, "")}`,
          `${about}The residuals should scatter evenly about 0, with 19 in 20 between −2 and 2.`,
          points(own, { ...panels, x, y: RESIDUAL, free: x.type === "whole" ? undefined : "x", layers: [ZERO] }),
        ),
      );
    }),
    folded(
      figure(
        `Distribution of ${what.toLowerCase()}`,
        "If the model is right, the bars follow the standard normal curve.",
        histogram(rows, { ...distributed, normal: true }),
      ),
    ),
    figure(
      `Normal quantiles of ${what.toLowerCase()}`,
      "The sorted residuals against the values that a standard normal would give. The dots should lie on the line. Steeper ends would mean more large residuals than the model allows for.",
      normalQuantiles(rows, distributed),
    ),
  ];
}

function oneStep(view: View): Items {
  const all = oneStepRows(view);
  const panels = panelsBySource(view);
  const joined = (...endings: string[]): Row[] =>
    all
      .filter(({ term }) => endings.some((ending) => String(term).endsWith(ending)))
      .map(({ term, ...own }) => ({
        source: view.nameOf(String(term), own.sex).source,
        ...own,
        cohort: typeof own.age === "number" ? Number(own.year) - own.age : undefined,
      }));
  // A residual is independent of what was predicted beforehand. The fitted value has seen the observation, so it is not.
  const prediction: Axis = { field: "prediction", label: "Prediction (units of the data)" };
  const cohort: Axis = { field: "cohort", label: "Cohort", type: "whole" };
  const asBubbles = (what: string, rows: Row[], y: Axis) =>
    figure(
      `${what} by year and ${y.field}`,
      `One-step-ahead residuals: blue where more was observed than predicted, and orange where less. Patches of one colour would show a misfit.${/^(Age|Length)/.test(what) ? " The residuals of small counts are only approximate." : ""}`,
      bubbles(
        rows.map((row) => ({ source: row.source, year: row.year, [y.field]: row[y.field], residual: row.residual })),
        { y, value: "residual", signed: true, panel: "source", panelWidth: 420 },
      ),
    );
  const numbers = joined(".numbersAtAge");
  const [ages, lengths, weights] = [joined(".ageComposition"), joined(".lengthComposition"), joined(".observedWeight")];
  return [
    under(
      "Catches, indices and covariates, one step ahead",
      standardSet(
        "One-step residuals",
        joined(".catch", ".discards", ".index", ".observations"),
        panels,
        [YEAR, prediction],
        2,
      ),
    ),
    under(
      "Numbers at age, one step ahead",
      asBubbles("Number residuals", numbers, AGE),
      standardSet("Number residuals", numbers, panels, [YEAR, AGE, cohort, { ...prediction, type: "log" }]),
    ),
    under(
      "Ages, one step ahead",
      asBubbles("Age residuals", ages, AGE),
      standardSet("Age residuals", ages, panels, [YEAR, AGE, cohort]),
    ),
    under(
      "Lengths, one step ahead",
      asBubbles("Length residuals", lengths, view.axes.length),
      standardSet("Length residuals", lengths, panels, [YEAR, view.axes.length]),
    ),
    under(
      "Ages at length, one step ahead",
      standardSet("Age-at-length residuals", joined(".ageAtLength"), panels, [YEAR, AGE, view.axes.length], 1),
    ),
    under(
      "Weights, one step ahead",
      asBubbles("Weight residuals", weights, AGE),
      standardSet("Weight residuals", weights, panels, [YEAR, AGE]),
    ),
  ];
}

/** Numbers beside their predictions from the year before, at the ages where the two can differ. */
export function deviationRows({ model, result }: View): Row[] {
  return each(result.stocks, ({ numbersAtAge, predictedNumbersAtAge }, stock) =>
    each(predictedNumbersAtAge, (table, region) => {
      const where = model.regions.length > 1 ? `${stock} in ${region}` : stock;
      const rows = ageRows(table, model, { where }, "predicted")
        .slice(table[0].length)
        .map((row) => {
          const estimated = numbersAtAge[region][Number(row.year) - model.years[0]][Number(row.age) - model.ages[0]];
          return {
            ...row,
            estimated,
            deviation: estimated && row.predicted ? Math.log(estimated / Number(row.predicted)) : null,
          } as Row;
        });
      return rows.filter(({ age }) => rows.some((row) => row.age === age && Math.abs(Number(row.deviation)) > 1e-12));
    }),
  );
}

function numbers(view: View): Items {
  return [...groupBy(deviationRows(view), ({ where }) => String(where))].map(([where, own]) => {
    const rows = own.map(({ where: _, age, ...row }) => ({ age: `age ${age}`, ...row }));
    const panels = { panel: "age", panelWidth: 200 };
    const fish = view.axes.numbers.label;
    return [
      figure(
        `Numbers of ${where} and their predictions`,
        "The dots are the estimated numbers at age, and the line is the numbers predicted from the year before.",
        points(rows, {
          ...panels,
          y: { field: "estimated", label: fish, type: "log" },
          free: "y",
          layers: [{ mark: "line", y: "predicted", ink: true, opacity: 0.6 }],
        }),
      ),
      figure(
        `Numbers of ${where} against their predictions`,
        "The estimated numbers at age, against those predicted from the year before. A dot on the line has a deviation of 0.",
        points(rows, {
          ...panels,
          x: { field: "predicted", label: `Predicted ${fish.toLowerCase()}`, type: "log" },
          y: { field: "estimated", label: fish, type: "log" },
          free: "both",
          layers: [{ mark: "diagonal", dashed: true }],
        }),
      ),
      figure(
        `Deviations of ${where} by year`,
        "The log of the estimated number, less the log of the number predicted from the year before. A trend would suggest a process that the model lacks.",
        points(rows, { ...panels, y: { field: "deviation", label: "Deviation" }, free: "y", layers: [ZERO] }),
      ),
      figure(
        `Distribution of the deviations of ${where}`,
        "The deviations at each age should be roughly normal, and centred on 0.",
        histogram(rows, { ...panels, value: "deviation", label: "Deviation" }),
      ),
    ];
  });
}

export function residuals(view: View): Items {
  const processes = each(view.analyses?.processResiduals?.processes, (rows, source) =>
    rows.map((row) => ({ source, ...row })),
  );
  return [
    !view.result.residuals &&
      notice("plain", "One-step-ahead residuals have not been computed", [
        "A model with random effects should be judged by these, and not by its plain residuals. Add them with: wham residuals FIT",
      ]),
    view.result.residuals &&
      !view.result.residuals.predictions &&
      notice("plain", "These residuals were stored without their predictions", [
        "To see them drawn against their predictions, run this again: wham residuals FIT",
      ]),
    view.result.residuals?.reasons &&
      notice(
        "plain",
        "Some data have no one-step-ahead residuals",
        Object.entries(view.result.residuals.reasons).map(([term, why]) => `${term} ${why}`),
      ),
    headed(
      "Statistics of the one-step residuals",
      oneStepTable(view),
      `Each residual compares an observation with what the earlier observations predict. If the model is right, their mean is near 0, their sd is near 1, 5% lie beyond ±1.96, and their correlation from one year to the next is near 0. Each p is the chance that a right model would depart so far, so about one in 20 is below 0.05 by chance alone. ${oneStepNote(view.model) ?? ""}`.trim(),
    ),
    oneStep(view),
    under("Processes", standardSet("Process residuals", processes, { panel: "source", panelWidth: 300 }, [YEAR], 1)),
    under("Deviations of numbers at age", folded(numbers(view))),
  ];
}
