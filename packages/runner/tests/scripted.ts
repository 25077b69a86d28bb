/** A runner whose outcomes are given by a function of each item, for tests of what is made of them. */
export const scripted = (outcomeOf) => ({
  run: async ({ items }, { onOutcome }) => items.forEach((item, k) => void onOutcome(k, { value: outcomeOf(item, k) })),
});
