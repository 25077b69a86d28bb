// Reference points and catch options.
import { isMap } from "@wham-ts/model/lists";
import { withValue } from "../model/tree.js";
import { type Chooser, type Control, type Controls, OTHER } from "./chooser.js";

const GIVEN = {
  ssbLimit: "Given SSB limit",
  ssbTrigger: "Given SSB trigger",
  ssbTarget: "Given SSB target",
  fbarTarget: "Given Fbar target",
  fbarLimit: "Given Fbar limit",
};

function asked(chooser: Chooser, label: string, key: string): Control {
  return {
    label,
    path: [key],
    current: chooser.has(key) ? "yes" : "no",
    options: ["no", "yes"],
    owns: [[key]],
    change: (option) => withValue(chooser.tree, [key], option === "yes" ? {} : undefined),
  };
}

const hasDiscards = (chooser: Chooser): boolean =>
  chooser.names("fleets").some((name) => chooser.has("fleets", name, "retention"));

export function referencePointControls(chooser: Chooser): Controls {
  const key = "referencePoints";
  return [
    asked(chooser, "Reference points", key),
    chooser.has(key) && [
      chooser.typed("Percent SPR", [key, "percentSpr"]),
      chooser.typed("Overfished below", [key, "overfishedBelow"]),
      !isMap(chooser.at(key, "averageYears")) &&
        chooser.typed("Averaging years", [key, "averageYears"], { isList: true, usual: "the last five" }),
      hasDiscards(chooser) && chooser.word("Yield is of", [key, "basis"]),
      Object.entries(GIVEN).map(([name, label]) => chooser.typed(label, [key, "given", name])),
    ],
  ];
}

function interim(chooser: Chooser): Controls {
  const path = ["catchOptions", "interim"];
  const control = chooser.among("Interim year", path, {
    none: undefined,
    "last year's F": "last",
    "the average F": "average",
    "the F at X% SPR": "spr",
  });
  const isCatch = typeof chooser.at(...path, "catch") === "number";
  const caught = chooser.typed("Interim catch", [...path, "catch"]);
  return [
    isCatch ? { ...control, current: "the catch below" } : control,
    (isCatch || control.current !== OTHER) && { ...caught, owns: [path] },
  ];
}

export function catchOptionControls(chooser: Chooser): Controls {
  const key = "catchOptions";
  const list = (label: string, name: string, usual = ""): Control =>
    chooser.typed(label, [key, name], { isList: true, usual });
  const given = (name: string): boolean => chooser.has("referencePoints", "given", name);
  const isDefault = ["f", "fbar", "catch", "msy", "ices", "pStar", "rebuildBy"].every(
    (name) => !chooser.has(key, name),
  );
  return [
    asked(chooser, "Catch options", key),
    chooser.has(key) && [
      interim(chooser),
      list("Multiples of the F at X% SPR", "spr", isDefault ? "0 to 1.5" : ""),
      list("Values of Fbar", "fbar"),
      list("Catches", "catch"),
      list("P*", "pStar"),
      list("Rebuild by", "rebuildBy"),
      given("fbarTarget") && given("ssbTrigger") && chooser.flag("ICES's rule", [key, "ices"]),
      hasDiscards(chooser) && chooser.has(key, "catch") && chooser.word("Catches are of", [key, "basis"]),
      !isMap(chooser.at(key, "mohnsRho")) && chooser.typed("Adjust for a Mohn's ρ of", [key, "mohnsRho"]),
    ],
  ];
}
