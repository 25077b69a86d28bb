// A model file that names ASAP3 files: they supply a whole model, and whatever the model file says overrides it.
import { type Asap3, readAsap3 } from "@wham-ts/formats";
import { boundsOf } from "@wham-ts/laplace";
import { type Forms, gridOf, type ModelFile } from "@wham-ts/model";
import { merge, type Reader, slug, valueAt, withoutNulls } from "@wham-ts/model/documents";
import { isMap, type Range } from "@wham-ts/model/lists";
import { fileNameOf, type ImportOptions, type Note } from "../conversion.js";
import { type Asap3Conversion, fromAsap3, type Guesses } from "./convert.js";

type Written = Record<string, unknown>;

const stemOf = (path: string): string => slug(fileNameOf(path).replace(/\.[^.]*$/, "")) || "stock";
const isRange = (x: unknown): x is Range =>
  Array.isArray(x) && x.length === 2 && x.every(Number.isInteger) && x[0] < x[1];

function readFiles(reader: Reader, written: NonNullable<ModelFile["asap3"]>): { name: string; asap: Asap3 }[] {
  const named = isMap(written)
    ? Object.entries(written as Record<string, string>)
    : [written].flat().map((path) => [stemOf(path), path]);
  if (named.length === 0 || new Set(named.map(([name]) => name)).size < named.length)
    reader.fault(
      ["asap3"],
      "must name at least one file, and no two of the same name, since each stock is named after its file. To name the stocks yourself, write asap3: { north: a/cod.dat, south: b/cod.dat }.",
    );
  const files = named.flatMap(([name, path]) => {
    const asap = reader.attempt(["asap3", name], () => {
      const { content, name: file } = reader.files(path);
      return readAsap3(content, file);
    });
    reader.warnings.push(...(asap?.warnings ?? []));
    return asap ? [{ name, asap }] : [];
  });
  reader.throwIfFaulty();
  return files;
}

/** The file's values become M, the initial numbers and the mean recruitment, unless the model file gives a value or another model. */
function applyGuesses(stock: Written, { initialNumbers, naturalMortality }: Guesses): void {
  const fill = (
    parent: Written,
    key: string,
    models: readonly unknown[],
    defaults: (own: Written) => Written,
  ): void => {
    const own = parent[key] ?? {};
    if (isMap(own) && own.value === undefined && models.includes(own.model)) parent[key] = { ...defaults(own), ...own };
  };
  const isConstant = naturalMortality.every((row) => row.join() === naturalMortality[0].join());
  fill(stock, "naturalMortality", [undefined, "by-age"], (own) => ({
    value: isConstant ? naturalMortality[0] : naturalMortality,
    estimate: "prior" in own || "shared" in own,
  }));
  if (!initialNumbers) return;
  fill(stock, "initialNumbers", [undefined, "by-age"], () => ({ value: initialNumbers }));
  if (isMap(stock.recruitment) && stock.recruitment.model === "mean")
    fill(stock.recruitment, "mean", [undefined], () => ({ value: initialNumbers[0] }));
}

/** Moves the file's starting values of a block that lie outside its bounds to the nearer one. */
function clampBlock(block: Written, forms: Forms, ages: Range): boolean {
  const form = forms.selectivity[String(block.form)];
  const declared = Object.values(form.parameters(gridOf(form, ages, undefined)));
  const bound = (side: "lower" | "upper", k: number): number =>
    Number((Array.isArray(block[side]) ? block[side][k] : block[side]) ?? boundsOf(declared[k].link)[side]);
  const given = block.value as number[];
  block.value = given.map((value, k) => Math.max(bound("lower", k), Math.min(bound("upper", k), value)));
  return given.join() !== String(block.value);
}

/** Whether the user has replaced what a note is about, or dropped it. */
const isOverruled = (written: Written, { path }: Note): boolean =>
  path.some((_, k) => valueAt(written, path.slice(0, k + 1)) === null) ||
  (valueAt(written, path) !== undefined && (path[0] === "selectivity" || path[0] === "fbarAges"));

export function mergeAsap3(reader: Reader, forms: Forms, written: Written, options: ImportOptions): Asap3Conversion {
  const files = readFiles(reader, written.asap3 as NonNullable<ModelFile["asap3"]>);
  const { years: available, ages: count, file: name } = files[0].asap;
  const { years, ages } = written;
  if (years !== undefined && !(isRange(years) && years[0] >= available[0] && years[1] <= available[1]))
    reader.fault(["years"], `must be a range [first, last] within ${available.join("–")}, the years of ${name}.`);
  if (ages !== undefined && ages !== count && !(isRange(ages) && ages[1] - ages[0] + 1 === count))
    reader.fault(["ages"], `must cover ${count} ages, as ${name} does.`);
  reader.throwIfFaulty();
  const firstAge = isRange(ages) ? ages[0] : 1;
  const conversion = fromAsap3(files, { years: years as Range | undefined, firstAge }, options);
  const { asap3: _, ...rest } = written;
  const file = withoutNulls(merge(conversion.file, rest)) as Written;
  for (const [stock, guesses] of Object.entries(conversion.guesses)) {
    const own = valueAt(file, ["stocks", stock]);
    if (isMap(own)) applyGuesses(own, guesses);
  }
  const notes = conversion.notes.filter((note) => !isOverruled(written, note));
  for (const block of Object.keys(conversion.file.selectivity ?? {})) {
    const [own, merged] = [written, file].map((root) => valueAt(root, ["selectivity", block]));
    const isFromFile = own === undefined || (isMap(own) && !("value" in own) && !("form" in own));
    if (isFromFile && isMap(merged) && clampBlock(merged, forms, [firstAge, firstAge + count - 1]))
      notes.push({
        path: ["selectivity", block],
        message: `The ASAP file gives the selectivity ${block} values that are outside its bounds here. Each was moved to the nearer bound. To keep them, widen "lower" or "upper" of this block and give its "value".`,
      });
  }
  const needs = conversion.needs.filter(
    ({ path }) => valueAt(file, path) === undefined && valueAt(file, path.slice(0, -1)) !== undefined,
  );
  return { ...conversion, file, notes, needs };
}
