// A stock's recruitment, survival, M and first year.
import { isMap } from "@wham-ts/model/lists";
import { at, type Path, withValue } from "../model/tree.js";
import { AR1, BY_YEAR, type Chooser, type Control, type Controls, IID } from "./chooser.js";

const SURVIVAL = {
  none: undefined,
  independent: { ...IID, age: "iid" },
  "correlated years": { ...AR1, age: "iid" },
  "correlated years and ages": { ...AR1, age: "ar1" },
};
const PAIRS = ["alpha", "beta", "steepness", "unfishedRecruitment", "biologyYears"];
const CURVE_KEYS = ["value", "estimate", "prior", "shared", "mean", "breaks", "plateau", "breakpoint", ...PAIRS];

function recruitmentForm(chooser: Chooser, stock: Path): Control {
  const path = [...stock, "recruitment"];
  const form = chooser.word("Recruitment", [...path, "model"], { own: CURVE_KEYS });
  const [deviations, effects, adjustment] = ["deviations", "effects", "biasAdjustment"].map((key) => [...path, key]);
  const [survival, coupled] = [
    [...stock, "survival"],
    [...stock, "survival", "coupled"],
  ];
  const process = [deviations, effects, adjustment, survival, coupled];
  // Annual recruitment has no process, and so cannot keep one for survival. A walk's steps are independent.
  const isCorrelated = (chooser.at(...deviations, "year") ?? "iid") !== "iid";
  const lacking: Record<string, Path[] | undefined> = {
    annual: process,
    "random-walk": [effects, adjustment, coupled, ...(isCorrelated || !chooser.has(...deviations) ? [deviations] : [])],
  };
  return {
    ...form,
    owns: [...(form.owns ?? []), ...process],
    handsOn: process.filter((each) => !lacking[form.current]?.includes(each)),
    change(option) {
      const tree = (lacking[option] ?? []).reduce((own, each) => withValue(own, each, undefined), form.change(option));
      // Only these two curves have a density dependence for a covariate to act on.
      const listed = at(tree, effects);
      if (!Array.isArray(listed) || option === "beverton-holt" || option === "ricker") return tree;
      return withValue(
        tree,
        effects,
        listed.map(({ how, ...rest }) => (how === "controlling" ? { ...rest, how } : rest)),
      );
    },
  };
}

function curveParameters(chooser: Chooser, path: Path): Controls {
  const isSteep = chooser.has(...path, "steepness") || chooser.has(...path, "unfishedRecruitment");
  const cleared = Object.fromEntries(PAIRS.map((key) => [key, undefined]));
  const pair: Control = {
    label: "The curve's parameters",
    path: [...path, "steepness"],
    current: isSteep ? "steepness" : "alpha and beta",
    options: ["alpha and beta", "steepness"],
    owns: PAIRS.map((key) => [...path, key]),
    change: (option) =>
      chooser.with(path, { ...cleared, ...(option === "steepness" && { steepness: { value: 0.7 } }) }),
  };
  return [pair, isSteep && chooser.parameter("Steepness", [...path, "steepness"])];
}

function survivalDeviations(chooser: Chooser, stock: Path): Control {
  const path = [...stock, "survival"];
  const control = chooser.among("Survival deviations", [...path, "deviations"], SURVIVAL);
  return {
    ...control,
    about: path,
    owns: [path],
    change: (option) => (option === "none" ? withValue(chooser.tree, path, undefined) : control.change(option)),
  };
}

function recruitment(chooser: Chooser, stock: Path): Controls {
  const path = [...stock, "recruitment"];
  const form = recruitmentForm(chooser, stock);
  if (form.current === "annual") return form;
  if (form.current === "random-walk") return [form, survivalDeviations(chooser, stock)];
  const kinds = { "independent years": IID, "correlated years": AR1 };
  const isCoupled = chooser.at(...stock, "survival", "coupled") === true;
  return [
    form,
    ["beverton-holt", "ricker"].includes(form.current) && curveParameters(chooser, path),
    !isCoupled && chooser.among("Recruitment deviations", [...path, "deviations"], kinds, IID),
    chooser.effects("", path),
    survivalDeviations(chooser, stock),
  ];
}

/** Only the ratios of the shares matter, so the home's stays as it is. */
function shares(chooser: Chooser, stock: Path): Controls {
  const path = [...stock, "recruitment", "shares"];
  const home = chooser.at(...stock, "region") ?? stock[1];
  return chooser
    .names(...path)
    .filter((region) => region !== home)
    .map((region) => [
      chooser.parameter(`Share of recruits in ${region}`, [...path, region]),
      chooser.among(`Deviations of the share in ${region}`, [...path, region, "deviations"], BY_YEAR),
    ]);
}

function mortality(chooser: Chooser, stock: Path): Controls {
  const path = [...stock, "naturalMortality"];
  if (chooser.at(...path, "model") === "weight")
    return [
      chooser.parameter("M at a weight of 1", path, 0.2),
      chooser.parameter("Exponent of M", [...path, "exponent"]),
    ];
  return [
    chooser.parameter("M", path, 0.2),
    chooser.among("M deviations", [...path, "deviations"], BY_YEAR),
    chooser.effects("M", path),
    chooser.has(...stock, "male", "naturalMortality")
      ? chooser.parameter("Males' M", [...stock, "male", "naturalMortality"], 0.2)
      : chooser.males("Males' M", path),
  ];
}

function initialNumbers(chooser: Chooser, stock: Path): Control {
  const path = [...stock, "initialNumbers"];
  const written = chooser.at(...path);
  const control = chooser.word("Initial numbers", [...path, "model"], {
    own: isMap(written) ? Object.keys(written).filter((key) => key !== "model") : [],
    // States with no density cannot be estimated for a stock that is only seen with another.
    allows: (option) => option !== "diffuse" || chooser.names("stocks").length === 1,
  });
  return { ...control, owns: [path] };
}

export function stockControls(chooser: Chooser, name: string): Controls {
  const stock = ["stocks", name];
  return [
    mortality(chooser, stock),
    recruitment(chooser, stock),
    shares(chooser, stock),
    initialNumbers(chooser, stock),
    chooser.hasSexes && [
      chooser.word("Spawners", [...stock, "spawners"]),
      chooser.parameter("Share of females", [...stock, "recruitment", "femaleShare"], 0.5),
    ],
  ];
}
