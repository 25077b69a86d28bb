// SAM's couplings as the `estimate` lists and `shared` tags of parameters.
import { groupBy } from "@wham-ts/model/lists";
import type { Coupling } from "./configuration.js";
import type { Data, Source } from "./data.js";

export interface Coupled {
  value: number | number[];
  estimate?: (number | number[])[];
  shared?: string | Record<string, number[]>;
  upper?: number;
}

/** The coupling of an age. An index without ages has the first column. */
export type Matrix = (source: Source, age?: number) => Coupling;

/** A matrix by source and age, if the configuration has it. `fewer` is how many columns it lacks. */
export function matrixOf({ configuration, sources, ages }: Data, key: string, fewer = 0): Matrix | undefined {
  const rows = configuration.rows(key, ages.length - fewer)?.map((row) => configuration.couplings(key, row));
  if (rows && (rows.length < sources.length || rows.length > sources.length + 1))
    configuration.fail(
      configuration.placeOf(key),
      `has ${rows.length} rows, but needs one for the catch and one for each of the ${sources.length - 1} surveys. Check that this configuration belongs to these data.`,
    );
  return rows && (({ row }, age = ages[0]) => rows[row][age - ages[0]]);
}

/** The parameters that draw on one set of couplings. Those that have a coupling in common are tagged when all are known. */
export class Couplings {
  private readonly members: { parameter: Coupled; groups: Map<number, number[]> }[] = [];

  constructor(private readonly tag: string) {}

  /** A parameter over some ages. An age without a coupling is fixed at `known`. Nothing if no age has a coupling. */
  parameter(
    ages: readonly number[],
    couplingOf: (age: number) => Coupling,
    start: number,
    known = start,
  ): Coupled | undefined {
    const coupled = ages.filter((age) => couplingOf(age) !== undefined);
    const groups = groupBy(coupled, (age) => couplingOf(age) ?? 0);
    if (groups.size === 0) return undefined;
    const isWhole = coupled.length === ages.length;
    const parameter: Coupled = {
      value: isWhole || known === start ? start : ages.map((age) => (coupled.includes(age) ? start : known)),
    };
    if (groups.size > 1 || !isWhole)
      parameter.estimate = [...groups.values()].map((group) => (group.length > 1 ? group : group[0]));
    this.members.push({ parameter, groups });
    return parameter;
  }

  /** Adds the `shared` tags to the parameters that were handed out. Call it once they have all been made. */
  settle(): void {
    for (const { parameter, groups } of this.members)
      for (const [coupling, ages] of groups) {
        if (this.members.filter((each) => each.groups.has(coupling)).length < 2) continue;
        const tag = `${this.tag}-${coupling + 1}`;
        parameter.shared = parameter.estimate ? { ...(parameter.shared as object), [tag]: ages } : tag;
      }
  }
}
