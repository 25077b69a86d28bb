// Every public name has a comment, which editors and the API reference show.
import { relative } from "node:path";
import { entryPoints, uncommented } from "../src/public-names.js";
import { conclude } from "../src/workspace.js";

conclude(
  uncommented(entryPoints()).map(
    ({ name, file, line }) =>
      `${relative(".", file)}:${line}: ${name} is public. Say in a /** comment */ what it is for, or what is not obvious.`,
  ),
  "Every public name has a comment.",
);
