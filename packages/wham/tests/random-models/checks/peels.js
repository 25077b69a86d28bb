// A model that is cut short is the model of a file that ends sooner.
import { fitModel, Prepared } from "@wham-ts/assessment";
import { retrospective } from "@wham-ts/diagnostics";
import { keyOf } from "@wham-ts/laplace";
import { peeled, recentred, resolveModel } from "@wham-ts/model";
import { mustAgree } from "../compare.js";
import { cutByHand } from "../cut.js";

export async function peelAsCutFile({ file, assessment }) {
  if (!assessment.result.converged) return;
  // A tie or a prior is on the mean of M's table, which a peel takes over all the years, as it does any input's.
  const isHeldByItsMean = ({ pattern, parameter: { elements } }) => {
    const keys = elements.flatMap(({ variable }) => (variable ? keyOf(variable) : []));
    return pattern && (elements.some(({ prior }) => prior) || new Set(keys).size < keys.length);
  };
  if (assessment.model.stocks.some(({ naturalMortality }) => naturalMortality.filter(Boolean).some(isHeldByItsMean)))
    return;
  const peel = (await retrospective(assessment, { peels: 2 })).peels[1];
  const shorter = cutByHand(file, 2);
  // Peels by source are those by year, if every source goes on to the end.
  const { fleets, indices, scannedTags, years } = assessment.model;
  if (file.peels === "by-source" && (scannedTags || [...fleets, ...indices].some(({ rows }) => rows.at(-1) < years[1])))
    return;
  const byHand = resolveModel(shorter);
  const cut = fitModel(byHand, { start: assessment.values }).result;
  // On the edge of being confounded, one of two fits may be called converged and the other not.
  if (!peel.converged && !cut.converged) return;
  const { nll, fixedEffects, randomEffects } = cut;
  // A file fixes at 0 the selectivity of an age that it never shows. A peel keeps the parameter, which runs to 0.
  const omitted = ({ selectivity }) => selectivity.flatMap((block) => block.omitted).length;
  const unseen = omitted(byHand) - omitted(assessment.model);
  const expected = {
    nll,
    fixedEffects: fixedEffects + unseen,
    randomEffects,
    ssb: cut.ssb.value,
    fbar: cut.fbar.value,
  };
  const found = Object.fromEntries(Object.keys(expected).map((key) => [key, peel[key]]));
  mustAgree("The second peel", found, expected, { tolerance: 1e-3, floor: (path) => (path === "nll" ? 1 : 0) });
  if (unseen === 0) mustReportAlike(recentred(peeled(resolveModel(file), 2)), byHand, assessment.values);
}

/** At the same values, a model that was cut short has the whole result of the file that was. */
function mustReportAlike(shorter, byHand, estimates) {
  // A block of years has its last year in its name, which the two need not agree on. Both leave it at its start.
  const values = new Map([...estimates].filter(([key]) => !key.includes("–")));
  const [found, expected] = [{ ...shorter, advice: byHand.advice }, byHand].map(
    (model) => new Prepared(model).unfitted(values).result,
  );
  mustAgree("The result of the model cut short", found, expected, {
    tolerance: 1e-6,
    floor: () => 1,
    factor: (path) => (path.startsWith("warnings") ? undefined : 1),
  });
}
