import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { convertSavedModel } from "@wham-ts/importers/r-wham";
import { expectClose, shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fixture, member, NAMES, savedFit } from "../../importers/tests/r-wham-objects.js";
import { filesIn, importData, importRWham, loadModel, Prepared } from "../src/browser.js";

const imported = (object, options) => importRWham(fixture("fits.rds"), { object, ...options });
const SPOILT = 99;
/** The entries with estimated cells that act on nothing. */
const IDLE = { edited: ["mean_rec_pars", "logit_q", "logit_selpars"], must_leave: ["trans_mu"] };
const EXPECTED_WARNINGS = { edited_table: ["edit-without-effect", "edit-without-effect"] };

// Each fit's nll comes from fixtures/r-wham/objective.R, which shares no code with the engine.
test.each(NAMES)("%s has R's nll, and gives R's parameters back", async (name) => {
  const { nll, verdict, warnings, model } = await imported(name);
  expect(Math.abs(nll.ours - nll.r)).toBeLessThan(2e-5);
  expect(verdict).toMatch(/They agree\.$/);
  expect(warnings.filter(({ key }) => key !== "referencePoints").map((each) => each.name)).toEqual(
    EXPECTED_WARNINGS[name] ?? [],
  );

  // With the input's estimated cells spoilt, only what comes from the fit can be right.
  const saved = await savedFit(name);
  for (const entry of saved.fit.parList.names) {
    const { values } = member(saved.input, "par", entry);
    for (const [k, label] of member(saved.input, "map", entry).values.entries()) if (label > 0) values[k] = SPOILT;
  }
  const conversion = convertSavedModel(saved);
  const { parList } = conversion.parameters(new Prepared(model).unfitted(conversion.unwritten).values);
  expect(Object.keys(parList).sort()).toEqual([...saved.fit.parList.names].sort());
  expect(Object.keys(parList).filter((entry) => parList[entry].includes(SPOILT))).toEqual(IDLE[name] ?? []);
  for (const [entry, values] of Object.entries(parList)) {
    const stored = member(saved.fit.parList, entry).values;
    expectClose(
      values.map((x, k) => (x === SPOILT ? stored[k] : x)),
      stored,
      1e-7,
    );
  }
});

test("an equilibrium takes the age that gives R's nll, not the one that R saved", async () => {
  const { model, notes, folder } = await imported("moved_age");
  expect(model.initialPeakAge).toBe(3);
  expect(folder["model.yaml"]).toContain("fullAge: 4");
  expect(notes.map(({ key }) => key)).toContain("initialNumbers.fullAge");
});

test("a model that differs from R's says so in its warnings, its file and its result", async () => {
  const { name, content } = fixture("nested.rds");
  const bytes = gunzipSync(content);
  const recorded = Buffer.alloc(8);
  const { objective } = (await savedFit("plain")).fit;
  recorded.writeDoubleBE(objective);
  bytes.writeDoubleBE(objective + 0.002, bytes.indexOf(recorded));
  const { warnings, folder, model } = await importRWham({ name, content: bytes }, { object: "deep" });
  expect(warnings.map((each) => each.name)).toEqual(["nll-differs-from-r"]);
  expect(folder["model.yaml"]).toContain("THEY DIFFER, by -0.002");
  expect(new Prepared(model).unfitted().result.warnings[0].name).toBe("nll-differs-from-r");
});

test("no other way in takes R's files, so none skips the check", async () => {
  const file = fixture("workspace.RData");
  expect(() => loadModel(file)).toThrow("importRWham");
  expect(() => importData(filesIn({ [file.name]: file.content }), [file.name])).toThrow("importRWham");
  expect(convertSavedModel(await savedFit("plain")).folder()["model.yaml"]).toContain("NOT CHECKED");
});

test("an input is fitted, and its parameters are in R's order", async () => {
  const { nll, verdict, fitForR } = await importRWham(fixture("workspace.RData"));
  expect([nll.r, verdict]).toEqual([undefined, expect.stringContaining("An input has no nll")]);
  const { assessment, par, parList, objective } = fitForR();
  const { converged, fleets, stocks, fixedEffects } = assessment.result;
  expect([converged, par.length, objective]).toEqual([true, fixedEffects, assessment.result.nll]);
  expect([...new Set(par.map(({ entry }) => entry))].join(" ")).toBe(
    "mean_rec_pars logit_q F_pars log_N1 log_NAA_sigma logit_selpars",
  );
  expectClose(
    parList.F_pars.map((_, y) => Math.exp(parList.F_pars.slice(0, y + 1).reduce((a, b) => a + b))),
    fleets.trawl.fishingMortality.value,
  );
  expectClose(parList.log_NAA.slice(0, 19).map(Math.exp), stocks.cod.recruitment.value.slice(1));
  expect(new Set(parList.log_NAA.slice(19))).toEqual(new Set([7]));
});

test("a fit for R is made again if the peak of F has left the equilibrium's age", async () => {
  const { model, fitForR } = await imported("simultaneous");
  const { assessment, folder } = fitForR({ iterations: 3, retry: false });
  expect([model.initialPeakAge, assessment.model.initialPeakAge]).toEqual([1, 3]);
  expect(folder["model.yaml"]).toContain("fullAge: 4");
});

const objects = join(shared, "data", "r-wham-objects");
const real = (name, options) => importRWham({ name, content: readFileSync(join(objects, name)) }, options);

testWithSharedData("a whole saved fit has R's nll, and can start from its input instead", async () => {
  const [name] = readdirSync(objects).filter((each) => each.endsWith("whole-fit.rds"));
  const { nll, model, folder } = await real(name, { start: "input" });
  expect(Math.abs(nll.ours - -1084.925629)).toBeLessThan(1e-5);
  expect(model.origin.settings.fleets["fleet-1"].fishingMortality).toEqual({ value: 0.2 });
  expect(folder["model.yaml"]).toContain("It starts from the input's own values.");
});
