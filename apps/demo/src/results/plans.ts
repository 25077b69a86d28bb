// A plan of fishing, as a scenario of the model file.
import { mapValues } from "@wham-ts/model/lists";
import type { Plan } from "../types.js";

export const scenarioOf = (plan: Plan): { fishing: unknown[] } => ({
  fishing: plan.map(({ by, value }) => (by === "ices" ? by : { [by]: value })),
});

export const scenariosOf = (plans: Readonly<Record<string, Plan>>): Record<string, { fishing: unknown[] }> =>
  mapValues(plans, scenarioOf);
