import { expect, test } from "vitest";
import { readYaml } from "../src/index.js";

const yaml = (text) => readYaml(text, "model.yaml");

test.each([
  ["a:\n  b: 1\n\tc: 2\n", /^model.yaml:3: is indented with a tab. Use spaces.$/],
  ["a: [1,\n\t2]\n", /^model.yaml:2: is indented with a tab. Use spaces.$/],
  ["a:\n  b: {\n\tc: 1 }\n  d: 2\n", /^model.yaml:3: is indented with a tab. Use spaces.$/],
  ["a: { catch: 15,000 }", /a.catch: is 15,000, which would be read as 15.*Write 15000 /],
  ["a: { catch: 1,500,000, b: 1 }", /^[^\n]*Write 1500000 [^\n]*$/],
  ["a: { f: 0,25 }", /Write 0.25 /],
  ["a: { catch: 1000, 2000 }", /square brackets/],
  ["a: { percentSpr:30 }", /colon and a space/],
  ["a: [15,000, 16,000]", /"15,000", which is read as 2 numbers/],
  ["a: [0,05]", /Write 0.05 /],
])("%j is refused with its cause", (text, message) => {
  expect(() => yaml(text)).toThrow(message);
});

test("commas that may be inside numbers are warned of, and those of a tight list are not", () => {
  for (const text of ["a: [15,500, 900]", "a: [0,1, 0,2]"])
    expect(yaml(text).warnings).toMatchObject([{ name: "comma-in-number" }]);
  for (const text of [
    "a: [100,200,300]",
    "a: [100,200,\n  300]",
    "a: [1,2, 3]",
    "a: [01,02]",
    "a: [0,0.5,0]",
    "a: null",
  ])
    expect(yaml(text).warnings).toEqual([]);
});
