// A SAM assessment as a model file that gives the same fit.
import type { ModelFile, NamedContent, WrittenFleet, WrittenStock } from "@wham-ts/model";
import { describeRuns, groupBy, membersOf, total } from "@wham-ts/model/lists";
import { type Conversion, fileNameOf, type Note, rough, runsOf } from "../conversion.js";
import { catchAccount, enterTables, surveyAccount, ZEROS } from "../lowestoft/accounts.js";
import type { LowestoftFolder } from "../lowestoft/folder.js";
import { immatureAtZero, landingsOf, nearest, spawningOf } from "../lowestoft/tables.js";
import { scannedTagsOf } from "../lowestoft/tags.js";
import { Configuration, shown } from "./configuration.js";
import { Couplings, matrixOf } from "./couplings.js";
import { refuseUncovered } from "./coverage.js";
import { complete, type Data, readData } from "./data.js";
import { geometricMean, Observations, observedIn, type Scale, START_RHO, START_SD } from "./observations.js";

const FLEET = ["fleets", "catch"];
const START_STEP_SD = 0.5;
const rounded = (x: number): { value: number } => ({ value: rough(x) });

/** The ages that share each state of F, in the order of the states' numbers in `keyLogFsta`. */
function statesOf(data: Data): number[][] {
  const { configuration, ages, sources } = data;
  const [caught] = sources;
  const seen = caught.ages.filter((age) => membersOf(caught.table.years).some((year) => observedIn(caught, year, age)));
  if (seen.length === 0) configuration.fail({ file: caught.table.file }, "has no catch above 0. Check the file.");
  const given = matrixOf(data, "keyLogFsta");
  const stateOf = (age: number): number | undefined =>
    given ? given(caught, age) : seen.includes(age) ? Math.min(age, seen[Math.max(0, seen.length - 2)]) : undefined;
  const fished = ages.filter((age) => stateOf(age) !== undefined);
  const refuse = (message: string, row = 0): never =>
    configuration.fail(configuration.placeOf("keyLogFsta", row), message);
  const second = sources.slice(1).find((source) => ages.some((age) => given?.(source, age) !== undefined));
  if (second)
    refuse(
      "has states in a second row, as a model with several catch fleets does. The import supports only one catch fleet.",
      second.row,
    );
  if (!fished.some((age) => seen.includes(age)))
    refuse("has no state of F at any age that is caught. In its first row, give those ages numbers from 0 up.");
  const uncaught = fished.filter((age) => !caught.ages.includes(age));
  if (uncaught.length > 0) refuse(`has a state for age ${describeRuns(uncaught)}, which cn.dat lacks. Write -1 there.`);
  const skipped = membersOf([fished[0], fished[fished.length - 1]]).filter((age) => !fished.includes(age));
  if (skipped.length > 0)
    refuse(
      `has no state for age ${describeRuns(skipped)}, between ages that are fished. The fished ages must follow one another, so give it a number from 0 up.`,
    );
  const dropped = seen.filter((age) => !fished.includes(age));
  if (dropped.length > 0)
    data.note(
      [...FLEET, "fishingMortality", "ages"],
      `Age ${describeRuns(dropped)} has no state of F in keyLogFsta. As in SAM, it is not fished, and its catches are left out.`,
    );
  return [...groupBy(fished, (age) => stateOf(age) ?? 0)].sort(([a], [b]) => a - b).map(([, state]) => state);
}

function walkOf(data: Data, states: readonly number[][]): WrittenFleet["fishingMortality"] {
  const { configuration, sources } = data;
  const youngest = states.map(([age]) => age);
  const given = matrixOf(data, "keyVarF");
  const couplingOf = (age: number) => (given ? given(sources[0], age) : 0);
  const lacking = youngest.filter((age) => couplingOf(age) === undefined).sort((a, b) => a - b);
  if (lacking.length > 0)
    configuration.refuse(
      "keyVarF",
      `has no coupling for age ${describeRuns(lacking)}, whose random walk of F needs a standard deviation. Give that age a number from 0 up.`,
      0,
    );
  const age = (["iid", "exchangeable", "ar1"] as const)[states.length > 1 ? configuration.number("corFlag", 2) : 0];
  return {
    model: "random-walk",
    ages: states.map((state) => (state.length > 1 ? state : state[0])),
    deviations: {
      age,
      sd: new Couplings("step").parameter(youngest, couplingOf, START_STEP_SD),
      rho: age === "iid" ? undefined : { age: { value: START_RHO } },
    },
  };
}

