import { trySelectivity } from "../contracts/behaviour.js";
import { type Breach, breachOfParameters } from "../contracts/declarations.js";
import type { WrittenBlock } from "../file/written.js";
import { SELECTIVITY } from "../keys/sources.js";
import { describeRuns } from "../lists.js";
import { gridOf } from "../model/model.js";
import { compositionsOf, rowsOf } from "../model/parts.js";
import { gearOf, gearsOf } from "../model/sexes.js";
import { type Fleet, type Index, SEXES, type SelectivityBlock } from "../model/sources.js";
import type { Stock } from "../model/stock.js";
import { type Frame, rangeOf } from "./frame.js";
import { asMap } from "./parameter.js";
import { keepsContract } from "./plugin-forms.js";
import { resolveVarying } from "./varying.js";

/** An age whose observed proportions add up to less than this was never seen. */
const UNSEEN = 1e-5;

/** The ages of an age-specific block that cannot be estimated: 0 for one that was looked for and never seen, and as given for one that nothing covers. */
function inestimable(
  { ages, years }: Frame,
  name: string,
  users: readonly (Fleet | Index)[],
): Map<number, number | undefined> {
  const seen: (number | undefined)[] = ages.map(() => undefined);
  for (const { source, kind, data } of users.flatMap(compositionsOf)) {
    for (const observation of kind === "lengthComposition" ? [] : data.observations) {
      for (const { sex, amounts } of rowsOf(observation)) {
        if (
          (sex ? [sex] : SEXES).some((each) => gearOf(source, each).selectivity[observation.year - years[0]] === name)
        )
          for (const a of data.covered) seen[a] = (seen[a] ?? 0) + amounts[a];
      }
    }
  }
  const isCounted = (a: number): boolean => users.some((user) => !("covered" in user) || user.covered.includes(a));
  return new Map(
    seen.flatMap((sum, a): [number, number | undefined][] =>
      sum === undefined ? (isCounted(a) ? [] : [[a, undefined]]) : sum < UNSEEN ? [[a, 0]] : [],
    ),
  );
}

export function resolveBlock(
  frame: Frame,
  name: string,
  given: WrittenBlock,
  users: readonly (Fleet | Index)[],
  stocks: readonly Stock[],
): SelectivityBlock {
  const { reader } = frame;
  const path = ["selectivity", name];
  const written = asMap<Exclude<WrittenBlock, number | number[]>>(given);
  const formName = written.form ?? SELECTIVITY.keys.form.default;
  const form = frame.forms.selectivity[formName];
  if (reader.isSpoiled([...path, "form"])) reader.spoiled.push(path);
  const sizeless = stocks.find(({ growth, range }) => !growth && users.some(({ region }) => range.includes(region)));
  if (form.over === "length" && sizeless) {
    reader.fault(
      [...path, "form"],
      `needs growth, which the stock ${sizeless.name} lacks. Give it "growth" and the model "lengths", or use a form by age.`,
    );
    reader.spoiled.push(path);
  }
  const [selects, retains] = (["selectivity", "retention"] as const).map((role) =>
    users.find((user) => gearsOf(user).some((gear) => gear[role]?.includes(name))),
  );
  if (selects && retains)
    reader.fault(
      path,
      `is both the selectivity of ${selects.name} and the retention of ${retains.name}. Give each a block of its own.`,
    );
  else if (retains && form.rescaled)
    reader.fault(
      [...path, "form"],
      `cannot be ${formName} in a retention, since that form is exactly 1 at one end, where no discard could be seen. Use ${form.over === "length" ? "length-" : ""}scaled-logistic.`,
    );
  const grid = gridOf(form, rangeOf(frame.ages), frame.lengths);
  const keeps = (attempt: () => Breach): boolean => keepsContract(frame, [...path, "form"], formName, form, attempt);
  const declared = keeps(() => breachOfParameters(form.parameters(grid))) ? Object.entries(form.parameters(grid)) : [];
  const elements = form.pointwise
    ? { axis: "age", names: frame.ages }
    : { axis: "parameter", names: declared.map(([key]) => key) };
  const forced = form.pointwise && !retains ? inestimable(frame, name, users) : undefined;
  const varying = resolveVarying(frame, path, written, {
    link: declared.map(([, { link }]) => link),
    start: declared.map(([, { start }]) => start),
    elements,
    forced,
    deviations: {
      axes: form.pointwise ? ["year", "age", "parameter", "year age", "year parameter"] : ["year", "year parameter"],
      sd: 0.1,
      elements,
      takes: ["only"],
    },
  });
  keeps(() =>
    trySelectivity(
      form,
      grid,
      Object.fromEntries(declared.map(([key], k) => [key, varying.parameter.elements[k].value])),
    ),
  );
  const fixedAt = (value: number): number[] =>
    [...frame.ages.keys()].filter(
      (a) => form.pointwise && varying.parameter.elements[a].value === value && !varying.parameter.elements[a].variable,
    );
  const omitted = fixedAt(0);
  const zeroed = omitted.filter(
    (a) => forced?.get(a) === 0 && [written.value].flat()[Array.isArray(written.value) ? a : 0] !== 0,
  );
  if (zeroed.length > 0)
    reader.warn(
      path,
      `is fixed at 0 for age ${describeRuns(zeroed.map((a) => frame.ages[a]))}, which its compositions never show. If that is right, give that age the value 0 and leave it out of "estimate".`,
      { name: "age-never-seen" },
    );
  return { ...varying, name, form: formName, omitted, ...(retains && { alwaysLanded: fixedAt(1) }) };
}
