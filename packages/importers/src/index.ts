export type { ImportOptions } from "./conversion.js";
export { type FolderOptions, holdsLowestoft, type Imported, importData } from "./import-data.js";
export { describeLedger, type LedgerEntry } from "./ledger.js";
export { loadModel, type ModelOptions } from "./load.js";
