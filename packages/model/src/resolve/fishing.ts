// A fleet's F: a parameter by year, one mean with deviations, or a random walk at each age.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenDeviations, WrittenFishingMortality, WrittenFleet } from "../file/written.js";
import { FISHING_DEVIATIONS } from "../keys/at-age.js";
import { CORRELATIONS } from "../keys/idioms.js";
import { declared } from "../keys/shapes.js";
import { FLEET } from "../keys/sources.js";
import { total } from "../lists.js";
import type { Walk } from "../model/at-age.js";
import type { Parameter } from "../model/idioms.js";
import type { Fleet } from "../model/sources.js";
import type { Frame } from "./frame.js";
import { asMap, CORRELATION, groupsOf, resolveParameter, spread } from "./parameter.js";
import { ageElements, BY_YEAR, resolveEffects, resolveVarying, VARYING_KEYS } from "./varying.js";

const START = declared(FLEET.keys.fishingMortality);

function resolveWalk(frame: Frame, path: KeyPath, written: WrittenFishingMortality): Walk {
  const { reader, ages } = frame;
  const { deviations = {} } = written;
  const here = [...path, "deviations"];
  reader.allowOnly(path, written, ["model", "ages", "value", "deviations", "effects"], "model: random-walk");
  reader.allowOnly(
    here,
    deviations,
    ["age", "sd", "rho"],
    "model: random-walk, whose deviations take only age, sd and rho",
  );
  const named = written.ages && groupsOf(frame, [...path, "ages"], written.ages, ageElements(frame));
  if (written.ages?.flat().length === 0) reader.fault([...path, "ages"], "is empty. Name the ages that are fished.");
  const states = named?.length ? named.map((state) => state.sort((a, b) => a - b)) : ages.map((_, a) => [a]);
  const elements = { axis: "age", names: states.map(([a]) => ages[a]) };
  const { age: correlation = FISHING_DEVIATIONS.keys.age.default, rho = {} } = deviations;
  reader.allowOnly([...here, "rho"], rho, correlation === "iid" ? [] : ["age"], `steps that are ${correlation} by age`);
  if (correlation !== "iid" && states.length === 1)
    reader.fault(
      [...here, "age"],
      `cannot be ${correlation}, since all the fished ages share one F. Remove it, or split "ages" into several groups.`,
    );
  const starts = spread(frame, [...path, "value"], written.value, { ...elements, axis: "group of ages" });
  if (starts.some((start) => start !== undefined && start <= 0)) reader.fault([...path, "value"], "must be above 0.");
  const walk: Walk = {
    path: path.join("."),
    states,
    starts: starts.map((start) => start ?? START.start),
    correlation,
    sd: resolveParameter(frame, [...here, "sd"], deviations.sd, {
      link: "log",
      ...declared(FISHING_DEVIATIONS.keys.sd),
      role: "variance",
      oneForAll: true,
      elements,
    }),
    rho:
      correlation === "iid"
        ? undefined
        : resolveParameter(frame, [...here, "rho", "age"], rho.age, {
            link: CORRELATION,
            ...declared(CORRELATIONS.keys.age),
            role: "variance",
          }),
    effects: resolveEffects(frame, [...path, "effects"], written.effects, { elements: ageElements(frame) }),
  };
  const least = -1 / (states.length - 1);
  if (correlation === "exchangeable" && walk.rho && walk.rho.elements[0].value <= least)
    reader.fault(
      [...here, "rho", "age"],
      `must be above ${Number(least.toPrecision(3))}, since that is the lowest correlation that ${states.length} groups of ages can all have with one another.`,
    );
  walk.effects.forEach(({ members }, e) => {
    if (members?.every((a) => !states.flat().includes(a)))
      reader.fault(
        [...path, "effects", e, "ages"],
        'names no age that is fished. Name one of those under "fishingMortality.ages".',
      );
  });
  return walk;
}

/** A list by year is the known pattern about which F varies; or, if F is estimated, it only starts the mean. */
function resolveVaryingF(
  frame: Frame,
  path: KeyPath,
  { model: _model, ages: _ages, deviations, ...written }: WrittenFishingMortality,
): Pick<Fleet, "varyingF"> & { factors: readonly number[] } {
  const { reader, years } = frame;
  if (Array.isArray(written.estimate))
    reader.fault(
      [...path, "estimate"],
      "cannot list years, since F with deviations or effects has one mean. Write true or false.",
    );
  const listed = Array.isArray(written.value)
    ? spread(frame, [...path, "value"], written.value, { axis: "year", names: years }).map((f) => f ?? START.start)
    : undefined;
  if (listed?.some((f) => f <= 0))
    reader.fault(
      [...path, "value"],
      'must be above 0 in every year. For a year without fishing, give any positive value here, and list the year under "closed".',
    );
  const centre = listed && (Math.exp(total(listed.map(Math.log)) / listed.length) || START.start);
  const estimate = Array.isArray(written.estimate) ? true : written.estimate;
  return {
    factors: years.map((_, y) => (listed && centre && estimate === false ? listed[y] / centre : 1)),
    varyingF: resolveVarying(
      frame,
      path,
      { ...written, estimate, value: centre ?? written.value, deviations: deviations as WrittenDeviations },
      { link: "log", ...START, deviations: { axes: BY_YEAR, sd: FISHING_DEVIATIONS.keys.sd.start } },
    ),
  };
}

export function resolveFishing(
  frame: Frame,
  fleet: KeyPath,
  { fishingMortality, selectivity, lastYearF }: WrittenFleet,
  closed: readonly number[],
): Pick<Fleet, "fishingMortality" | "varyingF" | "walk"> {
  const { reader, years } = frame;
  const path = [...fleet, "fishingMortality"];
  const written = asMap<WrittenFishingMortality>(fishingMortality);
  const known = (factors: readonly number[]): Parameter => ({
    path: `${path.join(".")}.factor`,
    elements: years.map((year, y) => ({ value: closed.includes(year) ? 0 : factors[y], link: "log" })),
    names: years,
    role: "table",
  });
  const refuse = (key: string, given: unknown, why: string): void => {
    if (given !== undefined) reader.fault([...fleet, key], `is not used with ${why}. Remove it.`);
  };
  if (written.model === "random-walk") {
    refuse("selectivity", selectivity, "a random walk of F, which has an F for each age");
    refuse("lastYearF", lastYearF, "a random walk of F, which goes on through a year without a catch");
    return { fishingMortality: known(years.map(() => 1)), walk: resolveWalk(frame, path, written) };
  }
  reader.allowOnly(path, written, ["model", ...VARYING_KEYS], "model: annual");
  if (written.deviations || written.effects) {
    refuse("lastYearF", lastYearF, "deviations or effects of F, which give a year without a catch its F");
    const { factors, varyingF } = resolveVaryingF(frame, path, written);
    return { fishingMortality: known(factors), varyingF };
  }
  const { value, estimate, shared, prior } = written;
  return {
    fishingMortality: resolveParameter(
      frame,
      path,
      { value, estimate, shared, prior },
      {
        link: "log",
        ...START,
        role: "table",
        elements: { axis: "year", names: years },
        forced: new Map(closed.map((year) => [year - years[0], 0])),
      },
    ),
  };
}
