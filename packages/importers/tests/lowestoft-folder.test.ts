import { expect, test } from "vitest";
import { imported, lost, lowestoft } from "./importing.js";

const FILES = lowestoft();
const STEMS = ["cn", "cw", "sw", "mo", "nm", "pf", "pm", "survey"];
const ICES = ["canum", "weca", "west", "matprop", "natmor", "fprop", "mprop", "fleet"];
const renamed = (nameOf) => Object.fromEntries(STEMS.map((stem, k) => [nameOf(stem, k), FILES[`${stem}.dat`]]));
const tablesOf = (...given) => {
  const { "model.yaml": text, ...tables } = imported(...given).folder;
  return { ...tables, keys: text.replace(/^ *#.*\n/gm, "") };
};
const OTHER_WEIGHTS = FILES["sw.dat"].replace("0.1 ", "0.15 ");
const AS_ICES = renamed((_, k) => `${ICES[k]}.txt`);

test.each([
  ["DAB_cn.dat", (stem) => `DAB_${stem}.dat`],
  ["DAB7ECN.DAT", (stem) => `DAB7E${stem.replace("survey", "tu")}.DAT`.toUpperCase()],
  ["dab-CANUM.txt", (_, k) => `dab-${ICES[k].toUpperCase()}.txt`],
  ["canum_raw.txt", (_, k) => `${ICES[k]}_raw.txt`],
  ["canum2019.txt", (_, k) => `${ICES[k]}2019.txt`],
  ["cod_west_cn.dat", (stem) => `cod_west_${stem}.dat`],
  ["data/her.canum.txt", (_, k) => `data/her.${ICES[k]}.txt`],
  ["cn.dat and trawl.dat", (stem) => `${stem.replace("survey", "trawl")}.dat`],
])("files named like %s are found", (_, nameOf) => {
  expect(tablesOf(renamed(nameOf))).toEqual(tablesOf(FILES));
});

test("an index of files, other text and other tables are passed over, and the tables are named", () => {
  const files = {
    ...renamed((stem) => `cod_west_${stem}.txt`),
    "index.txt": "Cod\n1\nC:\\data\\caton.txt\nC:\\data\\lanum.txt\n",
    "demo.txt": "How to run it",
    "._cn.dat": "\0\0",
    "cod_west_caton.txt": FILES["pf.dat"],
  };
  expect(tablesOf(files)).toEqual(tablesOf(FILES));
  expect(imported(files).ledger.at(-1)).toMatchObject({ source: "cod_west_caton.txt", inModel: { records: 0 } });
});

test("every file that is missing is named, with the flag that would name it", () => {
  const { "west.txt": west, "fleet.txt": _, ...rest } = AS_ICES;
  const files = { ...rest, "stock-weights.txt": west };
  expect(() => imported(files)).toThrow(
    /weights in the stock.*--file sw=NAME.*stock-weights.txt.\n.*--file survey=NAME/,
  );
  expect(
    tablesOf({ ...files, "x.csv": FILES["survey.dat"] }, { file: { sw: "stock-weights.txt", survey: "x.csv" } }),
  ).toEqual(tablesOf(FILES));
});

test("two candidates are refused until one is named, unless they are alike", () => {
  const files = { ...AS_ICES, "dab_sw.dat": OTHER_WEIGHTS };
  expect(() => imported(files)).toThrow(/dab_sw.dat and west.txt could each hold the weights in the stock.*--file sw=/);
  expect(tablesOf(files, { file: { sw: "west.txt" } })).toEqual(tablesOf(FILES));
  expect(tablesOf({ ...files, "dab_sw.dat": FILES["sw.dat"] })).toEqual(tablesOf(FILES));
});

test("the more usual of two names is taken, and the choice is a warning until it is made", () => {
  const files = { ...AS_ICES, "west_raw.txt": OTHER_WEIGHTS };
  expect(lost(imported(files))).toMatchObject([{ reason: expect.stringMatching(/west.txt has the more usual name/) }]);
  const chosen = imported(files, { file: { sw: "west_raw.txt" } });
  expect([lost(chosen), chosen.folder["model.yaml"]]).toEqual([[], expect.stringContaining("[0.15, 0.3")]);
});

test("surveys may be in several files", () => {
  const files = { ...FILES, "autumn.dat": FILES["survey.dat"].replace("Trawl", "Autumn") };
  const { folder } = imported(files, { file: { survey: ["survey.dat", "autumn.dat"] } });
  expect(Object.keys(folder)).toEqual(expect.arrayContaining(["trawl.csv", "autumn.csv"]));
});

test.each([
  [{ canum: "cn.dat" }, /"canum", which is not one of the quantities/],
  [{ cn: ["cn.dat", "cw.dat"] }, /names cn twice/],
  [{ cn: "absent.dat" }, /no file "absent.dat"/],
])("the choice %j is refused", (file, message) => {
  expect(() => imported(FILES, { file })).toThrow(message);
});

test("the files may be listed by their paths, but one alone asks for its folder", () => {
  expect(tablesOf(renamed((stem) => `../cod/${stem}.dat`))).toEqual(tablesOf(FILES));
  expect(() => imported({ "cod/cn.dat": FILES["cn.dat"] })).toThrow(/cod\/cn.dat: is one of a stock's Lowestoft files/);
});
