// Fleets and indices: their F or catchability, their discards, and the errors of their data.
import { isMap } from "@wham-ts/model/lists";
import { freeName } from "../files/paths.js";
import { type Path, withValue } from "../model/tree.js";
import { AR1, BY_YEAR, type Chooser, type Control, type Controls, OTHER } from "./chooser.js";
import { logisticStart, usersOf } from "./selectivity.js";

const COMPOSITIONS = { ageComposition: "ages", lengthComposition: "lengths", ageAtLength: "ages at length" };
const LIKELIHOOD_KEYS = [
  "concentration",
  "sd",
  "rho",
  "zeroMidpoint",
  "zeroSlope",
  "zeroTrials",
  "dispersion",
  "power",
];
/** With more ages, a correlation for each pair is more than a series of years can tell. */
const MOST_UNSTRUCTURED = 5;

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

function compositions(chooser: Chooser, source: Path, part = ""): Controls {
  return Object.entries(COMPOSITIONS)
    .filter(([key]) => chooser.has(...source, key))
    .map(([key, label]) =>
      chooser.word(capital(`${part}${label}`), [...source, key, "likelihood"], {
        own: LIKELIHOOD_KEYS,
        // With whole counts of fish an estimated power runs to 1, where the likelihood has many peaks.
        starts: (option) => (option === "mvtweedie" ? { power: 1.3 } : undefined),
        // Length data have many zeros, which only likelihoods of counts can take.
        allows: (option) => key === "ageComposition" || option.includes("mult"),
      }),
    );
}

const errorScale = (chooser: Chooser, label: string, source: Path): Control =>
  chooser.among(label, [...source, "sdScale"], { "as given": undefined, "rescaled by the fit": { value: 1 } });

function numbersAtAge(chooser: Chooser, source: Path): Controls {
  const path = [...source, "numbersAtAge"];
  const listed = chooser.at(...source, "ages") ?? chooser.at(...source, "fishingMortality", "ages");
  const ages = Array.isArray(listed) ? listed.flat().map(Number) : chooser.ages;
  if (!chooser.has(...path) || ages.length < 2) return [];
  const [youngest, ...older] = ages;
  const isPlain = ["sdFactor", "knownSd", "extraSd"].every((key) => !chooser.has(...path, key));
  const variance = chooser.among("Errors follow the prediction", [...path, "variance"], { no: undefined, yes: {} });
  const sds = {
    "one for all ages": undefined,
    "the youngest has its own": { estimate: [youngest, older] },
    "one for each age": { estimate: ages },
  };
  return [
    chooser.word("Errors between ages", [...path, "correlation"], {
      own: ["rho", "cholesky"],
      allows: (option) => option !== "unstructured" || ages.length <= MOST_UNSTRUCTURED,
    }),
    !chooser.has(...variance.path) && chooser.among("Sds of the errors", [...path, "sd"], sds),
    isPlain && {
      ...variance,
      owns: [variance.path, [...path, "sd"]],
      change: (option) => withValue(variance.change(option), [...path, "sd"], undefined),
    },
  ];
}

