// Two routes to one number agree.
import { project } from "@wham-ts/assessment/advice";
import { catchesIn, modelFunction, totalSsb } from "@wham-ts/assessment/population";
import { evaluate } from "@wham-ts/laplace";
import { withAdvice } from "@wham-ts/model";
import { stochasticProjections } from "@wham-ts/simulation";
import { must, mustAgree } from "../compare.js";
import { hasCurves } from "../generate/advice.js";

const sum = (list) => list.reduce((a, b) => a + b, 0);

/** Whether sizes go on changing in a projection, where a reference point has their mean. */
const hasChangingSizes = ({ stocks }) =>
  Object.values(stocks).some(({ growth, weight, male }) =>
    /"(deviations|effects)"/.test(JSON.stringify([growth, weight, male?.growth, male?.weight])),
  );

/** Under steady conditions, a projection at a reference point's F settles at its SSB and its yield. */
export function longProjection({ file, assessment: { model, values, result } }) {
  const { averageYears, covariates: given, recruitment } = file.referencePoints;
  const { process } = model.biasCorrection;
  const isAdjusted = Object.values(file.stocks).some((stock) => stock.recruitment.biasAdjustment);
  const staysOff = /"(random-walk|blocks)"/.test(
    JSON.stringify(
      Object.values(file.stocks).map((stock) => [stock.survival, stock.recruitment.deviations?.blocks && "blocks"]),
    ),
  );
  if (hasChangingSizes(file) || given || recruitment?.years === "annual" || staysOff) return;
  const { stockRecruit, ...inputs } = averageYears ?? {};
  const assumptions = {
    years: 150,
    averageYears: Array.isArray(averageYears) ? averageYears : inputs,
    covariates: Object.fromEntries(model.covariates.map(({ name }) => [name, "last"])),
  };
  const isPlain = Object.values(file.stocks).every(
    ({ recruitment: { effects, model: form }, survival }) => !effects && !survival?.coupled && form === "beverton-holt",
  );
  const kinds = { spr: "reference", ...(hasCurves(file) && isPlain && !process && !isAdjusted && { msy: "none" }) };
  for (const [kind, level] of Object.entries(kinds)) {
    const point = result.referencePoints[kind].static;
    // A curve that is all but a straight line takes far longer to settle.
    if (!point || point.ssb.value > 100 * Math.max(...result.ssb.value)) continue;
    // Solving for the same F in every year would take most of the time.
    const fishing = [kind, ...new Array(assumptions.years - 3).fill({ f: point.f.value }), kind, kind];
    const asked = withAdvice(model, { projections: { long: { ...assumptions, fishing, recruitment: level } } });
    if (asked.warnings.some(({ key, name }) => key === "projections.long.recruitment" && name.includes("bias")))
      continue;
    const population = evaluate(modelFunction(asked, { observations: false }), values, { unknown: "mean" });
    const long = project(population, asked.advice.projections.at(-1));
    const y = long.conditions.length - 1;
    mustAgree(
      `After 150 years at the ${kind} point, the stock`,
      {
        ssb: totalSsb(long, y),
        yield: sum(catchesIn(long, y)),
        reason: long.reason,
        ...(point.discards && { discards: sum(catchesIn(long, y, "discards")), dead: sum(catchesIn(long, y, "dead")) }),
      },
      { ssb: point.ssb.value, yield: point.yield.value, discards: point.discards?.value, dead: point.deadCatch?.value },
      { tolerance: 2e-3 },
    );
  }
}

/** What counts against a quota: the landings as they are reported, and the discards that the basis adds. */
function quotaOf({ catch: reported, trueCatch = reported, discards, deadCatch }, basis, at = (value) => value) {
  if (!discards || (basis ?? "landings") === "landings") return at(reported.value);
  return at(reported.value) + (basis === "total" ? at(discards.value) : at(deadCatch.value) - at(trueCatch.value));
}

/** What a projection reports is what its rule asked for, and the status is the ratio of what is reported. */
export function adviceAsAsked({ assessment: { model, result, advice } }) {
  const point = result.referencePoints.spr.static;
  if (point && model.stocks.length === 1) {
    const { ssbPerRecruit, unfishedSsbPerRecruit } = Object.values(point.stocks)[0];
    mustAgree("The SPR", ssbPerRecruit.value / unfishedSsbPerRecruit.value, result.referencePoints.percentSpr / 100, {
      tolerance: 1e-6,
    });
  }
  if (point) {
    const { ssbRatio, fRatio } = result.status.spr;
    const expected = [result.ssb.value.at(-1) / point.ssb.value, result.fullF.value.at(-1) / point.f.value];
    mustAgree("The status", [ssbRatio?.value ?? 0, fRatio?.value ?? 0], expected, { tolerance: 1e-6 });
  }
  for (const { name, fishing, basis } of advice.projections) {
    const projection = result.projections[name];
    for (const [k, { kind, value, share }] of fishing.entries()) {
      must(projection.reason || projection.ssb.value[k] !== null, `The projection ${name} stops with no reason`);
      if (projection.ssb.value[k] === null) break;
      const own = projection.referencePoints?.[kind]?.annual?.f.value[k];
      const [found, wanted] =
        {
          catch: [quotaOf(projection, basis, (series) => series[k]), sum([value].flat())],
          f: typeof value === "number" && [projection.fullF.value[k], value],
          fbar: [projection.fbar.value[k], value],
          continue: [projection.fullF.value[k], result.fullF.value.at(-1)],
          last: [projection.fullF.value[k], result.fullF.value.at(-1)],
        }[kind] || (own ? [projection.fullF.value[k], share * own] : []);
      mustAgree(`In year ${k + 1} of ${name}, what its ${kind} rule sets`, found, wanted, { tolerance: 1e-6 });
    }
  }
}

