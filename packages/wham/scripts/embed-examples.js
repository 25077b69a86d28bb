// Embeds each built-in example, with the files that it names, so that a bundle or a browser needs no folder of them.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const texts = [];

/** The files by name, each as its place among the texts. Examples that share data share its text. */
function gather(folder, name, files, as = name) {
  const text = readFileSync(join(folder, name), "utf8");
  files[as] = texts.includes(text) ? texts.indexOf(text) : texts.push(text) - 1;
  const named = name.endsWith(".yaml") ? (text.replace(/#.*/g, "").match(/[\w-]+\.(csv|yaml)/g) ?? []) : [];
  for (const other of named) if (!(other in files) && existsSync(join(folder, other))) gather(folder, other, files);
  return files;
}

const examples = Object.entries(JSON.parse(readFileSync("examples/index.json", "utf8"))).map(
  ([name, { file, about, also = [] }]) => {
    const folder = join("examples", dirname(file));
    const main = ["study.yaml", "family.yaml"].includes(basename(file)) ? basename(file) : "model.yaml";
    const files = gather(folder, basename(file), {}, main);
    for (const other of also) gather(folder, other, files);
    return [name, { about, main, files }];
  },
);
mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/examples.ts",
  `export const TEXTS: string[] = ${JSON.stringify(texts)};
export const CATALOGUE: Record<string, { about: string; main: string; files: Record<string, number> }> = ${JSON.stringify(Object.fromEntries(examples))};
`,
);
