import { expect, test } from "vitest";
import { modelWith, warningsWith } from "../structure.js";

const fields = (first, second) => ({
  "S.naturalMortality": { estimate: false, deviations: { year: "ar1", shared: "warmth", ...first } },
  "I.catchability": { deviations: { year: "ar1", shared: "warmth", ...second } },
});
const scales = (first, second) => ({
  "F.sdScale": { value: 1, shared: "scale", prior: first },
  "I.sdScale": { value: 1, shared: "scale", prior: second },
});

test.each([
  [fields({}, { sd: 0.5 }), /catchability.deviations.sd: changes nothing.*"sd" of stocks.cod.naturalMortality/],
  [fields({ rho: { year: 0.2 } }, { rho: { year: 0.5 } }), /catchability.deviations.rho: changes nothing/],
  [fields({}, { value: 0.1 }), /catchability.deviations.value: changes nothing/],
  [fields({}, { shared: undefined }), /naturalMortality.deviations.shared: shares nothing.*"warmth"/],
  [scales({ sd: 0.1 }, { sd: 0.5 }), /survey.sdScale.prior: changes nothing.*prior of fleets.net.sdScale/],
  [{ "F.sdScale": { shared: "scale" } }, /sdScale.shared: shares nothing.*"scale"/],
])("what a tag leaves unused is warned of (%#)", (changes, message) => {
  expect(warningsWith(changes)).toEqual([expect.stringMatching(message)]);
});

test.each([
  fields({ sd: 0.5 }, {}),
  fields({ sd: 0.5 }, { sd: 0.5 }),
  scales({ sd: 0.1 }, { sd: 0.1 }),
  scales(undefined, { sd: 0.1 }),
])("settings that are given once, or twice alike, are not (%#)", (changes) => {
  expect(warningsWith(changes)).toEqual([]);
});

test("the settings that the warnings name are those in use", () => {
  const [index] = modelWith({ ...fields({ sd: 0.3 }, { sd: 0.5 }), ...scales({ sd: 0.1 }, { sd: 0.5 }) }).indices;
  expect([index.catchability.deviations.sd.elements[0].value, index.sdScale.elements[0].prior.sd]).toEqual([0.3, 0.1]);
});
