// What the optimiser found, put in the model file's words, with what to try.
import { boundsOf, type Fit, keyOf, preventsConvergence, toNatural } from "@wham-ts/laplace";
import type { Model } from "@wham-ts/model";
import type { Explanation } from "../result/types.js";
import { type Cause, causesOf } from "./causes.js";
import { CORNER, describeLabels, hasHockeyStick } from "./wording.js";

type Rule = readonly [pattern: RegExp, advice: string];

/** By the parameter's path, the side that it ran to and the bound there. The first that matches is used. */
const AT_LIMIT: readonly Rule[] = [
  [
    /deviations\.sd lower/,
    "The data show no such variation. Remove these deviations, or give their sd a known value or a prior.",
  ],
  [
    /concentration upper/,
    "These compositions vary no more than their sample sizes imply. The multinomial fits them as well, with one parameter fewer.",
  ],
  [
    /numbersAtAge\.(sd|variance\.dispersion|extraSd\.\S+).* lower/,
    "The fit goes through these data exactly, which it can do where nothing else informs those fish. Make this one parameter with that of another age, as in estimate: [1, [2, 3]], or give it a known value.",
  ],
  [
    /(sdScale|Composition\.sd) lower/,
    "The random effects follow these data exactly, so nothing is left to show their error. Give this sd a known value or a prior.",
  ],
  [
    /numbersAtAge\.rho.* lower/,
    "These errors are not correlated. Use correlation: iid, or tie this to the other ages.",
  ],
  [
    /numbersAtAge\.rho.* upper/,
    "The errors of these ages move as one. Tie this to the other ages, or give it a known value.",
  ],
  [
    /fishingMortality\.deviations\.rho\.age upper/,
    "F moves alike at all ages, so its pattern is constant. Use a selectivity with an annual F, or a known rho.",
  ],
  [
    /fishingMortality\.deviations\.sd.* lower/,
    "The data show no change in this F. Tie its sd to that of another state, or give it a known value.",
  ],
  [
    /scannedTags\..*dispersion lower/,
    "The recaptures vary no more than Poisson counts. Give dispersion a small known value.",
  ],
  [/\.rho\.?\w* upper/, "The deviations wander without returning. Try year: random-walk, or a known rho."],
  [/observationSd lower/, "The covariate's error cannot be told from its process. Give observationSd a known value."],
  [
    /^selectivity\..* \(age.* upper 1$/,
    'The data want it above 1, so an age that is known at 1 caps it. Give the block "upper: 20", or make the best-selected age the known one. Fix it at 1 only if that hardly lowers the nll.',
  ],
  [/^selectivity\..* \(age.* lower 0$/, 'That age is not selected. Fix it at 0 by leaving it out of "estimate".'],
  [
    /^selectivity\..* \(parameter \w*[wW]idth\) lower 0$/,
    "The curve is a step between two ages or bins, and any small width fits as well. Give it a small known value.",
  ],
  [
    /^selectivity\./,
    'The data want it beyond that limit. Widen the bounds with "lower" and "upper", or choose another form. Fix it only if that hardly lowers the nll.',
  ],
  [
    /(beta (lower|upper)|steepness upper|alpha upper)/,
    "The data do not determine this stock–recruit curve, and MSY should not be used. Use model: mean, or give a prior.",
  ],
  [
    /fishingMortality \(year.* lower/,
    'Nothing holds F up in a year whose catch is unknown. With fishingMortality: { deviations: { year: random-walk } } it follows the years beside it. List the year under "closed" only if there was no fishing.',
  ],
  [
    /initialNumbers\.fishingMortality lower/,
    "The first year looks unfished. If it was, make this a known 0; if not, give it a prior.",
  ],
  [
    /\.(recruitment|initialNumbers) \(.* lower/,
    "No data show these fish, so they are estimated as none. Random effects (model: mean, or an equilibrium start) would borrow from the other years.",
  ],
  [/catchability/, 'Check the units of the index, or widen the bounds with "lower" and "upper".'],
  [/./, "Give it a known value or a prior."],
];

const TOGETHER: readonly Rule[] = [
  [
    /^(?=.*selectivity\.\S+ \(age)(?=.*catchability)/,
    'A selectivity that is free at every age sets the scale of the index, as the catchability does. Fix the best-selected age at 1, by leaving it out of "estimate".',
  ],
  [
    /^(?=.*selectivity\.\S+ \(age)(?=.*fishingMortality)/,
    'A selectivity that is free at every age sets the scale of F. Fix the best-selected age at 1, by leaving it out of "estimate".',
  ],
  [
    /^(?=.*recruitment\.alpha)(?=.*recruitment\.beta)/,
    "Recruitment does not fall at the lowest SSB seen, so only the curve's plateau is known. Use model: mean, or write the curve with a steepness and give that a prior.",
  ],
  [
    /catchMultiplier/,
    "Misreporting can be estimated only against years in which the catch is trusted. Limit it to blocks of years.",
  ],
  [
    /(naturalMortality|extraMortality)/,
    "These data cannot separate mortality from the scale of the stock. Make it known, or give it a prior.",
  ],
  [
    /./,
    "Make one of them known, or give one a prior. Or make them one parameter, with estimate: [[1, 2]] for two ages or a shared tag for two places.",
  ],
];

const adviceFor = (rules: readonly Rule[], subject: string): string =>
  rules.find(([pattern]) => pattern.test(subject))?.[1] ?? "";

function unsampledStart({ labels, consequences = [], firstSampled }: Cause): Pick<Explanation, "message" | "advice"> {
  const all = [...labels, ...consequences];
  const hasRecruits = all.some(({ name }) => name.endsWith(".recruitment"));
  return {
    message: `There are no ages or lengths${Number.isFinite(firstSampled) ? ` before ${firstSampled}` : ""}, so the first years' numbers and F are undetermined: the data cannot tell apart ${describeLabels(all)}.`,
    advice: `Start from an equilibrium, with an F that suits those years, as in initialNumbers: { model: equilibrium, fishingMortality: 0.2 }${hasRecruits ? "; and let the early recruits borrow from the others, with recruitment: { model: mean }" : ""}. Or begin the model in a later year.`,
  };
}

/** At a power of 1 a Tweedie has only multiples of its dispersion, so whole counts have a density without bound. */
const isOnLattice = ({ fixed, values }: Fit): boolean =>
  fixed.some(
    ({ key, link, label }) =>
      label.name.endsWith("Composition.power") && Number(toNatural(link, values.get(key) ?? 0)) < 1.001,
  );

const ON_LATTICE = {
  message:
    "The power of an mvtweedie composition ran to 1. Its counts are whole numbers, which it then fits without limit, so there is no optimum.",
  advice: "Use dir-mult or the multinomial for such counts, or give power a known value such as 1.5.",
};

function wordsFor(fit: Fit, cause: Cause, hasCorner: boolean): Pick<Explanation, "message" | "advice"> {
  const { finding, labels, consequences = [], collapsedTo } = cause;
  if (cause.firstSampled !== undefined) return unsampledStart(cause);
  const named = describeLabels(labels);
  const subject = labels.map(keyOf).join(" ");
  if (collapsedTo !== undefined)
    return {
      message: `${named} ran almost to 0 (${collapsedTo.toPrecision(1)}), where the likelihood is so sharp that the search stalled, with a gradient of ${fit.maxGradient.toPrecision(2)}.`,
      advice: adviceFor(AT_LIMIT, `${subject} lower 0`),
    };
  switch (finding.kind) {
    case "limit": {
      const bounds = new Set(
        labels.map(
          (label) => boundsOf(fit.fixed.find(({ key }) => key === keyOf(label))?.link ?? "identity")[finding.side],
        ),
      );
      const [bound] = bounds;
      const where =
        bounds.size === 1 && Number.isFinite(bound)
          ? `to its ${finding.side} limit, ${bound}`
          : `as ${finding.side === "upper" ? "high" : "low"} as it can go`;
      return {
        message: `${named} ran ${where}. It is held there, and has no standard error.${consequences.length > 0 ? ` Nothing then informs ${describeLabels(consequences)}.` : ""}`,
        advice: adviceFor(AT_LIMIT, `${subject} ${finding.side} ${bound}`),
      };
    }
    case "uninformed":
      return finding.harmless
        ? {
            message: `The data say almost nothing about ${named}, which has no standard error.`,
            advice: "Make it known; or if it belongs to deviations whose sd ran to 0, remove those.",
          }
        : {
            message: `The data say nothing about ${named}: the likelihood is the same at any value.`,
            advice: 'Make it known, by leaving it out of "estimate"; or give it a prior, or data that bear on it.',
          };
    case "confounded":
      return {
        message: `The data cannot tell apart ${named}: they can change together and fit equally well.`,
        advice: adviceFor(TOGETHER, subject),
      };
    case "saddle":
      return {
        message: `The search stopped at a saddle, not a minimum, in ${named}.`,
        advice: `Try other starting values for them. ${adviceFor(TOGETHER, subject)}`,
      };
    default:
      if (isOnLattice(fit)) return ON_LATTICE;
      return {
        message: `The search stopped short of an optimum, with a gradient of ${fit.maxGradient.toPrecision(2)}. It is steepest in ${named}.`,
        advice: hasCorner
          ? `${CORNER} If that does not help, fit a simpler model first, and start this one from it with --from.`
          : "Fit a simpler model first, with fewer deviations or with known sds, and start this one from it with --from. Check also that the starting values suit the units of the data.",
      };
  }
}

/** The failures come first. */
export function explain(fit: Fit, model?: Model): Explanation[] {
  const explanations = causesOf(fit, model).map((cause) => ({
    kind: cause.finding.kind,
    failure: preventsConvergence(cause.finding),
    parameters: [...new Set([...cause.labels, ...(cause.consequences ?? [])].map(keyOf))],
    ...wordsFor(fit, cause, model !== undefined && hasHockeyStick(model)),
  }));
  if (fit.converged || explanations.length > 0)
    return explanations.sort((a, b) => Number(b.failure) - Number(a.failure));
  return [
    {
      kind: "unfitted",
      failure: true,
      parameters: [],
      message: "The model has not been fitted. These are its starting values.",
      advice: "Fit it before using any number.",
    },
  ];
}
