/** The functions of `Real` that a plugin is written with. */
export * as math from "@wham-ts/autodiff";
export * from "./browser.js";
export { explore, readFamily } from "./disk/families.js";
export { exportFigures, type FigureOptions, writeFigures } from "./disk/figures.js";
export { readFit, writeFit } from "./disk/fits.js";
export { check, fit, type ModelSource, readModel } from "./disk/models.js";
export { loadPlugins, type Plugin } from "./disk/plugins.js";
export { replicateFile } from "./disk/replicate-file.js";
export { example, importFiles } from "./disk/starting-files.js";
export { readStudy } from "./disk/studies.js";
export { writeWord } from "./disk/word.js";
export { onRedis, onThreads, worker } from "./runners.js";
