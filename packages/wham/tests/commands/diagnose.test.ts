import { readJson, succeed } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { fit, withExample } from "../in-folder.js";

test("results are the same for any number of threads", () => {
  const folder = withExample("basic");
  fit(folder, "--no-report");
  const [one, two] = ["1", "2"].map((jobs) => {
    for (const command of [
      ["retro", "fit", "--peels", "3"],
      ["jitter", "fit", "--replicates", "3"],
      ["self-test", "fit", "--replicates", "3", "--restart"],
    ])
      succeed(folder, ...command, "--jobs", jobs, "--no-report");
    return ["result", "jitter", "self-test"].map((name) => readJson(folder, "fit", `${name}.json`));
  });
  expect(two).toEqual(one);
});
