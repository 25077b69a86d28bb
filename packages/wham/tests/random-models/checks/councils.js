// Each rule of advice does what it says, whatever else the model has.
import { fitModel } from "@wham-ts/assessment";
import { normalCdf } from "@wham-ts/autodiff";
import { residuals, retrospective, valueProfile } from "@wham-ts/diagnostics";
import { normalQuantile } from "@wham-ts/laplace";
import { stochasticProjections } from "@wham-ts/simulation";
import { must, mustAgree, mustBeNumbers } from "../compare.js";
import { isFirm } from "../firm.js";

function icesRule({ fbarTarget, ssbTrigger, ssbLimit = 0 }, { fbar, ssbAtStart }, ssbAfter) {
  const wanted = fbarTarget * Math.min(1, ssbAtStart / ssbTrigger);
  const isLowered = fbar < wanted * (1 - 1e-6);
  must(fbar < wanted * (1 + 1e-6), `ICES's rule gives an Fbar of ${fbar}, above ${wanted}`);
  must(
    fbar === 0 || ssbAfter > ssbLimit * (1 - 1e-4),
    `ICES's rule leaves ${ssbAfter}, below the limit of ${ssbLimit}`,
  );
  must(
    !isLowered || ssbAfter < ssbLimit * (1 + 1e-4),
    `ICES's rule is lowered to ${fbar}, though it leaves ${ssbAfter}`,
  );
}

export function rulesAsAsked({ file, assessment }) {
  const { result } = assessment;
  const { given, overfishedBelow = 0.5 } = file.referencePoints;
  const [ssb, logSe] = [result.ssb.value.at(-1), result.ssb.logSe.at(-1)];
  const least = given?.ssbLimit ?? overfishedBelow * given?.ssbTarget;
  if (least && logSe > 0)
    mustAgree(
      "The chance of being overfished",
      result.givenStatus.overfished,
      normalCdf(Math.log(least / ssb) / logSe),
      { floor: () => 1 },
    );
  const { ssbRatio, kobe } = result.status?.spr ?? {};
  if (kobe && ssbRatio.logSe > 0)
    mustAgree(
      "The same by SPR",
      kobe.overfishedOnly + kobe.both,
      normalCdf(Math.log(overfishedBelow / ssbRatio.value) / ssbRatio.logSe),
      { floor: () => 1 },
    );

  const byIces = result.catchOptions?.find(({ option, reason }) => option === "ices" && !reason);
  if (byIces) icesRule(given, { fbar: byIces.fbar.value, ssbAtStart: byIces.ssbAtStart }, byIces.ssb.value);

  for (const [name, { fishing, ...scenario }] of Object.entries(file.projections)) {
    const projection = result.projections[name];
    if (!fishing.cv || projection.reason || fishing.of === "given" || (scenario.basis ?? "landings") !== "landings")
      continue;
    const point = result.referencePoints[fishing.of ?? "spr"].static;
    const { plain } = assessment.advise({
      projections: { plain: { ...scenario, fishing: { f: point.f.value } } },
    }).projections;
    const buffer = Math.exp(normalQuantile(fishing.pStar) * Math.sqrt(Math.log(1 + fishing.cv ** 2)));
    mustAgree(`The first catch of ${name}`, projection.catch.value[0], buffer * plain.catch.value[0], {
      tolerance: 1e-5,
    });
  }
}

/** Among 500 other futures. A share of that many is good to 0.022, and the rule's own to 0.015. */
export async function chancesAsAsked({ file, assessment }) {
  const { planned } = file.projections;
  if (
    !planned ||
    !isFirm(assessment.result) ||
    assessment.advice.projections.some(({ fishing }) => fishing.some(({ reason }) => reason))
  )
    return;
  const { fishing } = assessment.model.advice.projections.find(({ name }) => name === "planned");
  const { kind, of, chance } = fishing[1];
  const { risks } = (await stochasticProjections(assessment, { estimates: true, replicates: 500 })).scenarios.planned;
  if (!risks[of]) return;
  const share = kind === "pStar" ? risks[of].overfishing[1] : risks[of].atTarget[3];
  must(Math.abs(share - chance) < 0.09, `The rule ${kind} asks for a chance of ${chance}, and has ${share}`);
}

/** REML changes a firm fit only within its errors, and the diagnostics go on working. */
export async function byReml({ model, assessment }) {
  if (!isFirm(assessment.result)) return;
  const advice = { ...model.advice, projections: [], catchOptions: [] };
  let restricted;
  try {
    restricted = fitModel({ ...assessment.model, advice }, { start: assessment.values, reml: true });
  } catch (error) {
    // Under a flat prior the integral need not exist, and to say so is a reason.
    if (error.message.startsWith("REML is not possible")) return;
    throw error;
  }
  const { result } = restricted;
  mustBeNumbers("The REML fit", result);
  must(result.converged || result.explanations, "The REML fit fails with no reason");
  if (!result.converged) return;
  const { value, logSe } = assessment.result.ssb;
  const gap = Math.max(
    ...value.map(
      (ssb, y) => Math.abs(Math.log(result.ssb.value[y] / ssb)) / Math.max(0.01, logSe[y], result.ssb.logSe[y]),
    ),
  );
  must(gap < 3, `REML moves SSB by ${gap} standard errors`);
  mustBeNumbers("Its residuals and its peel", [residuals(restricted), await retrospective(restricted, { peels: 1 })]);
}

/** A parameter that is held where it was changes nothing. */
export async function heldAtItsValue({ assessment, dice }) {
  const { result } = assessment;
  if (!isFirm(result) || result.randomEffects > 400) return;
  const parameter = dice.pick(Object.keys(result.parameters));
  const [point] = (await valueProfile(assessment, { parameter, values: [1], isMultiplier: true })).points;
  must(!point.failure, `Held at its value, ${parameter} fails: ${point.failure}`);
  mustAgree(`With ${parameter} held at its value, the SSB`, point.ssb.value, result.ssb.value, { tolerance: 0.02 });
}
