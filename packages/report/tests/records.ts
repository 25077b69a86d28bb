import { Prepared } from "@wham-ts/assessment";
import { model } from "../../assessment/tests/examples.js";

export const record = ({ model: own, result }) => ({ model: own, result, version: "0", date: "2000-01-01" });

/** Without standard errors, and with names that are markup and formulas. */
export function hostile() {
  const { trawl, gillnet } = model("stock").origin.settings.fleets;
  const fleets = { "<script>alert(1)</script>": trawl, "=1+1": gillnet };
  return new Prepared(model("stock", { name: "</title><img src=x onerror=alert(1)>", fleets })).unfitted();
}

export const itemsOf = ({ sections }) => sections.flatMap(({ items }) => items);
export const titled = (report, title) => itemsOf(report).find((item) => item.title === title);
