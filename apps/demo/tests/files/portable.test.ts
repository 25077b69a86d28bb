import { posix } from "node:path";
import { expect, test } from "vitest";
import { InputError, loadModel } from "wham/browser";
import { modelOf } from "../../src/engine/loading.js";
import { portable } from "../../src/files/portable.js";
import { small } from "../projects.js";

/** As the command line finds files: by their paths alone. */
function loadedStrictly(files, main) {
  for (const path of Object.keys(files)) expect(path).not.toMatch(/^\/|\.\.|[\\:]/);
  const open = (path) => {
    const name = posix.join(posix.dirname(main), path);
    if (!(name in files)) throw new InputError({ message: `no file ${name}` });
    return { name, content: files[name] };
  };
  return loadModel({ name: main, content: files[main] }, { files: open });
}

const substance = ({ stocks, fleets, indices }) => ({ stocks, fleets, indices });

test.each([
  "data/weight.csv",
  "./a/b/WEIGHT.csv",
  "../shared/weight.csv",
  "/home/me/weight.csv",
  "C:\\stock\\weight.csv",
  "data\\weight.csv",
])("a table that the page found for %s is found on disk too", (path) => {
  const project = { ...small(), text: small().text.replace("weight.csv", () => `${path} # kept`) };
  const files = portable(project);
  expect(substance(loadedStrictly(files, project.main))).toEqual(substance(modelOf(small())));
  expect(files[project.main]).toContain("# kept");
});

test("a base above the model's folder comes in with its tables, and unused tables come too", () => {
  const { text, files } = small();
  const project = {
    main: "new.yaml",
    text: "extends: ../2023/old.yaml\nstocks: { groundfish: { naturalMortality: 0.3 } }",
    files: { ...files, "old.yaml": text.replace(/\S+\.csv/g, "data/$&"), "spare.csv": "x" },
  };
  expect(substance(loadedStrictly(portable(project), "new.yaml"))).toEqual(substance(modelOf(project)));
  expect(portable(project)["spare.csv"]).toBe("x");
});
