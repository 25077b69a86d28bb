import { forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { modelOf } from "../../src/engine/loading.js";
import { portable } from "../../src/files/portable.js";
import { at, isSame, treeOf, withValue } from "../../src/model/tree.js";
import { changesBetween, isSameModel, nameOfRun } from "../../src/state/changes.js";
import { answering, choicesOf, EXAMPLES, example, schema, small } from "../projects.js";

const base = small();
const edited = (from, to) => ({ ...base, text: base.text.replace(from, to) });
const withTable = (name, change) => ({ ...base, files: { ...base.files, [name]: change(base.files[name] ?? "") } });

test.each([
  ["M 0.2 → 0.3", edited("naturalMortality: 0.2", "naturalMortality: 0.3")],
  ["M known → estimated", answering(base, ["Stock groundfish: M is", "estimated"])],
  ["recruitment mean → ricker", answering(base, ["Stock groundfish: Recruitment", "ricker"])],
  ["trawl ages multinomial → dir-mult", answering(base, ["Fleet trawl: Ages", "dir-mult"])],
  ["percent SPR 40 → 30", answering(base, ["Status: Percent SPR", "30"])],
  ["groundfish.spawningTime 0.25 → 0.5", edited("spawningTime: 0.25", "spawningTime: 0.5")],
  ["without indices.autumn", edited(/ {2}autumn:\n( {4}.*\n)+/, "")],
  ["trawl-catch.csv 1985: 13440 → 13000", withTable("trawl-catch.csv", (text) => text.replace("13440", "13000"))],
  ["spring.csv edited", withTable("spring.csv", (text) => `${text}2025,1,0.2\n`)],
])("a change is named %s", (name, changed) => {
  expect(isSameModel(base, changed)).toBe(false);
  expect(changesBetween(base, changed, schema)).toEqual([name]);
});

test("comments, a table's bytes and unused tables leave the model the same", () => {
  const alike = [
    edited("ages: 8", "ages: 8 # plus"),
    withTable("spare.csv", () => "x"),
    withTable("spring.csv", (text) => new TextEncoder().encode(text)),
  ];
  for (const each of alike) expect(isSameModel(base, each)).toBe(true);
});

test("a null is a change where it removes a key of a base, and nowhere else", () => {
  const over = (keys) => ({
    main: "new.yaml",
    text: `extends: old.yaml\nindices: { spring: { time: 0.3 }${keys} }`,
    files: { ...base.files, "old.yaml": base.text },
  });
  const [both, one] = [over(""), over(", autumn: null")];
  expect([both, one].map((each) => modelOf(each).indices.length)).toEqual([2, 1]);
  expect(isSameModel(both, one)).toBe(false);
  expect(changesBetween(both, one, schema)).toEqual(["without indices.autumn"]);
  expect(changesBetween(one, both, schema)).toEqual(["with indices.autumn"]);
  expect(isSameModel(base, edited("ages: 8", "ages: 8\ncatchOptions: null"))).toBe(true);
});

test("a run is named from the one that it is most like, or else by its model", () => {
  const withM = (value) => answering(base, ["Stock groundfish: M", value]);
  const runs = [base, withM("0.3")].map((project, k) => ({ name: `Run ${k + 1}: x`, project }));
  expect(nameOfRun(withM("0.4"), runs, schema)).toEqual({ name: "M 0.3 → 0.4", from: "Run 2" });
  expect(nameOfRun(edited("ages: 8", "ages: 8\npeels: by-source"), runs, schema)).toEqual({
    name: "peels by-year → by-source",
    from: "Run 1",
  });
  expect(nameOfRun(base, runs, schema).name).toBe("Run 1 again");
  expect(nameOfRun(example("sam"), runs, schema).name).toMatch(/^A simulated whiting/);
});

test("whatever is half typed at any key, the page can still say that the model has changed, and save it", () => {
  const places = EXAMPLES.map(example).flatMap((project) =>
    choicesOf(project).flatMap(({ path, owns = [] }) =>
      [path, ...owns, ["ages"], ["lengths"]].flatMap((own) => own.map((_, k) => [project, own.slice(0, k + 1)])),
    ),
  );
  const junk = fc.constantFrom("x", -1, 1e9, true, [], [null], [[{}]], { a: null }, [1e9, -1e9], "constructor");
  forAll(
    fc.tuple(fc.nat(places.length - 1), junk),
    ([k, value]) => {
      const [project, path] = places[k];
      const typed = { ...project, text: JSON.stringify(withValue(treeOf(project.text), path, value)) };
      expect(changesBetween(project, typed, schema).length > 0).toBe(!isSame(at(treeOf(project.text), path), value));
      expect(portable(typed)[project.main]).toBe(typed.text);
    },
    300,
  );
  expect(changesBetween(base, edited("ages: 8", "ages: &a [*a]"), schema)).toEqual(["the model file"]);
});
