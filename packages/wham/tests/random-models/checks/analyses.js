// Nothing withheld can move a forecast, and every analysis ends in numbers or a reason.
import { Assessment, fitModel } from "@wham-ts/assessment";
import {
  biasCorrection,
  hindcast,
  jitter,
  leaveOut,
  plainResiduals,
  processResiduals,
  profile,
  residuals,
  retrospective,
  sample,
} from "@wham-ts/diagnostics";
import { InputError } from "@wham-ts/formats";
import { exportModel, filesIn, resolveModel } from "@wham-ts/model";
import { fitReport, summary, tables } from "@wham-ts/report";
import { loadStudy, mse, selfTest } from "@wham-ts/simulation";
import { must, mustAgree, mustBeNumbers } from "../compare.js";
import { partsOf, tablesOf } from "../generate/structure.js";

/** Every observation after a year is changed, but for the catches, the discards and the covariates that are known. */
function withOtherFuture(file, origin) {
  const other = structuredClone(file);
  const isLater = (y) => file.years[0] + y > origin;
  const latent = Object.values(other.covariates ?? {}).filter(({ process }) => process !== "known");
  for (const { data } of Object.values(other.indices).flatMap(({ numbersAtAge }) => numbersAtAge ?? []))
    for (const year of Object.keys(data))
      if (year > origin) data[year] = data[year].map((x, k) => x && x * (1.5 - 0.2 * k));
  for (const row of Object.values(other.scannedTags ?? {}).flatMap(({ data }) => data))
    if (row[3] > origin) row[5] += 5;
  for (const { data } of [...Object.values(other.indices), ...latent].filter((each) => each.data))
    data.value = data.value.map((value, k) => (data.year[k] > origin && value !== null ? 1.5 * value + 0.3 : value));
  for (const source of [...Object.values(other.fleets), ...Object.values(other.indices)].flatMap(partsOf)) {
    for (const rows of [source.ageComposition, source.lengthComposition, source.observedWeight].flatMap(tablesOf))
      for (const [y, row] of rows.entries()) if (isLater(y)) rows[y] = row.map((x, k) => x && x * (1 + 0.2 * k));
    for (const row of tablesOf(source.ageAtLength).flat()) if (row[0] > origin) row[4] += 3;
  }
  for (const row of Object.values(other.tags ?? {}).flatMap(({ recaptures }) => recaptures))
    if (row.year > origin) row.number = Math.floor(row.number / 2);
  return other;
}

export async function blindForecast({ file, assessment, dice }) {
  const horizon = dice.whole(1, 2);
  const other = fitModel(resolveModel(withOtherFuture(file, file.years[1] - horizon)));
  const [one, two] = await Promise.all(
    [assessment, other].map(async (each) => (await hindcast(each, { peels: 1, horizon })).origins[0]),
  );
  if (!one.converged || !two.converged) return;
  const predicted = ({ forecasts }) => forecasts.map((forecast) => forecast.predicted);
  mustAgree("With other withheld data, the forecast", predicted(two), predicted(one), { tolerance: 2e-3 });
}

/** A fit that is stored, or written out with its data, is the same fit. */
export function storedAndExported({ assessment }) {
  const restored = Assessment.restore(JSON.parse(JSON.stringify(assessment)));
  mustAgree("The restored result", restored.result, assessment.result, { tolerance: 1e-6, floor: () => 1e-3 });
  const folder = exportModel(assessment.model);
  const exported = resolveModel({ name: "model.yaml", content: folder["model.yaml"] }, { files: filesIn(folder) });
  // Where a fit has failed, its random effects may have no mode to start from.
  if (!assessment.fit.converged) return;
  const again = fitModel(exported, { start: assessment.values });
  mustAgree("The exported model's nll", again.fit.nll, assessment.fit.nll, { tolerance: 1e-5, floor: () => 100 });
}

/** An analysis may be refused in words. One of its parts may fail, but never by a fault of the program. */
async function outcomeOf(name, analyse) {
  try {
    const outcome = await analyse();
    mustBeNumbers(name, outcome);
    must(!/Cannot read|is not a function|not iterable/.test(JSON.stringify(outcome)), `${name} hides a crash`);
    return outcome;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const ANALYSES = {
  retrospective: (fit) => retrospective(fit, { peels: 2 }),
  hindcast: (fit) => hindcast(fit, { peels: 1, horizon: 2 }),
  residuals: (fit) => residuals(fit),
  processResiduals: (fit) => processResiduals(fit),
  jitter: (fit) => jitter(fit, { replicates: 1, spread: 1 }),
  leaveOut: (fit) => leaveOut(fit),
  profiles: (fit) => profile(fit, { parameters: Object.keys(fit.result.parameters).slice(0, 1) }),
  samples: (fit) => sample(fit, { chains: 1, warmup: 10, draws: 10 }),
  biasCorrection: (fit) => biasCorrection(fit),
  selfTest: (fit) => selfTest(fit, { replicates: 1 }),
};

export async function numbersOrReasons({ assessment, dice, all }) {
  const { model } = assessment;
  const analyses = {};
  for (const name of dice.shuffled(Object.keys(ANALYSES)).slice(0, all ? undefined : 3))
    analyses[name] = await outcomeOf(name, () => ANALYSES[name](assessment));
  const result = { ...assessment.result, retrospective: analyses.retrospective, residuals: analyses.residuals };
  const record = { model, result, analyses };
  await outcomeOf("The plain residuals", () => plainResiduals(record));
  await outcomeOf("The summary and the tables", () => [summary(record), tables(record)]);
  await outcomeOf("The report", () => JSON.parse(JSON.stringify(fitReport(record))));
}

/** A short closed loop. The perfect assessor sees the truth, the quota is caught, and a fit's history is kept. */
export async function closedLoop({ model, assessment, dice }) {
  if (model.stocks.some(({ recruitment }) => recruitment.model === "annual")) return;
  const keepsHistory = dice.chance(0.5);
  const study = {
    format: 1,
    replicates: 1,
    years: 4,
    interval: 2,
    lag: dice.whole(0, 1),
    operatingModels: { truth: keepsHistory ? { fit: "fit" } : { model: "model" } },
    estimationModels: { perfect: "perfect", operating: "operating" },
    harvestRules: { rule: { spr: 40, share: 0.75 } },
  };
  const loops = [];
  const onReplicate = (item, loop) => loops.push({ ...item, ...loop });
  const sources = { model: () => model, fit: () => assessment };
  const outcome = await outcomeOf("The closed loop", () => mse(loadStudy(study, sources), { onReplicate }));
  must(loops.length === 2, `The closed loop fails: ${Object.keys(outcome?.failures ?? { refused: 1 })}`);
  const past = model.years[1] - model.years[0] + 1;
  for (const { estimationModel, ssb, catch: catches, fullF, assessments } of loops) {
    if (keepsHistory)
      mustAgree("The loop's history", ssb.slice(0, past), assessment.result.ssb.value, { tolerance: 1e-6 });
    for (const { year, advice, ssb: seen, failed } of assessments) {
      const y = year - model.years[0];
      if (fullF[y + 1] > 1e-4 && fullF[y + 1] < 5)
        mustAgree(`The catch of ${year + 1}`, catches[y + 1], advice, { tolerance: 1e-6 });
      if (estimationModel === "perfect" && !failed)
        mustAgree("The perfect assessor's SSB", seen, ssb[y - study.lag], { tolerance: 1e-6 });
    }
  }
}
