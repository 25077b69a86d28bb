// A figure of one table, which needs neither a fit nor a sound model.
import { type Content, InputError, readTable, type Shape } from "@wham-ts/formats";
import { groupBy, total } from "@wham-ts/model/lists";
import { AGE, type Axis, bars, bubbles, type Figure, lines, points, tiles } from "@wham-ts/plots/specs";
import type { Item } from "@wham-ts/report";
import { cellsOf } from "./cells.js";
import type { Listed } from "./listing.js";

type Read = (shape: Shape) => ReturnType<typeof readTable>;
type Drawn = [caption: string, figure: Figure];

const LENGTH: Axis = { field: "length", label: "Length" };
const NAMES: Readonly<Record<string, string>> = {
  weight: "Weight",
  maturity: "Proportion mature",
  naturalMortality: "M",
  catch: "Catch",
  discards: "Discards",
  indices: "Index",
  observedWeight: "Weight",
};

function series(read: Read, label: string, isCovariate: boolean): Drawn {
  const rows = read({ keys: ["year"], fields: ["value", "cv", "sd"] }).rows.map(
    ({ keys: [year], fields: { value, cv, sd } }) => {
      const spread = sd ?? (cv && !isCovariate ? Math.sqrt(Math.log1p(cv ** 2)) : null);
      const end = (z: number) =>
        value === null || !spread ? null : isCovariate ? value + z * spread : value * Math.exp(z * spread);
      return { year, value, lower: end(-1.96), upper: end(1.96) };
    },
  );
  const y = { field: "value", label, include: isCovariate ? [] : [0] };
  return [
    "With 95% intervals, from the table's own errors.",
    points(rows, { y, layers: [{ mark: "line", opacity: 0.4 }] }),
  ];
}

function composition(read: Read, across: "age" | "length"): Drawn {
  const { rows, categories, fields } = read({ keys: ["year"], fields: ["n"], texts: ["sex"], across, absent: 0 });
  const shares = rows.flatMap(({ keys: [year], texts, values }) => {
    const sum = total(values.map((value) => Math.max(0, value ?? 0)));
    return values.flatMap((value, k) =>
      value && value > 0 ? [{ year, sex: texts?.sex || "both", [across]: categories[k], share: value / sum }] : [],
    );
  });
  const panel = fields.includes("sex") ? "sex" : undefined;
  return [
    `A bubble's area is that ${across}'s share of its year.`,
    bubbles(shares, { y: across === "age" ? AGE : LENGTH, value: "share", panel }),
  ];
}

function agesAtLength(read: Read): Drawn {
  const { rows, categories } = read({
    keys: ["year", "length"],
    fields: ["n"],
    texts: ["sex"],
    across: "age",
    absent: 0,
  });
  const cells = [...groupBy(rows, ({ keys }) => keys[1])].flatMap(([length, own]) => {
    const fish = categories.map((_, a) =>
      total(own.map(({ values, fields }) => ((fields.n ?? 1) * (values[a] ?? 0)) / (total(values.map(Number)) || 1))),
    );
    return fish.flatMap((count, a) => (count > 0 ? [{ length, age: categories[a], fish: count }] : []));
  });
  return [
    "A bubble's area is the number of fish, over all years.",
    bubbles(cells, { x: AGE, y: LENGTH, value: "fish" }),
  ];
}

function byAge(read: Read, label: string): Drawn {
  const { rows, categories } = read({ keys: ["year"], across: "age" });
  const cells = rows.flatMap(({ keys: [year], values }) =>
    values.map((value, a) => ({ year, age: categories[a], value })),
  );
  return ["A line for each age.", lines(cells, { y: { field: "value", label, include: [0] }, series: "age" })];
}

function ageingError(read: Read): Drawn {
  const { rows, categories } = read({ keys: ["age"], across: "age" });
  const cells = rows.flatMap(({ keys: [age], values }) =>
    values.map((chance, a) => ({ age, read: categories[a], chance })),
  );
  const axes = { x: { ...AGE, label: "True age" }, y: { ...AGE, field: "read", label: "Age read" } };
  return ["The chance of each reading.", tiles(cells, { ...axes, value: "chance" })];
}

function tags(read: Read, column: string): Drawn {
  const { rows } = read({ keys: ["year"], fields: [column], mayRepeat: true });
  const sums = [...groupBy(rows, ({ keys }) => keys[0])].map(([year, own]) => ({
    year,
    tags: total(own.map(({ fields }) => fields[column] ?? 0)),
  }));
  return [
    "All the rows of each year together.",
    bars(sums, { y: { field: "tags", label: column === "number" ? "Tags" : "Recaptures", include: [0] } }),
  ];
}

/** The key says what a table is. For one that the model does not use, the headings do. */
function drawn(content: Content, { file, sheet, key = [] }: Listed): Drawn {
  const read: Read = (shape) => readTable(content, file, shape, sheet);
  const headings = cellsOf(content, file, sheet)
    .rows.slice(0, 5)
    .flat()
    .map((cell) => cell.toLowerCase());
  const keys = [key[0], ...key.slice(2)];
  const label = NAMES[keys.findLast((each) => Object.hasOwn(NAMES, each)) ?? ""] ?? "Value";
  if (keys.includes("ageingError")) return ageingError(read);
  if (key[0] === "tags" || key[0] === "scannedTags") return tags(read, key[0] === "tags" ? "number" : "recaptured");
  if (keys.includes("ageAtLength")) return agesAtLength(read);
  if (keys.includes("lengthComposition")) return composition(read, "length");
  if (keys.includes("ageComposition") || keys.slice(-2).join() === "numbersAtAge,data" || headings.includes("n"))
    return composition(read, "age");
  return headings.includes("value") && !headings.includes("age")
    ? series(read, label, key[0] === "covariates")
    : byAge(read, label);
}

export function plotOf(content: Content, table: Listed): Item {
  const none = (why: string): Item => ({
    type: "notice",
    tone: "plain",
    title: `${table.id} cannot be plotted yet`,
    lines: [why],
  });
  try {
    const [caption, figure] = drawn(content, table);
    return figure.rows.length > 0 ? { type: "figure", title: table.id, caption, figure } : none("It has no values.");
  } catch (error) {
    if (error instanceof InputError)
      return none(`${error.faults[0].line ? `Line ${error.faults[0].line}` : table.id}: ${error.faults[0].message}`);
    throw error;
  }
}
