import { Random } from "@wham-ts/laplace";

/** Seeded choices. */
export function diceOf(seed) {
  const random = new Random(seed);
  const dice = {
    chance: (p) => random.uniform() < p,
    between: (low, high) => Number((low + (high - low) * random.uniform()).toPrecision(4)),
    whole: (low, high) => low + Math.floor((high - low + 1) * random.uniform()),
    pick: (list) => list[dice.whole(0, list.length - 1)],
    /** A value with this chance, and otherwise nothing. A function is called only if it is needed. */
    maybe(p, value) {
      if (!dice.chance(p)) return undefined;
      return typeof value === "function" ? value() : value;
    },
    shuffled: (list) =>
      list
        .map((item) => [random.uniform(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
    /** Some of a list, in its order: at least one, and not all if there are several. */
    some(list) {
      const kept = dice.shuffled(list).slice(0, dice.whole(1, Math.max(1, list.length - 1)));
      return list.filter((item) => kept.includes(item));
    },
    near: (value, sd = 0.1) => Number((value * Math.exp(sd * random.normal())).toPrecision(5)),
  };
  return dice;
}
