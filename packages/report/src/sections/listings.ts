// The tables of estimates, and the model as it was given.

import type { AgeTable } from "@wham-ts/assessment";
import { describeFault } from "@wham-ts/formats";
import { amountsOf, compositionsOf, type Fleet, type Index, NO_BLOCK } from "@wham-ts/model";
import { describeRuns, membersOf, total } from "@wham-ts/model/lists";
import { folded, type Items, notice, table } from "../document.js";
import { parameterRows } from "../rows.js";
import { counted, isFemaleSsb } from "../terms.js";
import { unitNote } from "../units.js";
import type { View } from "./view.js";

const SAMPLED = { ageComposition: "ages", lengthComposition: "lengths", ageAtLength: "ages at length" };
const SAMPLED_PART = { landings: "", discards: " in the discards", unsorted: " in the unsorted catch" };

export function listings(view: View): Items {
  const { model, result, firstYear } = view;
  const byAge = (title: string, caption: string, cells: AgeTable) =>
    table(
      title,
      ["Year", ...membersOf(model.ages).map((age) => (age === model.ages[1] ? `${age}+` : String(age)))],
      cells.map((row, y) => [String(firstYear + y), ...row]),
      caption,
      title.startsWith("F at age") ? 3 : 4,
    );
  const fish = view.units.numbers
    ? `The number of fish on 1 January, in ${view.units.numbers}.`
    : `The number of fish on 1 January. ${unitNote(view.units, "numbers")}`;
  const parameters = parameterRows(view).filter(({ estimated }) => estimated === "yes");
  const inRegion = (r: number): AgeTable[] =>
    model.fleets.filter(({ region }) => region === r).map(({ name }) => result.fleets[name].fishingMortalityAtAge);
  return [
    table(
      "Parameters",
      ["Parameter", "Estimate", "Standard error", "Lower 95%", "Upper 95%"],
      parameters.map((row) => [
        row.element === undefined ? row.parameter : `${row.parameter} (${row.element})`,
        row.value,
        row.se,
        row.lower,
        row.upper,
      ]),
      "The estimated parameters, in the units that the model file gives them in. Each interval is worked out on the scale that the parameter is estimated on, such as its log, and so need not be symmetric.",
    ),
    Object.entries(result.stocks).map(([stock, { numbersAtAge }]) =>
      Object.entries(numbersAtAge).map(([region, cells]) =>
        byAge(
          `Numbers at age${model.stocks.length > 1 ? ` of the stock ${stock}` : ""}${model.regions.length > 1 ? ` in the region ${region}` : ""}`,
          fish,
          cells,
        ),
      ),
    ),
    model.regions.map((region, r) => {
      const fleets = inRegion(r);
      return (
        fleets.length > 0 &&
        byAge(
          model.regions.length > 1 ? `F at age in the region ${region}` : "F at age",
          `All fleets together, per year${model.sexes ? ", as the mean of the sexes" : ""}.${result.discards ? " F counts the landings and the discards that die." : ""}`,
          fleets[0].map((row, y) => row.map((_, a) => total(fleets.map((cells) => cells[y][a] ?? 0)))),
        )
      );
    }),
    Object.entries(result.fleets).map(([fleet, { fishingMortalityAtAge }]) =>
      folded(
        byAge(
          `F at age of the fleet ${fleet}`,
          `This fleet's F, per year${model.sexes ? ", as the mean of the sexes" : ""}.`,
          fishingMortalityAtAge,
        ),
      ),
    ),
  ];
}

function particularsOf({ ages }: View["model"], source: Fleet | Index): string[] {
  const { numbersAtAge: data } = source;
  const errors = data?.cholesky ? "unstructured" : data?.rho ? "ar1" : "iid";
  const own =
    "covered" in source
      ? [source.measures && `measures ${source.measures}`, source.power && "with a power"]
      : [
          source.walk &&
            `F a random walk of ${source.walk.states.length} ${source.walk.states.length > 1 ? `states (${source.walk.correlation})` : "state"}`,
          source.retention &&
            `retention ${[...new Set([...source.retention, ...(source.male?.retention ?? [])])].join(", ")}`,
          source.discards?.totals.length
            ? `discards (${source.discards.units}) in ${describeRuns(source.discards.totals.map(({ year }) => year))}`
            : undefined,
          source.varyingF && `F with ${source.varyingF.deviations ? "deviations" : "effects"}`,
        ];
  const numbers =
    data &&
    `numbers at age ${describeRuns(data.ages.map((a) => ages[0] + a))}${data.plusGroup ? "+" : ""} (${errors}${data.variance ? ", variance link" : ""})`;
  return [numbers, ...own].filter((each) => each !== undefined);
}

