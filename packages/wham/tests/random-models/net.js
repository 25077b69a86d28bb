// What must hold of any model, tried on a random one.

import { fitModel } from "@wham-ts/assessment";
import { InputError } from "@wham-ts/formats";
import { resolveModel } from "@wham-ts/model";
import { blindForecast, closedLoop, numbersOrReasons, storedAndExported } from "./checks/analyses.js";
import { byReml, chancesAsAsked, heldAtItsValue, rulesAsAsked } from "./checks/councils.js";
import { everyKeyActs } from "./checks/keys.js";
import { peelAsCutFile } from "./checks/peels.js";
import { sameWhenRewritten } from "./checks/rewritten.js";
import { adviceAsAsked, longProjection, optionAsProjection, pathAndMedians, reportedCurve } from "./checks/routes.js";
import { Failure, mustBeNumbers } from "./compare.js";
import { diceOf } from "./dice.js";
import { randomModel } from "./generate/model.js";

const wholeResult = ({ assessment }) => mustBeNumbers("The result", assessment.result);

const QUICK = {
  wholeResult,
  adviceAsAsked,
  reportedCurve,
  longProjection,
  optionAsProjection,
  rulesAsAsked,
  chancesAsAsked,
  everyKeyActs,
  sameWhenRewritten,
};
/** Each of these takes several fits, so models take them in turn. */
const SLOW = {
  peelAsCutFile,
  blindForecast,
  numbersOrReasons,
  closedLoop,
  storedAndExported,
  pathAndMedians,
  byReml,
  heldAtItsValue,
};

/** `all` tries every check, key and rewriting, and `only` just the checks that it names. */
export async function tryModel(seed, { all = false, only } = {}) {
  const { file } = randomModel(seed);
  const model = resolveModel(file);
  let assessment;
  let refusal;
  const fitted = () => {
    try {
      assessment ??= fitModel(model, { retry: false });
      return assessment;
    } catch (error) {
      refusal = error;
      throw error;
    }
  };
  const slow = Object.entries(SLOW).filter((_, k, { length }) => all || only || k === seed % length);
  const failures = [];
  for (const [name, check] of [...Object.entries(QUICK), ...slow].filter(([each]) => only?.includes(each) ?? true)) {
    // With lengths or matrix exponentials, each search that fails takes many seconds.
    const isHeavy = file.lengths || JSON.stringify(file.stocks).includes("simultaneous");
    if (name in SLOW && !all && isHeavy && assessment?.fit.converged === false) continue;
    try {
      const given = { file, model, all, dice: diceOf(`${name} ${seed}`) };
      await check(Object.defineProperty(given, "assessment", { get: fitted }));
    } catch (error) {
      // That a fit cannot begin is a reason too, if it is said in words.
      if (error === refusal && error instanceof InputError) break;
      failures.push(`${name}: ${error instanceof Failure ? error.message : error.stack}`);
    }
  }
  return { converged: assessment?.fit.converged ?? false, failures };
}
