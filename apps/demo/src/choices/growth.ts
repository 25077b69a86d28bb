import { BY_YEAR, type Chooser, type Controls } from "./chooser.js";

const PARAMETERS = { rate: "K", asymptoticLength: "L∞", referenceLength: "First length" };
const DEVIATIONS = { ...BY_YEAR, "independent cohorts": { cohort: "iid" } };

export function growthControls(chooser: Chooser, stock: string): Controls {
  const path = ["stocks", stock, "growth"];
  const model = chooser.at(...path, "model");
  if (model === undefined) return [];
  const field = chooser.among("Deviations of length at age", [...path, "deviations"], {
    none: undefined,
    independent: { year: "iid", age: "iid" },
    "correlated years and ages": { year: "ar1", age: "ar1" },
  });
  if (model !== "von-bertalanffy" && model !== "richards") return field;
  return [
    chooser.word("Curve", [...path, "model"], {
      own: ["shape"],
      allows: (option) => option !== "by-age",
      starts: (option) => (option === "richards" ? { shape: { value: 1 } } : undefined),
    }),
    model === "richards" && chooser.parameter("Shape", [...path, "shape"]),
    Object.entries(PARAMETERS).map(([key, label]) => [
      chooser.parameter(label, [...path, key]),
      chooser.among(`${label} deviations`, [...path, key, "deviations"], DEVIATIONS),
      chooser.effects(label, [...path, key]),
      !chooser.has("stocks", stock, "male", "growth") && chooser.males(`Males' ${label}`, [...path, key]),
    ]),
    field,
  ];
}
