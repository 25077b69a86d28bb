// Model files laid one over another, with a record of which of them wrote each key.
import type { Fault, KeyPath, Place } from "@wham-ts/formats";
import { isMap } from "../lists.js";
import { merge } from "./merge.js";
import { suggest } from "./validate.js";

type Written = Record<string, unknown>;

/** Some keys of a model, from a file or a part of one. */
export interface Layer {
  /** Its keys, from the top level of a model file down. A `null` drops that key of the layers beneath. */
  readonly written: Written;
  /** Where its paths start, from the folder of the outermost file. It is empty, or ends with a slash. */
  readonly folder: string;
  /** The file and the line where one of its keys is written. */
  place(path: KeyPath): Place;
  /** Its source text, to show in a report. Absent if it was given as an object. */
  readonly text?: string;
}

/** Where a key of the whole was written. */
export interface Source {
  readonly layer: Layer;
  readonly path: KeyPath;
}

/** The keys that add to a parameter, and do not say what its value is. */
const ADDITIONS = ["deviations", "effects", "estimate", "prior", "shared", "regions", "lower", "upper", "maleOffset"];
/** Those that add to a recruitment alone. A rule of fishing has `shares` too. */
const RECRUITMENT_ADDITIONS = ["shares", "femaleShare"];
const COLLECTIONS = ["stocks", "fleets", "indices", "covariates", "selectivity"];

const idOf = (path: KeyPath): string => JSON.stringify(path.map(String));
const childOf = (node: unknown, key: string | number): unknown =>
  isMap(node) && Object.hasOwn(node, key) ? node[key] : undefined;

/**
 * A base's bare value, such as `0.35`, as the map that means the same, so that the keys of `added` do not put a default
 * in its place. Nothing if `added` is meant to replace it.
 */
function spelledOut(bare: unknown, added: Written, path: KeyPath): Written | undefined {
  if (bare === undefined || bare === null || isMap(bare)) return undefined;
  if (path.at(-1) === "averageYears") return "years" in added || "default" in added ? undefined : { default: bare };
  const isOtherKind =
    "value" in added || "form" in added || !["by-age", "annual"].includes(`${added.model ?? "by-age"}`);
  if (isOtherKind || (typeof bare === "string" && !path.includes("naturalMortality"))) return undefined;
  const additions = path.at(-1) === "recruitment" ? [...ADDITIONS, ...RECRUITMENT_ADDITIONS] : ADDITIONS;
  if (!additions.some((key) => key in added)) return undefined;
  // Only an estimated parameter can have a prior or a tag. A key that is null asks for neither.
  return { value: bare, estimate: (added.prior ?? added.shared ?? null) !== null };
}

/** Layers merged key by key, the later winning. Only their acknowledgements add up. */
export class Stack {
  written: Written = {};
  readonly warnings: Fault[] = [];
  private readonly sources = new Map<string, Source>();

  /** `outermost` answers for the keys that no layer has. */
  constructor(
    readonly layers: readonly Layer[],
    private readonly outermost: Layer,
  ) {
    for (const layer of layers) this.add(layer);
  }

  /** How many keys of a path the whole has. */
  depthOf(path: KeyPath): number {
    let [node, depth]: [unknown, number] = [this.written, 0];
    for (; depth < path.length; depth++) {
      node = Array.isArray(node) ? node[Number(path[depth])] : childOf(node, path[depth]);
      if (node === undefined) break;
    }
    return depth;
  }

  /** A map is put down to the last layer that set a value directly in it. */
  sourceOf(path: KeyPath): Source {
    for (let depth = this.depthOf(path); depth > 0; depth--) {
      const source = this.sources.get(idOf(path.slice(0, depth)));
      if (source) return { layer: source.layer, path: [...source.path, ...path.slice(depth)] };
    }
    return { layer: this.outermost, path };
  }

  /** The layer that named a file which is read for a key. A key may take its table from one nearby, as a region's M does. */
  namerOf(file: string, key: KeyPath): Layer | undefined {
    let best: { path: KeyPath; shared: number } | undefined;
    const visit = (node: unknown, path: KeyPath): void => {
      if (typeof node === "string" && (node === file || node.startsWith(`${file}#`))) {
        const shared = [...path, undefined].findIndex((each, k) => each === undefined || `${each}` !== `${key[k]}`);
        if (!best || shared > best.shared || (shared === best.shared && path.length < best.path.length))
          best = { path, shared };
      } else if (typeof node === "object" && node !== null)
        for (const [name, child] of Object.entries(node)) if (typeof child !== "number") visit(child, [...path, name]);
    };
    visit(this.written, []);
    return best && this.sourceOf(best.path).layer;
  }

  private add(layer: Layer): void {
    const { extends: _, ...own } = layer.written;
    const before = this.written.acknowledge;
    this.written = merge(this.prepared(this.written, own, [], layer), own) as Written;
    const earlier = Array.isArray(before) ? before : [];
    if (!Array.isArray(own.acknowledge)) return;
    this.written.acknowledge = [...earlier, ...own.acknowledge];
    for (const k of own.acknowledge.keys())
      this.sources.set(idOf(["acknowledge", earlier.length + k]), { layer, path: ["acknowledge", k] });
  }

  /** Records the keys of `own`, and gives `base` ready to have them merged in. */
  private prepared(base: unknown, own: unknown, path: KeyPath, layer: Layer): unknown {
    const former = this.sources.get(idOf(path));
    if (!isMap(own) || !isMap(base) || Object.values(own).some((child) => !isMap(child)))
      this.sources.set(idOf(path), { layer, path });
    if (!isMap(own)) return base;
    const spelled = spelledOut(base, own, path);
    if (former) for (const key of Object.keys(spelled ?? {})) this.sources.set(idOf([...path, key]), former);
    const whole = spelled ?? base;
    const children = Object.entries(own).flatMap(([key, child]) => {
      if (child === null && isMap(whole)) this.checkDropped(whole, [...path, key], layer);
      const ready = this.prepared(childOf(whole, key), child, [...path, key], layer);
      return ready === undefined ? [] : [[key, ready]];
    });
    return isMap(whole) ? { ...whole, ...Object.fromEntries(children) } : whole;
  }

  /** A misspelt `null` would leave in what it was meant to take out. */
  private checkDropped(base: Written, path: KeyPath, layer: Layer): void {
    const key = String(path.at(-1));
    if (Object.hasOwn(base, key) || layer === this.layers[0] || this.written.asap3) return;
    const remedy = suggest(key, Object.keys(base));
    if (remedy.startsWith("Did") || (path.length === 2 && COLLECTIONS.includes(String(path[0]))))
      this.warnings.push({
        ...layer.place(path),
        key: path.join("."),
        message: `is null, but the model that this changes has no such key to drop. ${remedy}`,
        name: "unused-key",
      });
  }
}
