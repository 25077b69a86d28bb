import { expect, test } from "vitest";
import { verdict } from "../src/sections/verdict.js";

const box = (warnings, acknowledged) =>
  verdict({ result: { converged: true, maxGradient: 1e-9, warnings }, model: { origin: { acknowledged } } });
const jump = { file: "catch.csv", line: 16, message: "is in kg.", name: "scale-jump" };
const calm = { key: "years", message: "leave rows out.", name: "unused-years" };

test("the first box gives the warnings themselves, the doubtful ones first, and counts the rest", () => {
  const { tone, title, lines } = box([...Array(7).fill(calm), jump], [jump]);
  expect([tone, title]).toEqual(["caution", "The fit converged, but check its input"]);
  expect(lines[1]).toBe("Warning: catch.csv:16: is in kg. [scale-jump]");
  expect(lines.at(-1)).toBe("The section Model lists 2 more warnings and 1 acknowledged warning.");
});

test("rows that were left out cast no doubt on a fit", () => {
  expect(box([calm])).toMatchObject({ tone: "good", title: "The fit converged" });
});
