/** The keys and words of the schema that no random model has, each with its reason. */
export const UNREACHED = [
  // These say where a model is read from, or what is said of it.
  /^ModelFile\.(asap3|extends|acknowledge|leftOut)$/,
  // Lengths are refused any likelihood but those of counts.
  /^Written(LengthComposition|AgeAtLength)\.(likelihood: (dirichlet|logistic|mvtweedie)|sd|rho|zero|dispersion|power)/,
  // These are refused as well: the first always, and the second without a plugin.
  /^WrittenInitialNumbers\.shared$/,
  /^WrittenMovement\.seasons$/,
  // This needs an analysis of the fit, and then stands for a number.
  /\.mohnsRho: retrospective$/,
  // M in one region is resolved by the same code as the stock's.
  /^RegionalMortality\.shared$/,
  // A yearly F is resolved by the same code as any other parameter.
  /^(WrittenFishingMortality|FishingDeviations|WrittenExtraSd)\.shared$/,
];
