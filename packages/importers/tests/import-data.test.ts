import { fuzz } from "@wham-ts/tooling/fuzzing";
import { test } from "vitest";
import { loadModel } from "../src/index.js";
import { imported } from "./importing.js";
import { asap3, LOWESTOFT, SYNTHESIS } from "./other-programs.js";

test("damaged files of other programs end in a value or an input error", () => {
  fuzz(asap3(), (content) => loadModel({ name: "cod.dat", content }));
  fuzz(asap3(), (content) => imported({ "cod.dat": content }, { discards: "fleet", reading: "asap" }));
  fuzz(SYNTHESIS, (content) => imported({ "data.ss": content }));
  for (const name of ["cn.dat", "survey.dat"])
    fuzz(LOWESTOFT[name], (content) => imported({ ...LOWESTOFT, [name]: content }));
});
