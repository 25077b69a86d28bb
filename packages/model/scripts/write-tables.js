// Rewrites the manual's tables of keys, each of which stands between <!-- keys: PART --> and <!-- end of keys -->. With
// --check, fails where one is out of date, or where a key is in none.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "@wham-ts/tooling/command";
import { conclude } from "@wham-ts/tooling/workspace";
import { defaultText, NAMED, PARAMETER_KEYS, VARYING_KEYS } from "./declarations.js";

const PARTS = NAMED.filter(({ keys }) => keys);
const shown = new Set();

/** "WrittenFleet - WrittenIndex" has the keys of the first that the second lacks; "A & B" those that they share. */
function tableOf(request) {
  const [first, operator, second] = request.split(" ").map((word) => PARTS.find(({ name }) => name === word) ?? word);
  if (!first.keys || (operator && !second?.keys)) throw new Error(`There is no such part of a model file: ${request}`);
  const idiom = first.name === "VaryingKeys" ? {} : { ...PARAMETER_KEYS, ...VARYING_KEYS };
  const isWanted = ([name, key]) =>
    idiom[name] !== key && (!operator || (second.keys[name] === key) === (operator === "&"));
  const rows = Object.entries(first.keys)
    .filter(isWanted)
    .map(([name, key]) => {
      shown.add(key);
      return `| \`${name}\` | ${key.description} | ${defaultText(key) ?? ""} |`;
    });
  return ["| Key | Meaning | Default |", "| --- | --- | --- |", ...rows].join("\n");
}

const stale = readdirSync(join(root, "docs"))
  .filter((name) => name.endsWith(".md"))
  .flatMap((name) => {
    const path = join(root, "docs", name);
    const text = readFileSync(path, "utf8");
    const fresh = text.replace(
      /(<!-- keys: (.*?) -->\n)[\s\S]*?(<!-- end of keys -->)/g,
      (_, start, request, end) => `${start}${tableOf(request)}\n${end}`,
    );
    if (fresh === text) return [];
    if (process.argv.includes("--check"))
      return [`The tables of keys in docs/${name} are out of date. Run: npm run keys`];
    writeFileSync(path, fresh);
    return [];
  });
const missing = PARTS.filter(({ keys }) => Object.values(keys).some((key) => !shown.has(key)));
conclude(
  [...stale, ...missing.map(({ name }) => `The manual lacks keys of ${name}. Add <!-- keys: ${name} --> to a page.`)],
  "The manual has every key.",
);
