// A package imports only from earlier layers, only through public entry points, and declares just what it uses.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { conclude, packagesIn } from "../src/workspace.js";

const LAYERS = [
  ["sparse", "autodiff"],
  ["laplace"],
  ["processes", "likelihoods", "growth", "dynamics", "formats", "plots", "runner"],
  ["reference-points", "tagging", "increments", "model"],
  ["importers"],
  ["assessment"],
  ["diagnostics", "simulation"],
  ["families"],
  ["report"],
  ["wham"],
];
/** Within these packages, a folder imports only from its own row and those before it. */
const FOLDERS = {
  model: [["model"], ["keys", "generated"], ["file"], ["review"], ["resolve"], ["write"]],
  assessment: [["equations"], ["advice", "fitting"], ["result"], ["explain"]],
};
/** Everything else must also run in a browser. */
const USE_NODE = ["wham", "runner"];

/** `asset` reads a file of a package, such as a font. */
const IMPORT = /(?:^(?:import|export|\}) .*?from |^\} from |^import |import\(|\basset\()"([^"]+)"/gm;

function layerOf(name) {
  const layer = LAYERS.findIndex((names) => names.includes(name.replace("@wham-ts/", "")));
  return layer < 0 ? undefined : layer;
}

function importsOf(folder) {
  const source = join(folder, "src");
  return readdirSync(source, { recursive: true })
    .filter((file) => /\.tsx?$/.test(file) && !file.includes("generated"))
    .map((file) => join(source, file))
    .flatMap((file) => [...readFileSync(file, "utf8").matchAll(IMPORT)].map(([, target]) => ({ file, target })));
}

function runsAgainstTheFlow(name, folder, file, target) {
  const [from, to] = [file, resolve(dirname(file), target)].map((path) => {
    const [first] = relative(join(folder, "src"), path).split(sep);
    return FOLDERS[name]?.findIndex((row) => row.includes(first)) ?? -1;
  });
  return from >= 0 && to > from;
}

function problemsOf({ name, folder, manifest }) {
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  const used = new Set();
  const problems = importsOf(folder).flatMap(({ file, target }) => {
    const problem = (why) => [`${relative(".", file)}: imports ${target}, ${why}`];
    if (target.startsWith(".") && runsAgainstTheFlow(name, folder, file, target))
      return problem("which is in a later folder");
    if (target.startsWith("."))
      return relative(folder, resolve(dirname(file), target)).startsWith("..")
        ? problem("which is outside its package")
        : [];
    if (target.startsWith("node:")) return USE_NODE.includes(name) ? [] : problem("which a browser lacks");
    const [dependency] = /^(@[^/]+\/)?[^/]+/.exec(target);
    used.add(dependency);
    if (!declared.includes(dependency)) return problem("which its package.json does not declare");
    return layerOf(dependency) >= layerOf(name) ? problem("which is not in an earlier layer") : [];
  });
  const unused = Object.keys(manifest.dependencies ?? {}).filter((dependency) => !used.has(dependency));
  const unplaced = !manifest.private && layerOf(name) === undefined ? [`${name}: is in no layer`] : [];
  return [
    ...problems,
    ...unplaced,
    ...unused.map((dependency) => `${name}: declares ${dependency}, but does not import it`),
  ];
}

conclude(["packages", "apps", "examples"].flatMap(packagesIn).flatMap(problemsOf), "The imports follow the layers.");