/** What a model has, as pairs of a label and a description. */
export function describeModel({ model }: Pick<View, "model">): [string, string][] {
  const { years, ages, regions, seasons, lengths, biasCorrection } = model;
  const corrected = Object.entries(biasCorrection)
    .filter(([, isOn]) => isOn)
    .map(([name]) => name);
  const stocks = model.stocks.map(
    ({ name, recruitment, initialNumbers, survival, growth, movement }): [string, string] => [
      `Stock ${name}`,
      [
        `${recruitment.model === "annual" ? "annual" : (recruitment.curve?.form ?? "random-walk")} recruitment`,
        `${initialNumbers.model} initial numbers`,
        survival.some(Boolean) && "survival deviations",
        growth && `${growth.model === "curve" ? growth.form : "by-age"} growth`,
        movement && `${movement.form} movement`,
      ]
        .filter(Boolean)
        .join(", "),
    ],
  );
  const sources = [...model.fleets, ...model.indices].map((source): [string, string] => {
    const blocks = [...new Set([source, source.male ?? source].flatMap(({ selectivity }) => selectivity))]
      .filter((name) => name !== NO_BLOCK)
      .map((name) => `${name} (${model.selectivity.find((block) => block.name === name)?.form})`);
    const samples = compositionsOf(source).map(
      ({ part, kind, data }) =>
        `${data.observations.length} samples of ${SAMPLED[kind]}${SAMPLED_PART[part]} (${data.likelihood})`,
    );
    const weights = source.observedWeight.length > 0 ? [`${source.observedWeight.length} weights`] : [];
    return [
      `${"covered" in source ? "Index" : "Fleet"} ${source.name}`,
      [
        `data in ${describeRuns(amountsOf(source).map(({ year }) => year)) || "no year"}`,
        ...samples,
        ...weights,
        ...particularsOf(model, source),
        ...(blocks.length > 0 ? [`selectivity ${blocks.join(", ")}`] : []),
      ].join("; "),
    ];
  });
  return [
    ["Years", years.join("–")],
    ["Ages", `${ages.join("–")}+, with Fbar over ${describeRuns([...model.fbarAges])}`],
    ...(regions.length > 1 || seasons.length > 1
      ? [["Regions and seasons", `${regions.join(", ")}; ${counted(seasons.length, "season")}`] as [string, string]]
      : []),
    ...(lengths
      ? [
          ["Length bins", lengths.edges?.join(", ") ?? `${lengths.from} to ${lengths.to} by ${lengths.by}`] as [
            string,
            string,
          ],
        ]
      : []),
    ...(model.sexes
      ? [
          [
            "Sexes",
            `two, with SSB of ${isFemaleSsb(model) ? "females" : "both sexes in the stocks that set the key spawners"}`,
          ] as [string, string],
        ]
      : []),
    ...stocks,
    ...sources,
    ...(model.tags ?? []).map(({ name, releases, observations, likelihood, ignored }): [string, string] => [
      `Tags ${name}`,
      `${releases.length} releases in ${describeRuns(releases.map(({ year }) => year)) || "no year"}; ${observations.length} counts of recaptures (${likelihood})${ignored > 0 ? `; ${Number(ignored.toFixed(2))} recaptures that are too early or too late to be fitted` : ""}`,
    ]),
    ...(model.scannedTags ?? []).map(({ name, observations }): [string, string] => [
      `Tags ${name}`,
      `${observations.length} counts, of releases in ${describeRuns(observations.map(({ year }) => year)) || "no year"}`,
    ]),
    ...model.covariates.map(({ name, process, observations }): [string, string] => [
      `Covariate ${name}`,
      `${process.kind}; data in ${describeRuns(observations.map(({ year }) => year))}`,
    ]),
    ["Bias correction", corrected.join(", ") || "none"],
  ];
}

export function configuration(view: View): Items {
  const { model, result, version, date } = view;
  const { warnings = model.warnings } = result;
  const { acknowledged = [] } = model.origin;
  const fit = [
    ["Converged", result.converged ? "yes" : "no"],
    ["nll; AIC", `${result.nll?.toFixed(4)}; ${result.aic?.toFixed(2)}`],
    [
      "Effects",
      `${result.fixedEffects} fixed, ${result.randomEffects} random${result.reml ? `; by REML, with ${result.reml.integrated} fixed effects among the random ones` : ""}`,
    ],
    ["Program", `WHAM for TypeScript ${version ?? ""}${date ? `, on ${date}` : ""}`],
  ];
  return [
    table("Configuration", ["", ""], [["Name", model.name], ...describeModel(view), ...fit]),
    warnings.length > 0 &&
      notice("caution", "Warnings about the input, including any data that were left out", warnings.map(describeFault)),
    acknowledged.length > 0 &&
      notice("plain", "Warnings that the model file acknowledges", acknowledged.map(describeFault)),
    {
      type: "code",
      title: "The model file",
      text:
        model.origin.text ??
        JSON.stringify(
          model.origin.settings,
          (_key, value) => (Array.isArray(value) && value.flat().length > 30 ? "(a table)" : value),
          2,
        ),
    },
  ];
}
