import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isRFile, readR } from "../src/index.js";

const fixture = (name) => readFileSync(new URL(`fixtures/r/${name}`, import.meta.url));
const read = (name, options) => readR(fixture(name), name, options);
const byName = ({ names, values }) => Object.fromEntries(names.map((name, k) => [name, values[k]]));
const numbers = (type, values, attributes) => ({ type, values: Float64Array.from(values), ...attributes });
const integers = (...words) => Buffer.from(Int32Array.from(words).buffer).swap32();
const serialized = (...parts) => Buffer.concat([Buffer.from("X\n"), integers(2, 0, 0), ...parts]);

test.each(["gzip", "bzip2", "xz", "plain", "version-2"])("data are read from a %s file", async (kind) => {
  const { value, isWorkspace } = await read(`data-${kind}.rds`);
  expect(isWorkspace).toBe(false);
  expect(byName(value)).toEqual({
    logical: numbers("logical", [1, NaN, 0]),
    integer: numbers("integer", [1, NaN, -5], { names: ["a", "b", "c"] }),
    double: numbers("double", [0.1, NaN, Infinity, -Infinity, 1e-300]),
    text: { type: "character", values: ["plain", null, "ål", "sébago"] },
    array: numbers("double", [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6], { dim: [2, 3, 2] }),
    empty: numbers("double", [], { dim: [1, 0, 3] }),
    factor: numbers("integer", [2, NaN, 1, 2]),
    sequence: numbers("integer", [1990, 1991, 1992, 1993, 1994]),
    downwards: numbers("double", [3, 2, 1]),
    wrapped: numbers("double", [1, 2, 3]),
    deferred: { type: "character", values: ["10", "20"] },
    nothing: { type: "null" },
    nested: {
      type: "list",
      values: [
        { type: "list", values: [numbers("double", [1])] },
        { type: "list", values: [numbers("double", [2])], names: ["p"] },
      ],
    },
  });
});

test("a workspace is a list of its objects", async () => {
  const { value, isWorkspace } = await read("workspace.RData");
  expect([isWorkspace, value.names]).toEqual([true, ["first", "second"]]);
  expect(value.values[0]).toEqual(numbers("integer", [1, 2, 3]));
});

test("code, environments and pointers are passed over, and what follows them is read", async () => {
  const { last, ...others } = byName((await read("code.rds")).value);
  expect(Object.values(others).map(({ type }) => type)).toEqual(new Array(15).fill("skipped"));
  expect(last).toEqual(numbers("double", [42], { names: ["answer"] }));
});

test("only the vectors that are asked for are held, however long they are", async () => {
  const keep = ([name]) => name === "wanted" || name === "counted";
  const { wanted, unwanted, small, counted } = byName((await read("large.rds", { keep })).value);
  expect([wanted.values.length, wanted.values.at(-1), counted.values.at(-1)]).toEqual([80_000, 2, 60_000]);
  expect([unwanted.type, small.type]).toEqual(["skipped", "skipped"]);
  const short = byName((await read("large.rds", { keep: ([name]) => name === "small" })).value);
  expect([short.small, short.wanted.type]).toEqual([numbers("double", [5]), "skipped"]);
});

test("a string without a marked encoding has the writer's", async () => {
  const header = Buffer.concat([Buffer.from("X\n"), integers(3, 0, 0, 6), Buffer.from("CP1251")]);
  const { value } = await readR(Buffer.concat([header, integers(16, 1, 9, 2), Buffer.from([0xff, 0xe4])]), "a.rds");
  expect(value.values).toEqual(["яд"]);
});

test("a long length is read, and deep nesting does not overflow the stack", async () => {
  expect((await readR(serialized(integers(13, -1, 0, 2, 7, 8)), "a.rds")).value).toEqual(numbers("integer", [7, 8]));
  const nest = (depth) => serialized(...new Array(depth).fill(integers(19, 1)).reduce(chunked, []), integers(254));
  const chunked = (groups, part, k) => (k % 1000 ? groups : [...groups, Buffer.concat(new Array(1000).fill(part))]);
  expect((await readR(nest(50_000), "a.rds")).value.type).toBe("list");
  await expect(readR(nest(101_000), "a.rds")).rejects.toThrow("nest more than");
});

