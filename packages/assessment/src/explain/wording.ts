import type { Label } from "@wham-ts/laplace";
import type { Model } from "@wham-ts/model";
import { describeRuns } from "@wham-ts/model/lists";

export const listed = (items: readonly string[]): string =>
  items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items[items.length - 1]}`;

/** Labels by name, with their years or ages gathered: "selectivity.spring (age 1–6) and indices.spring.catchability". */
export function describeLabels(labels: readonly Label[], most = 6): string {
  const names = [...new Set(labels.map(({ name }) => name))];
  const described = names.slice(0, most).map((name) => {
    const places = labels.filter((label) => label.name === name).map(({ at = {} }) => at);
    const axes = Object.keys(places[0]).map((axis) => {
      const values = [...new Set(places.flatMap((at) => at[axis] ?? []))];
      const numbers = values.filter((value) => typeof value === "number").sort((a, b) => a - b);
      return `${axis} ${numbers.length === values.length ? describeRuns(numbers) : values.join(", ")}`;
    });
    return axes.length > 0 ? `${name} (${axes.join("; ")})` : name;
  });
  return listed(names.length > most ? [...described, `${names.length - most} more`] : described);
}

export const hasHockeyStick = ({ stocks }: Model): boolean =>
  stocks.some(({ recruitment }) => recruitment.model === "random" && recruitment.curve?.form === "hockey-stick");

export const CORNER =
  'A hockey stick has a corner, and the search stalls where a year\'s SSB lies on it. Try another "breakpoint", or make it known.';
