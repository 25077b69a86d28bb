import { describeFault, type Fault } from "@wham-ts/formats";
import { groupBy } from "@wham-ts/model/lists";

const MOST_NAMED = 4;

/** The faults or warnings of each model as one list. Each comes once, and says which models have it unless all do. */
export function gathered(models: readonly { name: string }[], faults: readonly (readonly Fault[])[]): Fault[] {
  const all = faults.flatMap((own, k) => own.map((fault) => ({ fault, name: models[k].name })));
  return [...groupBy(all, ({ fault }) => describeFault(fault)).values()].map((alike) => {
    const [{ fault }] = alike;
    const names = [...new Set(alike.map(({ name }) => name))];
    if (names.length === models.length) return fault;
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
    const where = `${names.length > 1 ? "models" : "model"} ${names.slice(0, MOST_NAMED).join(", ")}${more}`;
    return { ...fault, message: `${fault.message} (In the ${where}.)` };
  });
}