/** A catch option is a projection that takes its catch. */
export function optionAsProjection({ file, assessment }) {
  const [option] = assessment.result.catchOptions ?? [];
  if (!(option?.catch?.value > 0)) return;
  const {
    f,
    fbar,
    catch: amounts,
    spr,
    msy,
    ices,
    pStar,
    rebuildBy,
    of,
    cv,
    chance,
    interim = [],
    ...assumptions
  } = file.catchOptions;
  const y = [interim].flat().length;
  const fishing = [...[interim].flat(), { catch: quotaOf(option, assumptions.basis) }, { f: option.fullF.value }];
  const { same } = assessment.advise({ projections: { same: { ...assumptions, fishing } } }).projections;
  const found = [option.fullF.value, option.fullF.logSe, option.ssb.value];
  mustAgree("The first catch option", found, [same.fullF.value[y], same.fullF.logSe[y], same.ssb.value[y + 1]], {
    tolerance: 1e-3,
  });
}

/** A path that is far from the median of its futures has that beside it. */
export async function pathAndMedians({ assessment }) {
  // The gap is foreseen from the standard errors.
  if (!assessment.fit.converged || assessment.result.ssb.logSe.includes(null)) return;
  if (assessment.advice.projections.some(({ fishing }) => fishing.some(({ reason }) => reason))) return;
  const { scenarios } = await stochasticProjections(assessment, { replicates: 200 });
  for (const [name, { ssb, median, reason }] of Object.entries(assessment.result.projections)) {
    const medians = scenarios[name].ssb.map((spread) => spread.median);
    if (median) mustAgree(`The medians of ${name}`, median.ssb, medians);
    const gap = Math.max(...ssb.value.map((value, k) => Math.abs(Math.log(medians[k] / value))));
    must(
      median || reason || gap < Math.log(1.3),
      `The path of ${name} is ${Math.exp(gap)} times off its median, unsaid`,
    );
  }
}

const CURVES = {
  "beverton-holt": (ssb, alpha, beta) => (alpha * ssb) / (1 + beta * ssb),
  "hockey-stick": (ssb, plateau, breakpoint) => plateau * Math.min(1, ssb / breakpoint),
  ricker: (ssb, alpha, beta) => alpha * ssb * Math.exp(-beta * ssb),
};
const ACTS_ON = { controlling: ["alpha"], limiting: ["beta"], masking: ["alpha", "beta"] };

/** The reported parameters, curve and steepness are those that gave each year's expected recruitment. */
export function reportedCurve({ file, assessment: { model, result } }) {
  for (const [name, { recruitment }] of Object.entries(file.stocks)) {
    const { stockRecruit, ssb, expectedRecruitment } = result.stocks[name];
    if (!stockRecruit) continue;
    const { plateau, breakpoint, alpha = plateau, beta = breakpoint } = stockRecruit.parameters;
    const curve = (spawners, a = 1, b = 1) => CURVES[recruitment.model](spawners, a * alpha.value, b * beta.value);
    mustAgree(
      "The curve",
      stockRecruit.curve.recruitment.value,
      stockRecruit.curve.ssb.map((each) => curve(each)),
    );
    if (stockRecruit.steepness) {
      const [unfished, level] = [stockRecruit.unfishedSsb.value, stockRecruit.unfishedRecruitment.value];
      mustAgree("Steepness", [stockRecruit.steepness.value, level], [curve(unfished / 5) / level, curve(unfished)]);
    }
    const { effects = [] } = recruitment;
    if (effects.some(({ degree }) => degree)) continue;
    const factor = (parameter, year) => {
      const terms = effects.map(({ covariate, name: own = covariate, lag = 0, how = "controlling", value }) => {
        const acted = recruitment.model === "ricker" && how === "masking" ? ["beta"] : ACTS_ON[how];
        const { years, state } = result.covariates[covariate];
        const coefficient = result.parameters[`stocks.${name}.recruitment.effects.${own}`]?.value ?? value;
        return acted.includes(parameter) ? coefficient * state.value[year - lag - years[0]] : 0;
      });
      return Math.exp(sum(terms));
    };
    const [age] = model.ages;
    for (let y = Math.max(1, age); y < ssb.value.length; y++) {
      const year = model.years[0] + y;
      const expected = curve(ssb.value[y - age], factor("alpha", year), factor("beta", year));
      mustAgree(`The expected recruitment of ${year}`, expectedRecruitment.value[y], expected);
    }
  }
}