function multiplierOf(
  { configuration, ages, years }: Data,
  fished: readonly number[],
): WrittenFleet["catchMultiplier"] {
  const count = configuration.number("noScaledYears", 0);
  if (count === 0) return undefined;
  const [listed, rows] = [
    configuration.numbers("keyScaledYears") ?? [],
    configuration.rows("keyParScaledYA", ages.length) ?? [],
  ];
  if (
    listed.length !== count ||
    rows.length !== count ||
    new Set(listed).size < count ||
    listed.some((year) => !years.includes(year ?? 0))
  )
    return configuration.refuse(
      "noScaledYears",
      `is ${count}, so keyScaledYears must list ${count} different years of the model, and keyParScaledYA must have ${count} rows. Make them agree.`,
    );
  const scaled = rows.flatMap((row, k) => {
    const couplings = new Set(
      configuration.couplings(
        "keyParScaledYA",
        fished.map((age) => row[age - ages[0]]),
      ),
    );
    if (couplings.size > 1)
      configuration.refuse(
        "keyParScaledYA",
        `is ${shown(row)} in ${listed[k]}, which scales the ages differently. The import supports only one factor for all the ages of a year.`,
        k,
      );
    const [coupling] = couplings;
    return coupling === undefined ? [] : [{ year: listed[k] ?? 0, coupling }];
  });
  const runs = [...groupBy(scaled, ({ coupling }) => coupling)].map(([coupling, own]) => {
    const inOrder = own.map(({ year }) => year).sort((a, b) => a - b);
    const [run, other] = runsOf(inOrder);
    if (other)
      configuration.refuse(
        "keyParScaledYA",
        `has the coupling ${coupling} in ${describeRuns(inOrder)}. The import can share a factor only among consecutive years.`,
      );
    return run;
  });
  const single = runs
    .filter(([first, last]) => first === last)
    .map(([year]) => year)
    .sort((a, b) => a - b);
  const blocks = [
    ...runs.filter(([first, last]) => first < last).map((range) => ({ years: range })),
    ...runsOf(single).map((range) => ({ years: range, each: range[0] < range[1] || undefined })),
  ].sort((a, b) => a.years[0] - b.years[0]);
  return blocks.length > 0 ? { deviations: { year: "iid", treatment: "free", blocks } } : undefined;
}

/** A weight that is missing at a fished age is taken from the nearest year that has one. */
function catchWeights(data: Data, fished: readonly number[]): number[][] {
  const { years, ages, configuration } = data;
  const table = data.folder.table("cw");
  const rows = nearest(data, table);
  const gaps = years.filter(
    (year, y) =>
      year < table.years[0] || year > table.years[1] || fished.some((age) => rows[y][age - ages[0]] === null),
  );
  if (gaps.length > 0)
    data.note(
      [...FLEET, "weight"],
      `${fileNameOf(table.file)} lacks weights for ${describeRuns(gaps)}, so those of the nearest year are used.`,
    );
  const lacking = fished.filter((age) => rows.every((row) => row[age - ages[0]] === null));
  if (lacking.length > 0)
    configuration.refuse(
      { file: table.file },
      `has no weights for age ${describeRuns(lacking)}, which is fished. Add them.`,
    );
  return rows.map((row, y) =>
    row.map((weight, a) => {
      if (weight !== null || !fished.includes(ages[a])) return weight ?? 0;
      const [closest] = [...rows.keys()]
        .filter((k) => rows[k][a] !== null)
        .sort((j, k) => Math.abs(j - y) - Math.abs(k - y));
      return rows[closest]?.[a] ?? 0;
    }),
  );
}

