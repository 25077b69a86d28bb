import { total } from "@wham-ts/model/lists";

export const shareOf = (flags: readonly boolean[]): number | null =>
  flags.length > 0 ? flags.filter(Boolean).length / flags.length : null;
export const meanOf = (x: readonly number[]): number => total(x) / x.length;
