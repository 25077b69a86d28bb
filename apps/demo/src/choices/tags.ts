import { isMap } from "@wham-ts/model/lists";
import { at, withValue } from "../model/tree.js";
import type { Chooser, Control, Controls } from "./chooser.js";

/** Where the tags were found says nothing of the level of reporting, so one fleet's rate is then known. */
function likelihood(chooser: Chooser, program: string): Control {
  const path = ["tags", program];
  const control = chooser.word("Likelihood", [...path, "likelihood"], { own: ["concentration"] });
  const [first] = chooser.names(...path, "reporting");
  const rate = [...path, "reporting", first];
  return {
    ...control,
    owns: [...(control.owns ?? []), rate],
    handsOn: control.current === "conditional-multinomial" ? [] : [rate],
    change(option) {
      const tree = control.change(option);
      const isLevelled = option === "conditional-multinomial" && isMap(at(tree, rate));
      return isLevelled ? withValue(tree, rate, at(tree, [...rate, "value"]) ?? 0.5) : tree;
    },
  };
}

export function tagControls(chooser: Chooser, program: string): Controls {
  const path = ["tags", program];
  return [
    likelihood(chooser, program),
    chooser.typed("Seasons of mixing", [...path, "mixing"]),
    chooser.typed("Years followed", [...path, "maxYears"], { usual: "all" }),
    // Tags cannot tell these two from reporting and from M, so they are only offered as known.
    chooser.parameter("Initial mortality", [...path, "initialMortality"], 0)[0],
    chooser.parameter("Shedding", [...path, "shedding"], 0)[0],
    chooser
      .names(...path, "reporting")
      .map((fleet) => chooser.parameter(`Reporting by ${fleet}`, [...path, "reporting", fleet])),
  ];
}

export const scannedTagControls = (chooser: Chooser, name: string): Controls => [
  chooser.parameter("Survival of tagging", ["scannedTags", name, "survival"]),
  chooser.parameter("Dispersion", ["scannedTags", name, "dispersion"]),
];