function scaleOf(
  { sources: [caught], years, ages }: Data,
  fished: readonly number[],
  weights: readonly number[][],
): Scale {
  const own = membersOf(caught.table.years);
  const cells = own
    .flatMap((year) => fished.map((age) => ({ year, age, value: observedIn(caught, year, age) ?? 0 })))
    .filter(({ value }) => value > 0);
  const means = [...groupBy(cells, ({ age }) => age).values()].map(
    (each) => total(each.map(({ value }) => value)) / each.length,
  );
  return {
    recruitment: 2 * Math.max(...means),
    biomass:
      (2 * total(cells.map(({ year, age, value }) => value * weights[year - years[0]][age - ages[0]]))) / own.length ||
      1,
    typical: geometricMean(cells.map(({ value }) => value)),
  };
}

function curveOf({ configuration, years, note }: Data, { recruitment, biomass }: Scale): object {
  const code = configuration.number("stockRecruitmentModelCode", 0);
  if (code === 1 || code === 2)
    return {
      model: code === 1 ? "ricker" : "beverton-holt",
      alpha: rounded(((code === 1 ? Math.E : 2) * recruitment) / biomass),
      beta: rounded(1 / biomass),
    };
  if (code === 61) {
    note(
      ["stocks", "stock", "recruitment"],
      "A hockey stick is hard to estimate, since the search can stall at its corner. If the assessment fixes its plateau and breakpoint, fix them here too, by writing each as a plain number, as in breakpoint: 150000.",
    );
    return { model: "hockey-stick", plateau: rounded(recruitment), breakpoint: rounded(biomass) };
  }
  if (code !== 3) return { model: "random-walk" };
  const given = configuration.numbers("constRecBreaks");
  const breaks = given?.map((year) => Math.floor(year ?? Number.NaN));
  if (breaks?.some((year, k) => !(year > (breaks[k - 1] ?? years[0]) && year < years[years.length - 1])))
    configuration.refuse(
      "constRecBreaks",
      `is ${shown(given ?? [])}, which makes a period with no recruitments to estimate its mean from. Give years in ascending order, from ${years[1]} to ${years[years.length - 2]}.`,
    );
  return { model: "mean", breaks, mean: rounded(recruitment) };
}

function stockOf(data: Data, scale: Scale): WrittenStock {
  const { configuration, ages } = data;
  const cells = configuration.numbers("keyVarLogN") ?? ages.map((_, a) => Math.min(a, 1));
  const couplings = configuration.couplings("keyVarLogN", cells);
  const couplingOf = (age: number) => couplings[age - ages[0]];
  const lacking = ages.filter((age) => couplingOf(age) === undefined);
  if (lacking.length > 0)
    configuration.refuse(
      "keyVarLogN",
      `is ${shown(cells)}, with no coupling for age ${describeRuns(lacking)}, which needs a standard deviation. Give that age a number from 0 up.`,
    );
  const sds = new Couplings("process");
  const [recruits, older] = [ages.slice(0, 1), ages.slice(1)].map((own) => sds.parameter(own, couplingOf, START_SD));
  sds.settle();
  return {
    maturity: immatureAtZero(data, complete(data, "mo")),
    weight: complete(data, "sw"),
    naturalMortality: complete(data, "nm"),
    ...spawningOf(data, (quantity) => complete(data, quantity)),
    initialNumbers: { model: "diffuse" },
    recruitment: { ...curveOf(data, scale), deviations: { sd: recruits } },
    survival: { deviations: { year: "iid", age: "iid", sd: older } },
  };
}

function fbarAgesOf({ configuration, ages, note }: Data): number[] | undefined {
  const range = configuration.numbers("fbarRange", [2], "the first and the last age");
  if (!range) {
    note(
      ["ages"],
      "No fbarRange is given, so Fbar is the mean over all ages. SAM would choose its own range. List the ages that you want under fbarAges.",
    );
    return undefined;
  }
  const [first, last] = range.map((age) => ages.indexOf(age ?? Number.NaN));
  if (first >= 0 && last >= first) return ages.slice(first, last + 1);
  return configuration.refuse(
    "fbarRange",
    `is ${shown(range)}, but must be two of the ages ${describeRuns(ages)}, in order.`,
  );
}

