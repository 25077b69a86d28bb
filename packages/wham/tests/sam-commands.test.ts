import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, succeed, wham } from "@wham-ts/tooling/command";
import { temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";

function samFolder() {
  const folder = temporaryFolder();
  succeed(folder, "example", "sam", "--out", "sam");
  return folder;
}

test("SAM's layout of folders is imported, and fits as the example's own model file does", () => {
  const folder = samFolder();
  for (const [inner, ending] of [
    ["data", ".dat"],
    ["conf", ".cfg"],
  ]) {
    mkdirSync(join(folder, "sam", inner));
    for (const name of readdirSync(join(folder, "sam")).filter((each) => each.endsWith(ending)))
      renameSync(join(folder, "sam", name), join(folder, "sam", inner, name));
  }
  expect(succeed(folder, "import", "sam", "--out", "imported")).toMatch(/^Read SAM data/);
  const [imported, own] = ["imported", "sam"].map((name) => {
    succeed(folder, "fit", join(name, "model.yaml"), "--out", `${name}-fit`, "--no-report");
    return readJson(folder, `${name}-fit`, "result.json").nll;
  });
  expect(imported).toBeCloseTo(own, 6);
  expect(succeed(folder, "project", "imported-fit", "--fbar", "0.2", "--no-report")).toMatch(/Fbar = 0.2 .* 0.200/);
});

test("a refused configuration writes nothing, and --as wham passes over it", () => {
  const folder = samFolder();
  writeFileSync(
    join(folder, "other.cfg"),
    readFileSync(join(folder, "sam", "model.cfg"), "utf8").replace("$corFlag\n2", "$corFlag\n3"),
  );
  expect(wham(folder, "import", "sam", "--conf", "other.cfg", "--out", "new")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/other.cfg:\d+: corFlag: is 3.*--as wham/),
  });
  expect(existsSync(join(folder, "new"))).toBe(false);
  renameSync(join(folder, "other.cfg"), join(folder, "sam", "model.cfg"));
  expect(succeed(folder, "import", "sam", "--as", "wham", "--out", "new")).toMatch(/^Read Lowestoft data/);
});

test("--file names a file from the folder or from here, and the import ends with its ledger", () => {
  const folder = samFolder();
  renameSync(join(folder, "sam", "sw.dat"), join(folder, "sam", "a.txt"));
  renameSync(join(folder, "sam", "mo.dat"), join(folder, "b.txt"));
  expect(wham(folder, "import", "sam", "--out", "new").stderr).toMatch(/--file sw=NAME.*a\.txt.*--file mo=NAME/s);
  expect(succeed(folder, "import", "sam", "--file", "sw=a.txt", "--file", "mo=b.txt", "--out", "new")).toMatch(
    /In the file.*a\.txt +weights in the stock.*b\.txt +maturity.*Nothing was lost/s,
  );
});