test("the expanded size is limited, and so is what a few bytes can ask for", async () => {
  await expect(read("large.rds", { limit: 1e6 })).rejects.toThrow("large.rds: expands to more than 1 MB");
  await expect(readR(serialized(integers(14, 2 ** 30)), "a.rds")).rejects.toThrow("expands to more than 2000 MB");
  await expect(readR(serialized(integers(19, 4e8)), "a.rds")).rejects.toThrow("MB of memory");
  const padded = gzipSync(serialized(integers(254), Buffer.alloc(3e6)));
  await expect(readR(padded, "a.rds", { limit: 1e6 })).rejects.toThrow("expands to more than 1 MB");
});

test("other formats are refused by name, and so are damaged files", async () => {
  await expect(read("text.rds")).rejects.toThrow("text format (ascii = TRUE)");
  await expect(read("native.rds")).rejects.toThrow("native binary format");
  await expect(readR(Buffer.from("year,value\n"), "a.rds")).rejects.toThrow("a.rds: is not a saved R object");
  await expect(readR(Buffer.alloc(0), "a.rds")).rejects.toThrow("it is empty");
  for (const kind of ["gzip", "bzip2", "xz", "plain"]) {
    const bytes = fixture(`data-${kind}.rds`);
    await expect(readR(bytes.subarray(0, -3), "a.rds")).rejects.toThrow(/ends too soon|cut short/);
  }
  const flipped = fixture("data-gzip.rds");
  flipped[flipped.length - 6] ^= 1;
  await expect(readR(flipped, "a.rds")).rejects.toThrow("gzip compression is cut short or corrupt");
});

test("R's files are known by their names or their first bytes", () => {
  expect([isRFile("a.RDS"), isRFile("a.Rdata"), isRFile("a", fixture("code.rds"))]).toEqual([true, true, true]);
  expect([isRFile("a.dat", Buffer.from("X\n1990")), isRFile("rds.yaml", "X\n")]).toEqual([false, false]);
});

const WORDS = [0, 1, 2, 4, 9, 14, 16, 19, 21, 238, 243, 244, 254, 255, 0x1ff, 0x213, 0x402, -1, -2, 2 ** 31 - 1, 1e8];
const EDITS = [
  (bytes, i) => bytes.subarray(0, i),
  (bytes, i, j) => Buffer.concat([bytes.subarray(0, i), bytes.subarray(i + (j % 40))]),
  (bytes, i, j) => Buffer.concat([bytes.subarray(0, i), Buffer.from([j % 256]), bytes.subarray(i + 1)]),
  (bytes, i, j) => Buffer.concat([bytes.subarray(0, i), integers(WORDS[j % WORDS.length]), bytes.subarray(i + 4)]),
  (bytes, i, j) => Buffer.concat([bytes.subarray(0, i), bytes.subarray(j % (i + 1))]),
];

test.each([
  ["data-plain.rds", 1500],
  ["code.rds", 500],
  ["data-gzip.rds", 100],
  ["data-bzip2.rds", 100],
  ["data-xz.rds", 100],
])("cuts and stray bytes in %s end in a value or an input error", async (name, numRuns) => {
  const place = fc.noBias(fc.nat(1e7));
  const edits = fc.array(fc.tuple(fc.constantFrom(...EDITS), place, place), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(edits, async (chosen) => {
    const bytes = chosen.reduce((each, [edit, i, j]) => edit(each, i % (each.length + 1), j), fixture(name));
    await readR(bytes, name, { limit: 1e7 }).catch((error) => {
      if (error.name !== "InputError") throw error;
      expect(error.message).not.toMatch(/\bundefined\b|\[object|NaN/);
    });
  });
  await fc.assert(property, { seed: 1, numRuns });
});
