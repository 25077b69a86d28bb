// As a catch nears all that the stock can give, the error of its F grows faster than that F. The lognormal would then make
// a greater catch look safer, so the risks of such an option are counted among simulated futures.
import { currentValue } from "@wham-ts/autodiff";
import { Random } from "@wham-ts/laplace";
import type { Model, Scenario } from "@wham-ts/model";
import { mapValues, membersOf } from "@wham-ts/model/lists";
import { fullF, type GivenName, OVERFISHED_BELOW, yardsticksOf } from "@wham-ts/reference-points";
import { fbarIn, totalSsb } from "../advice/totals.js";
import type { World } from "../advice/worlds.js";
import type { CatchOption } from "./types.js";

const FUTURES = 400;

/** A full F above 1, whose log has an error above ½. */
export const isNearExhaustion = ({ fullF: f }: CatchOption): boolean => (f?.value ?? 0) > 1 && (f?.logSe ?? 0) > 0.5;

/** Replaces the option's chances. `scenario` takes its catch, and ends in the year after. */
export function simulateRisks(
  option: CatchOption,
  model: Model,
  scenario: Scenario,
  worlds: (random: Random) => World,
): void {
  const { given = {}, overfishedBelow = OVERFISHED_BELOW } = model.advice.settings;
  const futures = membersOf([1, FUTURES]).map((k) => {
    const world = worlds(new Random(`risks/${k}`));
    const projection = world.project(scenario);
    const y = projection.conditions.length - 2;
    const conditions = projection.conditions[y];
    const [f, fbar, ssb] = [fullF(conditions), fbarIn(model, conditions), totalSsb(projection, y + 1)].map(
      (x) => currentValue(x) || 0,
    );
    return { f, fbar, ssb, spr: option.spr && world.point("spr"), msy: option.msy && world.point("msy") };
  });
  const share = (holds: readonly boolean[]): number | null =>
    holds.length > 0 ? holds.filter(Boolean).length / holds.length : null;
  for (const kind of ["spr", "msy"] as const) {
    const judged = futures.flatMap(({ [kind]: point, f, ssb }) =>
      point && "f" in point ? [{ f: f / point.f, ssb: ssb / point.ssb }] : [],
    );
    const risks = option[kind];
    if (!risks) continue;
    delete risks.kobe;
    risks.overfishing = share(judged.map(({ f }) => f > 1));
    risks.overfished = share(judged.map(({ ssb }) => ssb < overfishedBelow));
  }
  const above = (most: number) => share(futures.map(({ fbar }) => fbar > most));
  const below = (least: number) => share(futures.map(({ ssb }) => ssb < least));
  if (option.given) {
    const { overfishing, overfished } = yardsticksOf(given, overfishedBelow);
    delete option.given.kobe;
    if (overfishing) option.given.overfishing = above(overfishing);
    if (overfished) option.given.overfished = below(overfished);
    option.given.chances = mapValues(given as Record<GivenName, number>, (point, name) =>
      (name.startsWith("ssb") ? below : above)(point),
    );
  }
  option.futures = FUTURES;
}
