import { CATALOGUE, TEXTS } from "./generated/examples.js";

/** A built-in example, as `wham example` would write it. */
export interface Example {
  /** What it shows, in one line. */
  readonly about: string;
  /** The name of its model, study or family file. */
  readonly main: string;
  /** The text of each file, by name. All their data are simulated. */
  readonly files: Readonly<Record<string, string>>;
}

/** The built-in examples by name, such as `example-stock`, for an app that has no disk to copy them to. */
export const examples: Readonly<Record<string, Example>> = Object.fromEntries(
  Object.entries(CATALOGUE).map(([name, { files, ...rest }]) => [
    name,
    { ...rest, files: Object.fromEntries(Object.entries(files).map(([file, k]) => [file, TEXTS[k]])) },
  ]),
);
