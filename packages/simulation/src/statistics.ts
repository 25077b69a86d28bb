export const shareOf = (flags: readonly boolean[]): number | null =>
  flags.length > 0 ? flags.filter(Boolean).length / flags.length : null;
