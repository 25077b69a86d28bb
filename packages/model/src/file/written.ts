// The types of what users write. Most are generated from the declarations in ../keys.
import type { Plugin } from "../forms.js";
import type {
  BoundedKeys,
  ModelFile,
  SelectivityKeys,
  SexedKeys,
  WrittenEffect,
  WrittenRate,
} from "../generated/written.js";

export type * from "../generated/written.js";

/** A block of selectivity as it is written: its known values, or a map of keys. */
export type WrittenBlock = number | number[] | SelectivityKeys;
export type WrittenEffects = WrittenEffect[];
/** Any parameter, with all the keys that one can have. */
export type WrittenVarying = WrittenRate | ParameterMap;
export type ParameterMap = BoundedKeys & SexedKeys;

type NamesIn<P> = P extends Plugin
  ? { [Kind in keyof Plugin]-?: keyof NonNullable<P[Kind & keyof P]> }[keyof Plugin & keyof P] & string
  : never;

/**
 * A model file whose forms are built in, or come from these plugins. So a misspelt name does not compile where the file
 * is written in the call. A file of the plain type `ModelFile` may have any names, which are checked when it is read.
 */
export type ModelFileWith<Name extends string, Plugins extends readonly Plugin[]> = string extends Name
  ? ModelFile<Name>
  : [Name] extends [NamesIn<Plugins[number]>]
    ? ModelFile<Name>
    : NoInfer<ModelFile<NamesIn<Plugins[number]>>>;
