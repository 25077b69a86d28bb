// The settings of an ensemble, checked before anything is fitted.
import { comparableGroups } from "@wham-ts/diagnostics";
import type { PluginOptions } from "@wham-ts/model";
import type { Reader } from "@wham-ts/model/documents";
import { groupBy, isMap } from "@wham-ts/model/lists";
import type { Design, EnsembleSettings, FamilyFile, Member, Weights } from "./family.js";
import { basisOf, rulesIn } from "./rules.js";

const PATH = ["ensemble", "weights"];
const USUAL_RULES = { f: [0], spr: [0.25, 0.5, 0.75, 1, 1.25, 1.5] };

/** Looks up the weight of a model or an option. Every name must be given one, so that no model is left out by a slip. */
function weightsByName(
  reader: Reader,
  path: readonly string[],
  given: Readonly<Record<string, unknown>>,
  [names, what]: [readonly string[], string],
  excused: readonly string[] = [],
): (name: string) => number {
  const unknown = Object.keys(given).filter((name) => reader.find([...path, name], name, names, what) < 0);
  const missing = names.filter((name) => !Object.hasOwn(given, name) && !excused.includes(name));
  if (missing.length > 0 && unknown.length === 0)
    reader.fault(
      path,
      `has no weight for ${missing.join(", ")}. Give each a weight, and write 0 for any that you want to leave out.`,
    );
  return (name) => (Object.hasOwn(given, name) ? Number(given[name]) : 0);
}

function givenWeights(
  reader: Reader,
  given: Exclude<Weights, string>,
  members: readonly Member[],
  { design, without }: { design: Design; without: readonly string[] },
): number[] {
  const names = members.map(({ name }) => name);
  if (!Object.values(given).some(isMap))
    return names.map(weightsByName(reader, PATH, given, [names, "a model of this family"], without));
  if (design !== "crossed" || !Object.values(given).every(isMap)) {
    const other = design === "crossed" ? ", or else a map by option for each choice" : "";
    reader.fault(PATH, `must have a number for each model${other}. The models are ${names.join(", ")}.`);
    return names.map(() => 1);
  }
  const factors = Object.entries(given as Record<string, Record<string, number>>).map(([choice, byOption]) => {
    const path = [...PATH, choice];
    if (reader.find(path, choice, Object.keys(members[0].choices), "a choice") < 0) return () => 1;
    const options = [...new Set(members.map(({ choices }) => choices[choice]))];
    const weightOf = weightsByName(reader, path, byOption, [options, `an option of ${choice}`]);
    return ({ choices }: Member) => weightOf(choices[choice]);
  });
  return members.map((member) => factors.reduce((weight, factor) => weight * factor(member), 1));
}

/** A common catch needs a common year, common units and a common meaning. */
function checkAlike(reader: Reader, taking: readonly Member[]): void {
  const aspects: Record<string, (member: Member) => unknown> = {
    "end in": ({ model }: Member) => model.years[1],
    "give biomass in": ({ model }: Member) => model.units.biomass,
    "have a catchOptions.basis of": ({ model }: Member) => basisOf(model),
  };
  for (const [verb, of] of Object.entries(aspects)) {
    const kinds = [...groupBy(taking, of)].filter(([kind]) => kind !== undefined);
    if (kinds.length > 1)
      reader.fault(
        ["ensemble"],
        `needs models that can be given the same catch in the same year, but they ${verb} ${kinds.map(([kind, [first]]) => `${kind} (${first.name})`).join(" and ")}. Make them agree, or list the models to leave out under "without".`,
      );
  }
}

export function resolveEnsemble(
  reader: Reader,
  { ensemble, design = "crossed" }: FamilyFile,
  members: readonly Member[],
  options: PluginOptions,
): EnsembleSettings | undefined {
  if (ensemble === undefined) return undefined;
  const written = typeof ensemble === "string" ? { weights: ensemble } : ensemble;
  const { weights: given = "equal", without = [], catchOptions } = written;
  const names = members.map(({ name }) => name);
  for (const [k, name] of without.entries())
    reader.find(["ensemble", "without", k], name, names, "a model of this family");
  const weights = (
    typeof given === "string" ? names.map(() => 1) : givenWeights(reader, given, members, { design, without })
  ).map((weight, k) => (without.includes(names[k]) ? 0 : weight));
  reader.throwIfFaulty();
  const taking = members.filter((_, k) => weights[k] > 0);
  if (taking.length === 0) reader.fault(["ensemble"], "leaves out every model. Give at least one a weight above 0.");
  checkAlike(reader, taking);
  const [, odd] = given === "aic" ? comparableGroups(taking, options) : [];
  if (odd)
    reader.fault(
      PATH,
      `AIC weights need one comparable group. ${odd.reason} Use equal or given weights, or list the models that are not comparable under "without".`,
    );
  const rules = [catchOptions, taking[0]?.model.origin.settings.catchOptions, USUAL_RULES].map(rulesIn);
  return {
    weighting: typeof given === "string" ? given : "given",
    weights,
    rules: rules.find(({ length }) => length > 0) ?? [],
  };
}
