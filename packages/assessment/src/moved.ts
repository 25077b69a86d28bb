// Names that release 0.1.0 exported from this package, and that have moved.

export {
  /** @deprecated Import it from `@wham-ts/importers`. */
  type Imported,
  /** @deprecated Import it from `@wham-ts/importers`. */
  type ImportOptions,
  /** @deprecated Import it from `@wham-ts/importers`. */
  importData,
  /** @deprecated Import it from `@wham-ts/importers`. */
  loadModel,
  /** @deprecated Import it from `@wham-ts/importers`. */
  type ModelOptions,
} from "@wham-ts/importers";
export {
  /** @deprecated Import it from `@wham-ts/model`. */
  type AdviceFile,
  /** @deprecated Import it from `@wham-ts/model`. */
  exportModel,
  /** @deprecated Import it from `@wham-ts/model`. */
  type Files,
  /** @deprecated Import it from `@wham-ts/model`. */
  type Folder,
  /** @deprecated Import it from `@wham-ts/model`. */
  filesIn,
  /** @deprecated Import it from `@wham-ts/model`. */
  jsonSchema,
  /** @deprecated Import it from `@wham-ts/model`. */
  type Model,
  /** @deprecated Import it from `@wham-ts/model`. */
  type ModelFile,
  /** @deprecated Import it from `@wham-ts/model`. */
  type NamedContent,
  /** @deprecated Import it from `@wham-ts/model`. */
  type Plugin,
  /** @deprecated Import it from `@wham-ts/model`. */
  type PluginOptions,
} from "@wham-ts/model";
