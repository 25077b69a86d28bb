import { expect, test } from "vitest";
import { stacked } from "../src/specs.js";
import { series, texts, y } from "./drawn.js";

test("each panel is stacked by itself", () => {
  const rows = ["a", "b"].flatMap((stock) => series([1, 1]).map((row) => ({ ...row, stock })));
  const ticks = texts(stacked(rows, { y: { ...y, type: "percent", include: [0] }, panel: "stock" }));
  expect(ticks).toContain("100%");
  expect(ticks).not.toContain("200%");
});
