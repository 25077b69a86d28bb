// A family's CSV files.
import type { Ensemble, Exploration, FamilyResult, ModelRow, Spread } from "@wham-ts/families";
import { writeCsv } from "@wham-ts/formats";
import type { Folder } from "@wham-ts/model";
import type { Row } from "@wham-ts/plots/specs";
import { chanceOverfished, chanceOverfishing } from "../benchmarks.js";
import { tabulated } from "../tabulated.js";

type Column = readonly [heading: string, cell: (row: ModelRow) => string | number | boolean | null | undefined];

/** Each group's differences of AIC have a column of their own, so that no sorting can rank one group against another. */
function aicColumns({ models, groups }: FamilyResult): Column[] {
  const leading = models.find(({ aic }) => aic !== null)?.group;
  const others = groups.filter(
    ({ name }) => name !== leading && models.some(({ group, deltaAic }) => group === name && deltaAic !== null),
  );
  const within = (name?: string) => (row: ModelRow) => (row.group === name ? row.deltaAic : null);
  return [
    ["group", ({ group }) => group],
    ["aic", ({ aic }) => aic],
    ["deltaAic", within(leading)],
    ...others.map(({ name }): Column => [`deltaAicInGroup${name}`, within(name)]),
  ];
}

function modelsCsv(result: FamilyResult): string {
  const { models, measures, ensemble } = result;
  const regions = measures.flatMap(({ region }) => region ?? []);
  const byRegion = (name: string, cell: (row: ModelRow, region: string) => number | null | undefined): Column[] =>
    regions.map((region) => [`${name}.${region}`, (row) => cell(row, region)]);
  const own: Column[] = [
    ["converged", ({ converged }) => converged],
    ...aicColumns(result),
    ["fixedEffects", ({ fixedEffects }) => fixedEffects],
    ["rhoSsb", ({ mohnsRho }) => mohnsRho?.ssb],
    ...byRegion("rhoFbar", ({ mohnsRho }, region) => mohnsRho?.regions[region]?.fbar),
    ["rhoFbar", ({ mohnsRho }) => mohnsRho?.fbar],
    ["rhoRecruitment", ({ mohnsRho }) => mohnsRho?.recruitment],
    ["mase", ({ mase }) => mase],
    ["lastYear", ({ lastYear }) => lastYear],
    ["ssb", ({ ssb }) => ssb?.value],
    ["ssbRatio", ({ status }) => status?.ssbRatio?.value],
    ...byRegion("fbarRatio", ({ status }, region) => status?.regions?.[region]?.fRatio?.value),
    ["fullFRatio", ({ status }) => status?.fRatio?.value],
    ["overfished", ({ status }) => status && chanceOverfished(status)],
    ["overfishing", ({ status }) => status && chanceOverfishing(status)],
    ["advisedCatch", ({ advisedCatch }) => advisedCatch],
    [
      "ensembleWeight",
      ({ name }) => (ensemble && Object.hasOwn(ensemble.weights, name) ? ensemble.weights[name] : null),
    ],
    ["startedFrom", ({ startedFrom }) => startedFrom],
    ["folder", ({ folder }) => folder && `models/${folder}`],
    ["note", ({ failure, reason }) => failure ?? reason],
  ];
  const taken = ["model", ...own.map(([heading]) => heading)];
  const choices = Object.keys(models[0].choices).map(
    (choice): Column => [taken.includes(choice) ? `choices.${choice}` : choice, (row) => row.choices[choice]],
  );
  const columns: Column[] = [["model", ({ name }) => name], ...choices, ...own];
  return writeCsv([columns.map(([heading]) => heading), ...models.map((row) => columns.map(([, cell]) => cell(row)))]);
}

const effectRows = ({ effects, measures }: FamilyResult): Row[] =>
  effects.flatMap(({ choice, option, against, shifts }) =>
    shifts.flatMap((shift, m) => (shift ? [{ choice, option, against, ...measures[m], ...shift }] : [])),
  );

const spread = (name: string, { value, lower, upper }: Partial<Spread> = {}): Row => ({
  [name]: value,
  [`${name}Lower`]: lower,
  [`${name}Upper`]: upper,
});

const statusRows = ({ status, year }: Ensemble): Row[] =>
  Object.entries(status).flatMap(([against, each]) =>
    (each?.ratios ?? []).map((ratio) => ({ against, year, ...ratio })),
  );

const optionRows = ({ catchOptions }: Ensemble): Row[] =>
  catchOptions.map(({ option, year, regions = {}, fullF, ssb, medianSsb, spr, msy, cannotGive, reason, ...rest }) => ({
    option,
    year,
    ...spread("catch", rest.catch),
    ...Object.fromEntries(Object.entries(regions).map(([name, { value }]) => [`fbar.${name}`, value])),
    fullF: fullF?.value,
    ...spread("ssb", ssb),
    medianSsb,
    ...spr,
    overfishingMsy: msy?.overfishing,
    overfishedMsy: msy?.overfished,
    cannotGive: cannotGive?.join("; "),
    reason,
  }));

/** A family's results as CSV, by file name: `models.csv`, and those of the other tables that have rows. */
export function familyTables({ result }: Exploration): Folder {
  const { ensemble, models } = result;
  const others = {
    "effects.csv": effectRows(result),
    "peels.csv": models.flatMap(({ name, group, peels }) =>
      peels.map(({ lastYear, deltaAic }) => ({
        model: name,
        lastYear,
        [result.groups.length > 1 ? `deltaAicInGroup${group}` : "deltaAic"]: deltaAic,
      })),
    ),
    "ensemble-status.csv": ensemble ? statusRows(ensemble) : [],
    "ensemble-catch-options.csv": ensemble ? optionRows(ensemble) : [],
  };
  return {
    "models.csv": modelsCsv(result),
    ...Object.fromEntries(
      Object.entries(others).flatMap(([name, rows]) => (rows.length > 0 ? [[name, writeCsv(tabulated(rows))]] : [])),
    ),
  };
}
