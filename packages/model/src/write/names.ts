/** In lower case, with each run of other characters than letters and digits made one hyphen. */
export const slug = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");

/** Slugs that are neither empty nor alike. */
export function distinctNames(
  names: readonly (string | undefined)[],
  fallback: (k: number) => string,
  taken: Set<string> = new Set(),
): string[] {
  return names.map((given, k) => {
    const base = slug(given ?? "") || fallback(k);
    let name = base;
    for (let copy = 2; taken.has(name); copy++) name = `${base}-${copy}`;
    taken.add(name);
    return name;
  });
}
