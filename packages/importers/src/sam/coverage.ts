// The keys of SAM that the import does not cover. It never fits something near them without saying so.
import { type Configuration, shown } from "./configuration.js";

const smoothed = (what: string): string =>
  `models ${what} as a smoothed process. The import does not support that. With 0, the values in the file are taken as known`;
const MIXTURE = "mixes a t distribution into the normal one. The import supports only 0";

/** By key: the values that are covered, and what any other asks for. */
const LIMITED: Readonly<Record<string, readonly [covered: readonly (number | string)[], what: string]>> = {
  stockWeightModel: [[0], smoothed("the stock's weights")],
  catchWeightModel: [[0], smoothed("the weights of the catch")],
  matureModel: [[0], smoothed("maturity")],
  mortalityModel: [[0], smoothed("natural mortality")],
  corFlag: [
    [0, 1, 2],
    "asks for a separable AR(1) of F (3), a correlation fixed at 0.99 (4) or another form. The import supports only 0, 1 and 2",
  ],
  fracMixF: [[0], MIXTURE],
  fracMixN: [[0], MIXTURE],
  fracMixObs: [[0], MIXTURE],
  obsLikelihoodFlag: [["LN"], "fits totals and proportions. The import supports only LN"],
  obsCorStruct: [["ID", "AR", "US"], "names a correlation other than ID, AR and US"],
  keyVarLogP: [[], "asks for larval indices of the stock's components. The import does not support those"],
  stockRecruitmentModelCode: [
    [0, 1, 2, 3, 61],
    "asks for a recruitment model that cannot be imported. The import supports only 0 (random walk), 1 (Ricker), 2 (Beverton–Holt), 3 (mean) and 61 (hockey stick)",
  ],
  initState: [[0], "gives the first year's numbers and F a prior distribution. The import supports only 0"],
  fixVarToWeight: [[0, 1], "is neither 0 (weights are relative) nor 1 (weights are variances)"],
};

/** Keys of development versions, with the value at which each does nothing. */
const DORMANT: Readonly<Record<string, RegExp>> = {
  recruitmentAutocorrelation: /^0( 0)*$/,
  seasonFixedEffect: /^0( 0)*$/,
  keyScaleMModel: /^0( 0)*$/,
  recVarScaleDegree: /^0( 0)*$/,
  isFishingSeason: /^1( 1)*$/,
  fecundityScaling: /^1( 1)*$/,
  seasonTimes: /^0 1$/,
};

const READ =
  `minAge maxAge maxAgePlusGroup keyLogFsta keyVarF keyVarLogN keyLogFpar keyQpow keyVarObs keyCorObs predVarObsLink
  keyXtraSd keyBiomassTreat constRecBreaks logNMeanAssumption noScaledYears keyScaledYears keyParScaledYA fbarRange`.split(
    /\s+/,
  );
/** These act only when a refused option is on. */
const SKIPPED = /^(hockeyStickCurve$|key(StockWeight|CatchWeight|Mature|Mortality))/;

export function refuseUncovered(configuration: Configuration): void {
  for (const key of configuration.keys) {
    const words = configuration.words(key);
    const refuse = (what: string): undefined => configuration.refuse(key, `is ${shown(words)}, which ${what}.`);
    if (Object.hasOwn(LIMITED, key)) {
      const [covered, what] = LIMITED[key];
      // The row of the tags, and of an index without ages, may have no correlation at all.
      if (words.some((word) => !covered.includes(word ?? "NA") && !(key === "obsCorStruct" && word === null)))
        refuse(what);
    } else if (key === "logNMeanAssumption") {
      if (!["", "0 0", "1 1"].includes(words.join(" ")))
        refuse(
          "asks for a bias correction that cannot be imported. The import supports only 0 0 (none) and 1 1 (the mean)",
        );
    } else if (!READ.includes(key) && !SKIPPED.test(key)) {
      const isOff = words.every((word) => word === null || (typeof word === "number" && word < 0));
      if (!isOff && !(Object.hasOwn(DORMANT, key) && DORMANT[key].test(words.join(" "))))
        refuse("is a setting that the import does not know, and that may change the fit");
    }
  }
}
