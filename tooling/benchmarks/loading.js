import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bin, root } from "../src/command.js";
import { inNode } from "./measure.js";

const library = pathToFileURL(join(root, "packages", "wham", "dist", "index.js"));

/** Whole processes that do nothing but load. */
export const loading = () =>
  Object.entries({
    "Node alone": ["-e", "0"],
    "wham --version": [bin, "--version"],
    'import "wham"': ["-e", `import("${library}")`],
  }).map(([name, args]) => ({ Process: name, "CPU s": inNode(args, 7).cpu }));
