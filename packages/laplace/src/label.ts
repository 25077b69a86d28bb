/** Names one quantity of a model, such as `{ name: "catch", at: { year: 1990 } }`. */
export interface Label {
  /** What kind of quantity it is. Densities with the same name add up to one term of the objective. */
  readonly name: string;
  /** Which one it is, such as its year and age. The order of these axes is part of its key. */
  readonly at?: Readonly<Record<string, string | number>>;
}

export const toLabel = (label: Label | string): Label => (typeof label === "string" ? { name: label } : label);

/** The label as text, such as `catch (year 1990)`. It is also the key under which a value is stored. */
export function keyOf({ name, at }: Label): string {
  let place = "";
  for (const axis in at) place += `${place && ", "}${axis} ${at[axis]}`;
  return place ? `${name} (${place})` : name;
}

/** Fixed and random effects by key, on the link scale. */
export type Values = ReadonlyMap<string, number>;