/** A walk of F at age takes the place of the fleet's selectivity, and a block that nothing else uses goes with it. */
function kindOfF(chooser: Chooser, fleet: Path, isWalk: boolean): Controls {
  const [path, selectivity] = [
    [...fleet, "fishingMortality"],
    [...fleet, "selectivity"],
  ];
  const block = chooser.at(...selectivity);
  const { ages } = chooser;
  const isPlain = ["retention", "male", "lastYearF", "lengthComposition"].every((key) => !chooser.has(...fleet, key));
  const hasAges = chooser.has(...fleet, "numbersAtAge") || chooser.has(...fleet, "ageComposition");
  if (!isPlain || !hasAges || ages.length < 3 || !(isWalk || typeof block === "string")) return [];
  const isOwn = !isWalk && usersOf(chooser, String(block)).length === 1;
  const name = isOwn && block === fleet[1] ? fleet[1] : freeName(fleet[1], (each) => chooser.has("selectivity", each));
  const blocks = [...(isOwn ? [String(block)] : []), name].map((each) => ["selectivity", each]);
  const walk = { model: "random-walk", ages: [...ages.slice(0, -2), ages.slice(-2)], deviations: { age: "ar1" } };
  const options = ["a yearly F times a selectivity", "a random walk at each age"];
  return {
    label: "F at age",
    path: [...path, "model"],
    current: options[Number(isWalk)],
    options,
    owns: [path, selectivity, ...blocks],
    change: (option) =>
      option === options[1]
        ? chooser.with(
            fleet,
            { fishingMortality: walk, selectivity: undefined },
            isOwn ? withValue(chooser.tree, blocks[0], undefined) : chooser.tree,
          )
        : chooser.with(
            fleet,
            { fishingMortality: undefined, selectivity: name },
            withValue(chooser.tree, ["selectivity", name], { value: logisticStart(ages) }),
          ),
  };
}

function fishing(chooser: Chooser, fleet: Path): Controls {
  const path = [...fleet, "fishingMortality"];
  const written = chooser.at(...path);
  if (chooser.at(...path, "model") === "random-walk") {
    const states = chooser.at(...path, "ages");
    const steps = chooser.word("Steps of F between ages", [...path, "deviations", "age"], {
      own: ["rho"],
      usual: "iid",
    });
    return [kindOfF(chooser, fleet, true), !(Array.isArray(states) && states.length === 1) && steps];
  }
  // A known F, or one with keys of its own years, is left to the editor.
  const isFree = written === undefined || (isMap(written) && written.estimate === undefined);
  if (!isFree || chooser.has(...fleet, "lastYearF")) return [];
  const options = { "free in each year": undefined, "a random walk": { year: "random-walk" }, "correlated years": AR1 };
  const yearly = chooser.among("Yearly F", [...path, "deviations"], options);
  // A list of starts by year cannot serve for one mean.
  const hasStarts = Array.isArray(chooser.at(...path, "value"));
  return [
    kindOfF(chooser, fleet, false),
    {
      ...yearly,
      owns: [path],
      change: (option) =>
        hasStarts ? withValue(yearly.change(option), [...path, "value"], undefined) : yearly.change(option),
    },
  ];
}

function discards(chooser: Chooser, fleet: Path): Controls {
  const path = [...fleet, "discards"];
  return (
    chooser.has(...fleet, "retention") && [
      chooser.parameter("Discard mortality", [...path, "mortality"], 1)[0],
      chooser.has(...path, "data") && errorScale(chooser, "CVs of the discards", path),
      compositions(chooser, path, "discarded "),
      compositions(chooser, [...fleet, "unsorted"], "unsorted "),
    ]
  );
}

export function fleetControls(chooser: Chooser, name: string): Controls {
  const fleet = ["fleets", name];
  return [
    fishing(chooser, fleet),
    numbersAtAge(chooser, fleet),
    compositions(chooser, fleet),
    discards(chooser, fleet),
  ];
}

export function indexControls(chooser: Chooser, name: string): Controls {
  const index = ["indices", name];
  const catchability = [...index, "catchability"];
  const isSeries = chooser.has(...index, "data");
  const time = chooser.typed("Time of year", [...index, "time"]);
  return [
    numbersAtAge(chooser, index),
    compositions(chooser, index),
    chooser.among("Catchability deviations", [...catchability, "deviations"], BY_YEAR),
    chooser.effects("", catchability),
    chooser.among("Power", [...index, "power"], { "1: in proportion": undefined, estimated: { value: 1 } }),
    isSeries && errorScale(chooser, "CVs of the index", index),
    chooser.at(...index, "measures") !== "ssb" && time.current !== OTHER && time,
  ];
}
