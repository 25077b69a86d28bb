export { asRead } from "./ageing-error.js";
export { type CurveGrowth, curveLengths } from "./curve-lengths.js";
export { type GrowthCurve, growthCurves } from "./curves.js";
export { byYear, type Lengths, lengthsAround, lengthsByAge, type NextYear, type Sizes, weightsByAge } from "./sizes.js";
export { AgeLength, type Bins, lengthBins } from "./transition.js";
