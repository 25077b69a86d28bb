import type { KeyPath } from "@wham-ts/formats";
import type { ModelFile, WrittenStock, WrittenTable } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { MORTALITY } from "../keys/stocks.js";
import { isMap, total } from "../lists.js";
import type { Table } from "../model/along.js";
import type { Specification } from "../model/model.js";
import type { NaturalMortality, Stock } from "../model/stock.js";
import type { Frame } from "./frame.js";
import { asMap, resolveParameter } from "./parameter.js";
import { POSITIVE, resolveTable } from "./tables.js";
import { ageElements, BY_YEAR, BY_YEAR_OR_AGE, resolveVarying, SEXED_KEYS } from "./varying.js";

type Written = Exclude<WrittenStock["naturalMortality"], WrittenTable | undefined>;

const { keys } = MORTALITY;

/** Each age's geometric mean over the years, and what is left of the table; or no pattern, if it is the same in all. */
function splitTable(table: Table): { value: number[]; pattern?: Table } {
  if (table.every((row) => row.every((m, a) => m === table[0][a]))) return { value: [...table[0]] };
  const value = table[0].map((_, a) => Math.exp(total(table.map((row) => Math.log(row[a]))) / table.length));
  return { value, pattern: table.map((row) => row.map((m, a) => m / value[a])) };
}

/** `valuePath` is where the value was written, which for a bare one has no key `value`. */
function resolveRate(
  frame: Frame,
  path: KeyPath,
  written: Written,
  term: string,
  valuePath: KeyPath,
): NaturalMortality {
  const { reader } = frame;
  const { model = keys.model.default, value, exponent, weight, regions: _regions, ...rest } = written;
  reader.allowOnly(
    path,
    written,
    ["model", "regions", ...SEXED_KEYS, ...(model === "weight" ? ["exponent", "weight"] : [])],
    `model: ${model}`,
  );
  if (value !== undefined && written.estimate === undefined && !written.prior && !written.shared) {
    reader.warn(
      path,
      'is estimated, since a parameter written as a map with a "value" is estimated by default. If M is meant to be known, add estimate: false; if not, say estimate: true.',
      { name: "m-estimated" },
    );
  }
  if (model === "weight") {
    if (typeof value !== "number" && value !== undefined)
      reader.fault([...path, "value"], "must be one number with model: weight.");
    const level = { ...rest, value: typeof value === "number" ? value : undefined };
    return {
      ...resolveVarying(frame, path, level, {
        link: "log",
        start: keys.value.start,
        deviations: { axes: BY_YEAR, sd: 0.1, term },
      }),
      byWeight: {
        exponent: resolveParameter(frame, [...path, "exponent"], exponent, {
          link: "log",
          ...declared(keys.exponent),
          biasCorrectedPrior: frame.biasCorrection.process,
        }),
        weight: weight === undefined ? undefined : resolveTable(frame, [...path, "weight"], weight, POSITIVE),
      },
    };
  }
  const split =
    value === undefined || typeof value === "number"
      ? { value, pattern: undefined }
      : splitTable(resolveTable(frame, valuePath, value, POSITIVE));
  if (split.pattern && written.deviations)
    reader.warn(
      [...path, "deviations"],
      "replace the changes over the years in the table of M, of which only each age's geometric mean is kept. To keep those changes, remove the deviations.",
      { name: "m-table-replaced" },
    );
  const elements = ageElements(frame);
  const deviations = { axes: BY_YEAR_OR_AGE, sd: 0.1, elements, term, takes: ["only"] } as const;
  return {
    ...resolveVarying(
      frame,
      path,
      { ...rest, value: split.value },
      { link: "log", ...declared(keys.value), elements, oneForAll: true, oneOffset: true, deviations },
    ),
    pattern: written.deviations ? undefined : split.pattern,
  };
}

export function resolveNaturalMortality(
  frame: Frame,
  path: KeyPath,
  given: WrittenStock["naturalMortality"],
  range: Stock["range"],
): Stock["naturalMortality"] {
  const { reader, regions } = frame;
  const term = path.join(".");
  const written = asMap<Written>(given);
  const common = resolveRate(frame, path, written, term, isMap(given) ? [...path, "value"] : path);
  const exceptions = written.regions ?? {};
  for (const name of Object.keys(exceptions)) {
    const r = reader.find([...path, "regions", name], name, regions, "a region");
    if (r >= 0 && !range.includes(r))
      reader.fault(
        [...path, "regions", name],
        `is for a region that the stock cannot reach. Give it a move there, or remove this.`,
      );
  }
  return regions.map((name, r) => {
    if (!range.includes(r)) return null;
    if (!Object.hasOwn(exceptions, name)) return common;
    const here = [...path, "regions", name];
    const own = asMap<Written>(exceptions[name]);
    const { estimate, prior, shared, ...inherited } = written;
    const kept = own.estimate === false ? {} : own.value === undefined ? { estimate, prior } : { prior };
    const merged = Object.fromEntries(
      Object.entries({ ...inherited, ...kept, ...own }).filter(([, x]) => x !== undefined),
    );
    return resolveRate(frame, here, merged, term, isMap(exceptions[name]) ? [...here, "value"] : here);
  });
}

export function resolveExtraMortality(
  frame: Frame,
  written: ModelFile["extraMortality"] = {},
): Specification["extraMortality"] {
  for (const name of Object.keys(written)) frame.reader.find(["extraMortality", name], name, frame.regions, "a region");
  return frame.regions.map((name) =>
    Object.hasOwn(written, name) && written[name] !== 0
      ? resolveVarying(frame, ["extraMortality", name], written[name], {
          link: "log",
          start: 1,
          deviations: { axes: BY_YEAR, sd: 1 },
        })
      : null,
  );
}
