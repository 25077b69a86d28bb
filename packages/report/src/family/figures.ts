import type { Result } from "@wham-ts/assessment";
import type { Ensemble, Exploration, MemberFit } from "@wham-ts/families";
import { type Axis, colorsFor, type Figure, kobePlot, type Layer, type Row, YEAR } from "@wham-ts/plots/specs";
import { fbarsOf } from "../advice-tables.js";
import { sharedThreshold } from "../benchmarks.js";
import { figure, type Items } from "../document.js";
import { seriesRows } from "../rows.js";
import { amount, ONE } from "../sections/view.js";
import { sharedAxes } from "../shared-axes.js";
import { effectName, effectTitle } from "./text.js";
import { hasRegions, measureName, quotaName, targetOf } from "./wording.js";

/** The palette has so many colours. */
const MOST_COLOURS = 12;
const EACH = "each model";
const BY_MODEL: Layer = { mark: "line", by: "model" };

type Sound = MemberFit & { result: Result };

const soundOf = ({ fits }: Exploration): Sound[] =>
  fits.flatMap((fit) => (fit.assessment?.result.converged ? [{ ...fit, result: fit.assessment.result }] : []));

/** What the lines are coloured by: by model; or where there are too many, by the first choice of a grid, or by the choice that each one changes. */
function colouring({ family: { design, members, contrasts } }: Exploration): {
  of(fit: MemberFit): string;
  names: string[];
} {
  const [first] = Object.keys(members[0].choices);
  const names = members.map(({ name, choices }, k) => {
    if (members.length <= MOST_COLOURS) return name;
    return design === "crossed" ? `${first}: ${choices[first]}` : (contrasts[k - 1]?.choice ?? name);
  });
  return { names, of: (fit) => names[members.findIndex(({ name }) => name === fit.name)] };
}

export function trajectories(exploration: Exploration): Items {
  const fits = soundOf(exploration);
  if (fits.length === 0) return [];
  const [base] = fits;
  const { axes } = sharedAxes(fits);
  const colours = colouring(exploration);
  const style = { series: "set", colors: colorsFor(colours.names) };
  const all = (rows: (fit: Sound) => Row[], setOf = colours.of): Row[] =>
    fits.flatMap((fit) => rows(fit).map((row) => ({ model: fit.name, set: setOf(fit), ...row })));
  const together = (rows: Row[], y: Axis, more: Partial<Figure> = {}): Figure => ({
    ...style,
    rows,
    x: YEAR,
    y,
    ...more,
    layers: [BY_MODEL, ...(more.layers ?? [])],
  });
  const yearly = ({ result }: Sound, values: readonly (number | null)[] | undefined, at?: Row): Row[] =>
    seriesRows(values, result.years[0], at);
  const relative = (fit: Sound): Row[] =>
    yearly(fit, fit.result.ssb.value).map(({ year, value }) => ({
      year,
      value: Number(value) / Number(base.result.ssb.value[Number(year) - base.result.years[0]]) || null,
    }));
  const panels = (isSeveral: boolean): Partial<Figure> => (isSeveral ? { panel: "of", free: "y" } : {});
  const target = `F${targetOf(exploration)}`;
  const threshold = sharedThreshold(fits.map(({ model }) => model));
  const isRegional = hasRegions(exploration);
  const standings = ({ advice }: Sound): Row[] => {
    const status = advice?.status?.spr;
    return Object.entries(isRegional ? (status?.regions ?? {}) : { "": status }).flatMap(([of, each]) =>
      each?.ssbRatio && each.fRatio
        ? [{ of, part: "last", ssbRatio: each.ssbRatio.value, fRatio: each.fRatio.value }]
        : [],
    );
  };
  const { design, models } = exploration.result;
  const choices = design === "crossed" ? Object.keys(models[0].choices) : [];
  const ratio: Axis = { field: "value", label: `SSB ÷ that of ${base.name}` };
  return [
    figure(
      "SSB",
      "A line for each model that converged.",
      together(
        all((fit) => yearly(fit, fit.result.ssb.value)),
        axes.ssb,
      ),
    ),
    figure(
      "Relative SSB",
      `Each model's SSB, divided by that of ${base.name}.`,
      together(all(relative), ratio, { layers: [ONE] }),
    ),
    figure(
      "Fbar",
      "The mean F over the Fbar ages, with a line for each model that converged.",
      together(
        all((fit) => fbarsOf(fit.result).flatMap(([of, series]) => yearly(fit, series?.value, { of }))),
        axes.regionFbar,
        panels(isRegional),
      ),
    ),
    figure(
      "Recruitment",
      "The number of fish of each model's first age.",
      together(
        all((fit) =>
          Object.entries(fit.result.stocks).flatMap(([of, stock]) => yearly(fit, stock.recruitment.value, { of })),
        ),
        axes.recruitment,
        panels(fits.some(({ model }) => model.stocks.length > 1)),
      ),
    ),
    figure(
      `SSB against that at ${target}`,
      `Each model's SSB, divided by its own reference point. Below ${threshold.text} the stock is overfished.`,
      together(
        all((fit) => yearly(fit, fit.advice?.status?.spr?.series.ssbRatio.value)),
        amount("SSB ÷ its reference point"),
        { layers: [ONE, { mark: "horizontal", at: threshold.ratio }] },
      ),
    ),
    figure(
      `Last year's status against ${target}`,
      `A point for each model. F is ${isRegional ? "the region's Fbar, and SSB that of the stocks that spawn there" : "full F"}. Left of ${threshold.text} the stock is overfished, and above 1 there is overfishing.`,
      kobePlot(all(standings), { ...style, overfishedBelow: threshold.ratio, panel: isRegional ? "of" : undefined }),
    ),
    (choices.length > 1 ? choices : []).map((choice) =>
      figure(
        `Relative SSB by ${choice}`,
        `Each model's SSB, divided by that of ${base.name}, and coloured by its option. The further apart the colours lie, the more this choice matters.`,
        together(
          all(relative, (fit) => fit.choices[choice]),
          ratio,
          { colors: colorsFor(models.map((row) => row.choices[choice])), layers: [ONE] },
        ),
      ),
    ),
  ];
}

