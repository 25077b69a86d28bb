import { posix } from "node:path";
import { describeFault, InputError } from "@wham-ts/formats";
import { forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { exportModel, filesIn, resolveModel } from "../src/index.js";

const series = (...values) => `year,value,cv\n${values.map((x, y) => `${2001 + y},${x},0.1`).join("\n")}\n`;
const weights = (scale) =>
  `year,1,2,3\n${[1, 2, 3, 4, 5].map((y) => `${2000 + y},${scale},${2 * scale},${3 * scale + y / 100}`).join("\n")}\n`;

const BASE = `format: 1
years: [2001, 2005]
ages: 3
stocks:
  cod:
    maturity: [0, 1, 1]
    weight: weight.csv
    naturalMortality: 0.35
    recruitment: { model: ricker, beta: { value: 0.001 } }
selectivity: { all: [1.5, 0.5] }
fleets:
  trawl: { catch: data/catch.csv, selectivity: all, weight: weight.csv }
indices:
  spring: { data: data/spring.csv, selectivity: all }
  autumn: { data: data/autumn.csv, selectivity: all }
`;

const TREE = {
  "old/base.yaml": BASE,
  "old/weight.csv": weights(1),
  "old/data/catch.csv": series(20, 26, 31, 28, 22),
  "old/data/spring.csv": series(45, 44, 40, 37, 39),
  "old/data/autumn.csv": series(5, 4, 6, 7, 3),
  "new/weight.csv": weights(1.5),
};

/** As from a disk, on which the file is `new/model.yaml`. */
function load(content, more = {}, options = {}) {
  const tree = { ...TREE, "new/model.yaml": content, ...more };
  const files = (path) => {
    const name = posix.join("new", path);
    if (!(name in tree)) throw new InputError({ message: `the file ${name} does not exist.` });
    return { name, content: tree[name] };
  };
  return resolveModel({ name: "new/model.yaml", content }, { files, ...options });
}

const child = (lines, ...rest) => load(`extends: ../old/base.yaml\n${lines}\n`, ...rest);
const whole = (text) => load("extends: ../old/whole.yaml", { "old/whole.yaml": text });
const substance = ({ origin, warnings, ...rest }) => rest;
const warningsOf = ({ warnings }) => warnings.map(describeFault).join("\n");

test("an extending file is the model that one whole file would be", () => {
  const model = child("stocks: { cod: { naturalMortality: 0.3 } }\nindices: { autumn: null }");
  const flat = resolveModel(
    { name: "flat.yaml", content: BASE.replace("0.35", "0.3").replace(/ {2}autumn.*\n/, "") },
    { files: (path) => ({ name: path, content: TREE[`old/${path}`] }) },
  );
  expect(substance(model)).toEqual(substance(flat));
  expect(model.warnings).toEqual([]);
  expect(model.origin.text).toMatch(/^# old\/base.yaml\n.*\n# new\/model.yaml\nextends/s);
});

test("the last file to set a key wins, however long the chain", () => {
  forAll(
    fc.array(fc.option(fc.integer({ min: 20, max: 60 })), { minLength: 1, maxLength: 6 }),
    (values) => {
      const files = values.map((m, k) => [
        `new/${k}/m.yaml`,
        `extends: ${k > 0 ? `../${k - 1}/m.yaml` : "..\\..\\old\\base.yaml"}\n${m ? `stocks: { cod: { naturalMortality: ${m / 100} } }` : ""}`,
      ]);
      const { origin } = load(`extends: ${values.length - 1}/m.yaml`, Object.fromEntries(files));
      expect(origin.settings.stocks.cod.naturalMortality).toBe((values.findLast(Boolean) ?? 35) / 100);
    },
    20,
  );
});

test("a table is found beside the file that names it, even where two have one name", () => {
  const { stocks, fleets } = child("stocks: { cod: { weight: weight.csv } }").origin.settings;
  expect([stocks.cod.weight[0][0], fleets.trawl.weight[0][0]]).toEqual([1.5, 1]);
});

test("it is exported whole", () => {
  const model = child("stocks: { cod: { weight: weight.csv } }");
  const { "model.yaml": content, ...tables } = exportModel(model);
  expect(content).not.toMatch(/extends/);
  expect(substance(resolveModel({ name: "model.yaml", content }, { files: filesIn(tables) }))).toEqual(
    substance(model),
  );
});

test("adding to a bare number keeps it, and keeps it known", () => {
  const added = "deviations: { year: iid }";
  expect(substance(child(`stocks: { cod: { naturalMortality: { ${added} } } }`))).toEqual(
    substance(whole(BASE.replace("0.35", `{ value: 0.35, estimate: false, ${added} }`))),
  );
  expect(substance(child("stocks: { cod: { naturalMortality: { estimate: true } } }"))).toEqual(
    substance(whole(BASE.replace("0.35", "{ value: 0.35, estimate: true }"))),
  );
});

test("faults name the file and the line that they are in", () => {
  const more = { "old/base.yaml": BASE.replace("[0, 1, 1]", "[0, 1]") };
  const faulty = () => child("stocks:\n  cod:\n    spawningTme: 0.2\nfleets: { trawl: { catch: none.csv } }", more);
  expect(faulty).toThrow("old/base.yaml:6: stocks.cod.maturity: has 2 values");
  expect(faulty).toThrow("new/model.yaml:4: stocks.cod.spawningTme: is not a key here");
  expect(faulty).toThrow("new/model.yaml:5: fleets.trawl.catch: the file new/none.csv does not exist");
  expect(() => child("stocks: { cod: { recruitment: { model: mean } } }")).toThrow(
    /old\/base.yaml:9: stocks.cod.recruitment.beta: .* "beta: null" .* new\/model.yaml:2/,
  );
});

test("so do warnings, and acknowledgements add up", () => {
  const more = { "old/base.yaml": `${BASE.replace("0.35", "35")}fbarAges: [1, 3]\nacknowledge: [list-not-range]` };
  const varying = "stocks: { cod: { naturalMortality: { estimate: false } } }";
  expect(warningsOf(child(varying, more))).toMatch(/^old\/base.yaml:8: [^\n]*\[implausible-m\]$/);
  expect(() => child(varying, more, { strict: true })).toThrow("implausible-m");
  expect(child(`${varying}\nfbarAges: [2]\nacknowledge: [implausible-m]`, more, { strict: true }).warnings).toEqual([]);
  expect(warningsOf(child("acknowledge:\n  - implausible-m\n  - no-data", more))).toMatch(/^new\/model.yaml:4: /);
  expect(warningsOf(child("indices: { autum: null }"))).toMatch(/^new\/model.yaml:2: .*"autumn".*unused-key/);
});

test("a cycle, a missing base and a wrong kind of base are refused", () => {
  expect(() => load("extends: ./b.yaml", { "new/b.yaml": "format: 1\nextends: ../new/model.yaml" })).toThrow(
    "new/b.yaml:2: extends: goes round in a cycle: new/model.yaml extends new/b.yaml extends new/model.yaml",
  );
  expect(() => load("extends: model.yaml")).toThrow("cycle");
  expect(() => load("format: 1\nextends: b.yaml")).toThrow("new/model.yaml:2: extends: the file new/b.yaml does not");
  expect(() => load("extends: [a.yaml]")).toThrow("must name one model file");
  expect(() => load("extends: cod.dat")).toThrow("asap3: cod.dat");
  expect(() => load("extends: weight.csv")).toThrow("is not a model file");
});

test("an object may extend a file", () => {
  const model = resolveModel({ extends: "old/base.yaml", years: [2002, 2005] }, { files: filesIn(TREE) });
  expect(model.years).toEqual([2002, 2005]);
  expect(model.origin.text).toBeUndefined();
});

test("files in memory never stand in for a namesake in another folder", () => {
  const flat = Object.fromEntries(Object.entries(TREE).map(([path, text]) => [posix.basename(path), text]));
  const source = { extends: "../old/base.yaml", stocks: { cod: { weight: "weight.csv" } } };
  expect(() => resolveModel(source, { files: filesIn(flat) })).toThrow(
    /"..\/old\/weight.csv" and "weight.csv" are two files/,
  );
});

test.each([
  ["naturalMortality", "0.35", "maleOffset: 0.2"],
  ["naturalMortality", "0.35", "prior: null"],
  ["recruitment", "5000", "femaleShare: 0.4"],
  ["recruitment", "5000", "shares: { cod: 1 }"],
])("%s: %s stays known at that value when a file adds %s", (key, bare, added) => {
  const base = (own) => `${BASE.replace(new RegExp(`${key}: .*`), `${key}: ${own}`)}sexes: 2`;
  const model = child(`stocks: { cod: { ${key}: { ${added} } } }`, { "old/base.yaml": base(bare) });
  expect(substance(model)).toEqual(substance(whole(base(`{ value: ${bare}, estimate: false, ${added} }`))));
});
