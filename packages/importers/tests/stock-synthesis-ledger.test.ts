import { compositionsOf } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { range, total } from "../../assessment/tests/examples.js";
import { completed, expectBalanced, imported, startOf } from "./importing.js";
import { randomParts, synthesisText } from "./synthesis-files.js";

const SEEDS = Number(process.env.WHAM_SYNTHESIS_FILES ?? 20);
const tallied = (ledger, kinds, side, key = "records") =>
  total(ledger.filter(({ data }) => kinds.includes(data)).map((entry) => entry[side][key] ?? 0));

test.each(range(1, SEEDS))("the random file %i is a sound model, and its ledger has the sums of both", (seed) => {
  const parts = randomParts(seed);
  const result = imported({ "data.ss": synthesisText(parts) });
  const { ledger, needs } = result;
  expect(needs.filter(({ file }) => file)).toEqual([]);
  expectBalanced(result);

  const inFile = {
    catch: parts.catches,
    index: parts.indices,
    discards: parts.discards,
    "mean body sizes": parts.meanSizes,
    lengths: parts.lengths,
    "ages,ages at length": parts.ages,
    "mean sizes at age": parts.sizesAtAge,
    environment: parts.environment,
    "general sizes": parts.sizes?.rows,
    releases: parts.tags?.releases,
    recaptures: parts.tags?.recaptures,
  };
  for (const [kinds, rows = []] of Object.entries(inFile))
    expect(tallied(ledger, kinds.split(","), "inFile"), kinds).toBe(rows.length);
  expectClose(tallied(ledger, ["catch"], "inFile", "amount"), total(parts.catches.map((row) => row[3])));

  const model = completed(result);
  const { fleets, indices, tags = [] } = model;
  const sumOf = (observations) => total(observations.map(({ value }) => value));
  const discards = fleets.flatMap((fleet) =>
    fleet.discards && fleet.discards.units !== "ratio" ? fleet.discards.totals : [],
  );
  const supplied = needs.filter(({ key }) => key.endsWith("discards.data")).length;
  expectClose(
    ["catch", "discards", "recaptures"].map((kind) => tallied(ledger, [kind], "inModel", "amount")),
    [
      sumOf(fleets.flatMap(({ totals }) => totals)),
      sumOf(discards) - supplied,
      sumOf(tags.flatMap(({ observations }) => observations)),
    ],
  );
  expect(tallied(ledger, ["index"], "inModel")).toBe(indices.flatMap(({ totals }) => totals).length);

  // With one sample size for all records, the model's add up to that times their number.
  const sized = (rows, at) => rows?.map((row) => row.with(at, row[at] && 10));
  const even = imported({
    "data.ss": synthesisText({
      ...parts,
      lengths: sized(parts.lengths, 5),
      ages: sized(parts.ages, 8),
      sizes: parts.sizes && { ...parts.sizes, rows: sized(parts.sizes.rows, 5) },
    }),
  });
  const evenModel = completed(even);
  const samples = [...evenModel.fleets, ...evenModel.indices]
    .flatMap(compositionsOf)
    .flatMap(({ data }) => data.observations);
  expectClose(
    total(samples.map(({ n }) => n)),
    10 * tallied(even.ledger, ["lengths", "general sizes", "ages", "ages at length"], "inModel"),
    1e-6,
  );
  if (seed % 4 === 0 || SEEDS > 20) expect(Number.isFinite(startOf(model).start.jointNll)).toBe(true);
});