export function effectFigure(exploration: Exploration): Items {
  const { design, measures, effects } = exploration.result;
  const isBridge = design === "cumulative";
  const rows = measures.flatMap((measure, m) => {
    let reached = 0;
    const own = effects.map((effect): Row => {
      const shift = effect.shifts[m];
      const at = {
        quantity: measureName(exploration, measure),
        option: effectName(exploration, effect),
        choice: effect.choice,
      };
      if (!shift) return at;
      if (!isBridge) return { ...at, change: shift.ratio - 1, from: shift.least - 1, to: shift.most - 1 };
      const from = reached;
      reached += shift.part ?? 0;
      return { ...at, change: reached, from, to: reached, direction: reached < from ? "lowers it" : "raises it" };
    });
    return own.some((row) => "change" in row) ? own : [];
  });
  const captions = {
    crossed:
      "The change in each result when an option replaces its choice's first option. The dot is the geometric mean over the other choices, and the line is the range.",
    "one-at-a-time": "The change in each result from the base.",
    cumulative: "Each bar starts where the step before it ended, and its dot is where the step ends.",
  };
  return figure(effectTitle(exploration), captions[design], {
    rows,
    x: { field: "change", label: isBridge ? "Change since the first model" : "Change", type: "percent", include: [0] },
    y: { field: "option", label: "", type: "category" },
    panel: "quantity",
    series: isBridge ? "direction" : "choice",
    colors: isBridge ? colorsFor(["raises it", "lowers it"]) : undefined,
    layers: [
      { mark: "vertical", at: 0 },
      { mark: "span", from: "from", to: "to", opacity: isBridge ? 0.8 : undefined },
      { mark: "dot", ink: isBridge },
    ],
  });
}

export function ensembleFigures(exploration: Exploration, ensemble: Ensemble): Items {
  const fits = soundOf(exploration).filter(({ name }) => Object.hasOwn(ensemble.weights, name));
  if (fits.length === 0) return [];
  const { axes } = sharedAxes(fits);
  const options = ensemble.catchOptions
    .filter((option) => option.spr)
    .sort((a, b) => Number(a.catch?.value) - Number(b.catch?.value));
  const risks = (["overfishing", "overfished"] as const).flatMap((kind) =>
    options.flatMap(({ catch: quota, spr, year, models = {} }) => {
      const at = {
        risk: kind === "overfishing" ? `Overfishing in ${year}` : `Overfished in ${year + 1}`,
        catch: quota?.value,
      };
      return [
        ...Object.entries(models).map(([model, own]) => ({ ...at, part: EACH, model, chance: own[kind] })),
        { ...at, part: "ensemble", chance: spr?.[kind] },
      ];
    }),
  );
  const own = fits.flatMap(({ name, result }) =>
    seriesRows(result.ssb.value, result.years[0], { part: EACH, model: name }),
  );
  const style = { series: "part", colors: { ...colorsFor(["ensemble"]), [EACH]: "#888888" } };
  const layers: Layer[] = [
    { mark: "line", where: ["part", EACH], by: "model", opacity: 0.45 },
    { mark: "line", where: ["part", "ensemble"] },
  ];
  const mixed = ensemble.ssb.map((row) => ({ part: "ensemble", ...row }));
  return [
    figure(
      "Risk by catch",
      "Every model takes the same catch, and is judged by its own reference points. The grey lines are the models, and the blue line is their weighted mean.",
      {
        ...style,
        rows: risks,
        x: { field: "catch", label: axes.weighed(quotaName(exploration, ensemble)).label },
        y: { field: "chance", label: "Chance", type: "percent", include: [0, 1] },
        panel: "risk",
        layers: [...layers, { mark: "dot", where: ["part", "ensemble"] }],
      },
    ),
    figure(
      "SSB of the ensemble",
      "The ensemble's median, and its 95% interval, which includes the uncertainty within the models and the differences between them. The grey lines are the models.",
      {
        ...style,
        rows: [...own, ...mixed],
        x: YEAR,
        y: axes.ssb,
        layers: [{ mark: "band", where: ["part", "ensemble"], from: "lower", to: "upper" }, ...layers],
      },
    ),
  ];
}
