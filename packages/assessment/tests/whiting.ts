// The built-in example of SAM's kind, cut to its last years where that is enough.
import { fitModel } from "../src/index.js";
import { model } from "./examples.js";

const FILE = "whiting/model.yaml";
export const NO_ADVICE = { referencePoints: undefined, projections: undefined, catchOptions: undefined };

export const whiting = (changes = {}, options = {}) =>
  model(FILE, { years: [2007, 2024], acknowledge: ["unused-years"], ...NO_ADVICE, ...changes }, options);
export const wholeWhiting = (changes = {}) => model(FILE, { ...NO_ADVICE, ...changes });

const fits = {};
export const whitingFit = () => (fits.short ??= fitModel(whiting()));
