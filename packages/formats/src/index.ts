export { readAsap3 } from "./asap3.js";
export type { Asap3, Asap3Fleet, Asap3Index, Asap3Selectivity, Asap3Table } from "./asap3-types.js";
export { type Cell, writeCsv } from "./csv-writer.js";
export { describeFault, type Fault, InputError, type Place, quote } from "./faults.js";
export {
  type LowestoftSurvey,
  type LowestoftTable,
  lowestoftKind,
  readLowestoftSurveys,
  readLowestoftTable,
} from "./lowestoft.js";
export { isRFile, type RFile, type ROptions, readR } from "./r/read.js";
export type { RValue } from "./r/values.js";
export { readStockSynthesis } from "./stock-synthesis/read.js";
export type {
  Synthesis,
  SynthesisAges,
  SynthesisComposition,
  SynthesisFleet,
  SynthesisRecord,
  SynthesisValue,
} from "./stock-synthesis/types.js";
export { type Row, readSheet, readTable, type Shape, type Table } from "./table.js";
export { type Content, checkSize, readText } from "./text.js";
export { type KeyPath, readYaml, type YamlFile } from "./yaml.js";
export { writeYaml, type YamlComment } from "./yaml-writer.js";
