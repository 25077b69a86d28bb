// The usual choices in a model, each read from the model file's text and written back into it.
import type { Schema } from "../model/schema.js";
import { at, hasAliases, isSame, rewritten, type Tree, treeOf } from "../model/tree.js";
import type { Project } from "../types.js";
import { catchOptionControls, referencePointControls } from "./advice.js";
import { Chooser, type Control, type Controls } from "./chooser.js";
import { growthControls } from "./growth.js";
import { movementControls } from "./movement.js";
import { selectivityControls } from "./selectivity.js";
import { fleetControls, indexControls } from "./sources.js";
import { stockControls } from "./stock.js";
import { scannedTagControls, tagControls } from "./tags.js";

export interface Choice extends Control {
  /** Its group's title and its label. */
  readonly id: string;
  /** What a run's name calls it. */
  readonly name: string;
}

export interface Group {
  readonly title: string;
  readonly choices: readonly Choice[];
}

/** Why the controls cannot stand for a file. They read it alone, and would show a default where it takes a key from elsewhere. */
export function borrowing(text: string): string | undefined {
  const tree = treeOf(text);
  if (tree?.extends) return "extends another file";
  if (tree?.asap3) return "takes its keys from an ASAP3 file";
  return tree && hasAliases(text) ? "repeats keys through YAML's aliases" : undefined;
}

function modelControls(chooser: Chooser): Controls {
  const tellsSexesApart = /"(male|maleOffset|femaleShare|spawners)":/.test(JSON.stringify(chooser.tree));
  return [
    chooser.typed("Ages of Fbar", ["fbarAges"], { isList: true, usual: "all" }),
    !tellsSexesApart && chooser.word("Sexes", ["sexes"]),
    chooser.flag("Bias correction of the process", ["biasCorrection", "process"]),
    chooser.flag("Bias correction of observations", ["biasCorrection", "observation"]),
    chooser.word("Peels", ["peels"]),
  ];
}

const flattened = (controls: Controls): Control[] =>
  Array.isArray(controls) ? controls.flatMap(flattened) : controls ? [controls as Control] : [];

/** A label within a sentence. Symbols such as M and Fbar keep their capitals. */
const lowered = (label: string): string =>
  /^(?!Fbar)[A-Z][a-z]/.test(label) ? label[0].toLowerCase() + label.slice(1) : label;

function groupsOf(chooser: Chooser): Group[] {
  const group = (title: string, owner: string, controls: Controls): Group => ({
    title,
    choices: flattened(controls).map((control) => ({
      ...control,
      id: `${title}: ${control.label}`,
      name: `${owner} ${lowered(control.label.replace(/ is$/, ""))}`.trim(),
    })),
  });
  const each = (
    key: string,
    word: string,
    controls: (chooser: Chooser, name: string) => Controls,
    owner = (name: string) => name,
  ) => chooser.names(key).map((name) => group(`${word} ${name}`, owner(name), controls(chooser, name)));
  const ofStock = (name: string): string => (chooser.names("stocks").length > 1 ? name : "");
  return [
    ...each("stocks", "Stock", stockControls, ofStock),
    ...each("stocks", "Growth of", growthControls, ofStock),
    ...each("stocks", "Movement of", movementControls, ofStock),
    group("Status", "", referencePointControls(chooser)),
    group("Advice", "", catchOptionControls(chooser)),
    ...each("fleets", "Fleet", fleetControls),
    ...each("indices", "Index", indexControls),
    ...each("selectivity", "Selectivity", selectivityControls, (name) => `${name} selectivity`),
    ...each("tags", "Tags", tagControls, (name) => `${name} tags'`),
    ...each("scannedTags", "Scanned tags", scannedTagControls),
    group("Whole model", "", modelControls(chooser)),
  ].filter(({ choices }) => choices.length > 0);
}

const read = new WeakMap<Tree, Group[]>();

/** None for a file that cannot be read, that has no stocks yet, or that is `borrowing`. */
export function choicesIn(text: string, schema: Schema): Group[] {
  const tree = treeOf(text);
  if (!tree?.stocks) return [];
  if (!read.has(tree)) read.set(tree, borrowing(text) ? [] : groupsOf(new Chooser(tree, schema)));
  return read.get(tree) as Group[];
}

const memoryKey = ({ id }: Choice, option: string): string => `${id}\n${option}`;

/** A control's own options, the present answer, and any earlier answer that was written in the model file and can be brought back. */
export function optionsOf(choice: Choice, { remembered = {} }: Project): string[] {
  const left = Object.keys(remembered).flatMap((key) =>
    key.startsWith(memoryKey(choice, "")) ? key.slice(choice.id.length + 1) : [],
  );
  return [...new Set([...(choice.options ?? []), choice.current, ...left])];
}

/** The project without the values that it remembers for one option, so that the option starts afresh. */
export function forgetting(project: Project, choice: Choice, option: string): Project {
  const { [memoryKey(choice, option)]: _, ...remembered } = project.remembered ?? {};
  return { ...project, remembered, lastChoice: undefined };
}

/** An option that was left comes back with the values that it had, if those still make that option. */
function changed(project: Project, choice: Choice, answer: string, schema: Schema): Tree {
  const own = treeOf(project.text) as Tree;
  const fresh = !choice.options || choice.options.includes(answer) ? choice.change(answer) : own;
  const kept = project.remembered?.[memoryKey(choice, answer)];
  if (!kept) return fresh;
  const restored = kept
    .filter(([path]) => !choice.handsOn?.some((each) => isSame(each, path)))
    .reduce(
      // A parameter may have become a bare number since.
      (tree, [path, value]) =>
        new Chooser(tree, schema).withinParameter(path.slice(0, -1), { [path[path.length - 1]]: value }),
      fresh,
    );
  const reading = groupsOf(new Chooser(restored, schema))
    .flatMap(({ choices }) => choices)
    .find(({ id }) => id === choice.id);
  return reading?.current === answer ? restored : fresh;
}

/** The project with a choice answered. Going back with nothing else changed gives the very text that there was. */
export function choose(project: Project, choice: Choice, answer: string, schema: Schema): Project {
  if (answer === choice.current) return project;
  const { id, current, options, owns } = choice;
  const { lastChoice: last, remembered } = project;
  const texts = last?.id === id && last.text === project.text ? last.texts : [];
  const text =
    texts.find(([option]) => option === answer)?.[1] ??
    rewritten(project.text, changed(project, choice, answer, schema));
  if (!options) return { ...project, text };
  const left = owns?.map((path) => [path, at(treeOf(project.text), path)] as const);
  return {
    ...project,
    text,
    remembered: left ? { ...remembered, [memoryKey(choice, current)]: left } : remembered,
    lastChoice: { id, text, texts: [...texts.filter(([option]) => option !== current), [current, project.text]] },
  };
}
