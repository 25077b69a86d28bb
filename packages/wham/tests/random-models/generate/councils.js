// What councils ask of advice: given reference points, interim years, further rules and a retrospective adjustment.
import { diceOf } from "../dice.js";
import { hasCurves } from "./advice.js";
import { each } from "./idioms.js";

/** Whether a rule, or the catch options, must simulate futures in order to find a catch or an F. */
export const simulates = (rule) => Boolean(rule?.rebuildBy || (rule?.pStar && !rule.cv));

function givenPoints(dice) {
  const [ssb, fbar] = [dice.between(2000, 12000), dice.between(0.1, 0.4)];
  return {
    ssbLimit: dice.maybe(0.6, ssb),
    ssbTrigger: 1.25 * ssb,
    ssbTarget: dice.maybe(0.6, 1.5 * ssb),
    fbarTarget: fbar,
    fbarLimit: dice.maybe(0.5, 1.5 * fbar),
  };
}

/** With dice of its own, so that the rest of the model stays as it is. */
export function withCouncilRules(file, seed) {
  const dice = diceOf(`councils ${seed}`);
  if (!dice.chance(0.3)) return file;
  const { referencePoints, projections } = file;
  const given = dice.maybe(0.75, () => givenPoints(dice));
  Object.assign(referencePoints, { given, overfishedBelow: dice.maybe(0.4, () => dice.between(0.3, 1)) });
  const of = (isGiven) =>
    dice.pick([undefined, "spr", ...(isGiven ? ["given"] : []), ...(hasCurves(file) ? ["msy"] : [])]);
  const buffer = () => ({ pStar: dice.between(0.2, 0.5), of: of(given), cv: dice.between(0.3, 1) });
  const plan = () => ({ rebuildBy: file.years[1] + 4, chance: dice.maybe(0.7, 0.6), of: of(given?.ssbTarget) });
  const covariates = file.covariates && each(Object.keys(file.covariates), () => "last");
  const mohnsRho = () =>
    dice.maybe(0.3, () =>
      dice.pick([dice.between(-0.2, 0.6), each(Object.keys(file.stocks), () => dice.between(-0.2, 0.6))]),
    );

  for (const scenario of Object.values(projections)) {
    scenario.mohnsRho = mohnsRho();
    if (dice.chance(0.6)) scenario.fishing = given && dice.chance(0.6) ? "ices" : buffer();
  }
  // These take a thousand futures each, so they are rare.
  if (dice.chance(0.12))
    projections.planned = {
      years: 4,
      covariates,
      fishing: dice.chance(0.5) ? plan() : [{ f: 0.2 }, { ...buffer(), cv: undefined }, "last", "last"],
    };
  if (!file.catchOptions && dice.chance(0.7)) {
    const { pStar, ...rest } = buffer();
    const { rebuildBy, ...more } = plan();
    file.catchOptions = {
      interim: dice.maybe(0.7, () =>
        dice.pick([
          "last",
          "average",
          "continue",
          { catch: dice.between(500, 1500) },
          [{ f: 0.2 }, "spr"],
          ...(given ? ["ices"] : []),
          ...(hasCurves(file) ? ["msy"] : []),
        ]),
      ),
      covariates,
      ices: given && dice.chance(0.7),
      mohnsRho: mohnsRho(),
      ...(dice.chance(0.08) ? { rebuildBy: [rebuildBy], ...more } : { pStar: [pStar], ...rest }),
    };
  }
  return JSON.parse(JSON.stringify(file));
}