/** Notes what the assessment may have that is in none of the files. */
function noteUnseen({ configuration, sources, folder, note }: Data): void {
  if (configuration.isDefault) {
    note(
      ["format"],
      'There is no model.cfg, so SAM\'s default configuration is used. Review which ages share a parameter: they are the inner lists under "ages" and "estimate".',
    );
    return;
  }
  const tags = folder.find("tag.dat");
  const unseen = [
    !sources.some(({ weights }) => weights) && "weights of observations (weight_K.dat)",
    !tags && "tags (tag.dat)",
  ].filter(Boolean);
  note(
    ["format"],
    `The assessment's R script may add weights of observations, tags and fixed parameters, which the import cannot see. Without them the fit will differ from SAM's, so check the script. ${unseen.length > 0 ? `Save any ${unseen.join(" and ")} beside the data, and import again. ` : ""}Write any fixed parameter in the model file as a plain number, as in sd: 0.2.`,
  );
  if (
    !tags &&
    configuration.keys.some(
      (key) => /^key(LogFsta|VarObs)$/.test(key) && configuration.rows(key, 1)?.length === sources.length + 1,
    )
  )
    note(
      ["format"],
      "The configuration's matrices have one row more than the catch and the surveys need, so the assessment probably has tags. They are not in this model. Save them as tag.dat, and import again.",
    );
}

function enterObservations(data: Data, fished: readonly number[], weight: readonly number[][]): void {
  catchAccount(data, weight)
    .pass(ZEROS, ({ value }) => value === 0)
    .lose(
      "keyLogFsta gives their age no state of F, so that age is not fished, as in SAM",
      ({ age = 0 }) => !fished.includes(age),
    );
  for (const survey of data.surveys) surveyAccount(data, survey).pass(ZEROS, ({ value }) => value === 0);
  for (const { row, weights } of data.sources)
    data.ledger.count(
      { source: `weight_${row + 1}.dat`, data: "weights of observations" },
      weights?.rows.flat().filter((value) => value !== null).length ?? 0,
    );
}

/** Without `conf`, it has SAM's default configuration. */
export function fromSam(conf: NamedContent | undefined, folder: LowestoftFolder): Conversion {
  const notes: Note[] = [];
  const configuration = new Configuration(conf);
  refuseUncovered(configuration);
  const data = readData(configuration, folder, (path, message) => void notes.push({ path, message }));
  const { years, ages, sources } = data;
  noteUnseen(data);
  const states = statesOf(data);
  const fished = states.flat().sort((a, b) => a - b);
  const weight = catchWeights(data, fished);
  const scale = scaleOf(data, fished, weight);
  const observations = new Observations(data);
  enterObservations(data, fished, weight);
  const file: ModelFile = {
    format: 1,
    years: [years[0], years[years.length - 1]],
    ages: [ages[0], ages[ages.length - 1]],
    fbarAges: fbarAgesOf(data),
    peels: "by-source",
    biasCorrection: configuration.words("logNMeanAssumption")[0] === 1 ? { process: true } : undefined,
    stocks: { stock: stockOf(data, scale) },
    fleets: {
      catch: {
        weight,
        landings: landingsOf(data, fished, weight),
        fishingMortality: walkOf(data, states),
        catchMultiplier: multiplierOf(data, fished),
        numbersAtAge: observations.numbersAtAge(sources[0], fished, FLEET),
      },
    },
    indices: observations.indices(scale),
    scannedTags: scannedTagsOf(data),
  };
  observations.settle();
  configuration.throwIfRefused();
  enterTables(data, (name) => /^weight_\d+\.dat$/i.test(name));
  return { file, notes, needs: [], ledger: data.ledger.entries };
}
