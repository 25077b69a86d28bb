import { growthCurves } from "../src/index.js";

export const means = { rate: 0.25, asymptoticLength: 70, referenceLength: 15 };
export const ages = [1, 2, 3, 4, 5];
export const growth = { curve: growthCurves["von-bertalanffy"], ages, referenceAge: 1, smallest: 4, means };
