// Which file of a Lowestoft folder holds which quantity. Tables are known by their names, and surveys by their layout.
import {
  type Fault,
  InputError,
  type LowestoftSurvey,
  type LowestoftTable,
  lowestoftKind,
  quote,
  readLowestoftSurveys,
  readLowestoftTable,
  readText,
} from "@wham-ts/formats";
import type { Files, NamedContent } from "@wham-ts/model";
import { suggest } from "@wham-ts/model/documents";

const QUANTITIES = {
  cn: { what: "the catch in numbers", also: ["canum", "catnum"], isNeeded: true },
  cw: { what: "the weights in the catch", also: ["weca"], isNeeded: true },
  sw: { what: "the weights in the stock", also: ["west"], isNeeded: true },
  mo: { what: "maturity", also: ["matprop", "propmat", "maturity", "mat"], isNeeded: true },
  nm: { what: "natural mortality", also: ["natmor", "natmort"], isNeeded: true },
  survey: { what: "the surveys", also: ["fleet", "tu", "tun", "surveys", "fleets", "tuning", "index"], isNeeded: true },
  pf: { what: "the share of F before spawning", also: ["fprop", "propf"], isNeeded: false },
  pm: { what: "the share of M before spawning", also: ["mprop", "propm"], isNeeded: false },
  lf: { what: "the landed share", also: [], isNeeded: false },
  lw: { what: "the weights of landings", also: ["weland", "wela"], isNeeded: false },
  dw: { what: "the weights of discards", also: ["wedis", "wedi"], isNeeded: false },
} as const;

export type Quantity = keyof typeof QUANTITIES;
/** By quantity, the path of its file. The surveys may be in several. */
export type ChosenFiles = Readonly<Partial<Record<Quantity, string | readonly string[]>>>;

const ALL = Object.keys(QUANTITIES) as Quantity[];
/** These do not enter the fit, so no fault in them stops an import. */
const OF_LANDINGS: readonly Quantity[] = ["lf", "lw", "dw"];
const namesOf = (quantity: Quantity): readonly string[] => [quantity, ...QUANTITIES[quantity].also];
export const describeQuantity = (quantity: Quantity): string => QUANTITIES[quantity].what;

/**
 * How surely a file's name stands for a quantity. The lower, the surer. In order: `cn.dat`; `dab_cn.txt`; `DAB7ECN.DAT`;
 * `canum_raw.txt`; and a file of surveys under any name.
 */
const RANK = { samsOwn: 0, lastWord: 1, ending: 2, earlierWord: 3, layout: 4 };

interface Candidate {
  readonly name: string;
  readonly kind?: "table" | "surveys";
  readonly quantity?: Quantity;
  readonly rank: number;
}

const stemOf = (name: string): string => name.toLowerCase().replace(/\.[^.]*$/, "");
const wordsOf = (name: string): string[] => stemOf(name).match(/[a-z]+/g) ?? [];

/** `common` are the words that most files have, which name the stock. */
function identify(name: string, kind: Candidate["kind"], common: ReadonlySet<string>): Candidate {
  const [stem, words] = [stemOf(name), wordsOf(name)];
  const exact = ALL.find((quantity) => name.toLowerCase() === `${quantity}.dat`);
  if (exact) return { name, kind, quantity: exact, rank: RANK.samsOwn };
  const possible = kind ? ALL.filter((each) => (each === "survey") === (kind === "surveys")) : ALL;
  const named = (test: (each: string) => boolean): Quantity | undefined =>
    possible.find((quantity) => namesOf(quantity).some(test));
  const found: [Quantity | undefined, number][] = [
    // A file named "index" is often only a list of the other files, so that name counts only with the layout of surveys.
    [named((each) => each === words.at(-1) && stem.endsWith(each) && (each !== "index" || !!kind)), RANK.lastWord],
    [kind && named((each) => words.includes(each) && !common.has(each) && each.length > 2), RANK.earlierWord],
    [kind && named((each) => stem.endsWith(each)), RANK.ending],
    [kind && named((each) => words.includes(each) && !common.has(each)), RANK.earlierWord],
    [kind === "surveys" ? "survey" : undefined, RANK.layout],
  ];
  const [quantity, rank] = found.find(([each]) => each) ?? [undefined, RANK.layout];
  return { name, kind, quantity, rank };
}

function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function candidatesIn(files: Files, names: readonly string[]): Candidate[] {
  const texts = names.filter((name) => /^[^./][^/]*\.(dat|txt|low|prn)$|^[^./]+$/i.test(name)).sort();
  const kinds = texts.map((name) => orNothing(() => lowestoftKind(files(name).content, name)));
  const words = texts.filter((_, k) => kinds[k]).map(wordsOf);
  const isCommon = (word: string): boolean =>
    words.filter((own) => own.includes(word)).length > Math.max(3, words.length / 2);
  const common = new Set(words.flat().filter(isCommon));
  return texts.map((name, k) => identify(name, kinds[k], common)).filter(({ kind, quantity }) => kind ?? quantity);
}

/** A Lowestoft file that is not used. */
export interface Surplus {
  readonly name: string;
  readonly kind: "table" | "surveys";
  /** It is of the landings, and could not be used. */
  readonly isOptional?: boolean;
  /** The file that is used for the quantity which this one seems to hold too. */
  readonly rival?: { readonly quantity: Quantity; readonly name: string; readonly isDoubtful: boolean };
}

export class LowestoftFolder {
  private readonly used = new Map<Quantity, readonly string[]>();
  private readonly tables = new Map<Quantity, LowestoftTable>();
  private readonly faults: Fault[] = [];
  private readonly candidates: readonly Candidate[];

  /** `files` opens the `names` in the folder, and the paths that are `chosen`. */
  constructor(
    readonly files: Files,
    readonly names: readonly string[],
    private readonly chosen: ChosenFiles = {},
  ) {
    this.candidates = candidatesIn(files, names);
    for (const [key, paths] of Object.entries(chosen))
      if (!ALL.includes(key as Quantity))
        this.faults.push({
          message: `--file names ${quote(key)}, which is not one of the quantities that the import reads. ${suggest(key, ALL)}`,
        });
      else if (key !== "survey" && [paths].flat().length > 1)
        this.faults.push({ message: `--file names ${key} twice. Only the surveys may be in several files.` });
    for (const quantity of ALL) this.choose(quantity);
  }

  /** How much of a Lowestoft folder it is: the number of quantities that have a file of the right layout, or SAM's own name. */
  get evidence(): number {
    const sure = this.candidates.filter(
      ({ kind, rank, quantity }) => kind ?? (rank === RANK.samsOwn && quantity === "cn"),
    );
    return new Set(sure.map(({ quantity }) => quantity)).size;
  }

  throwIfIncomplete(): void {
    if (this.faults.length > 0) throw new InputError(this.faults);
  }

  has(quantity: Quantity): boolean {
    return this.used.has(quantity);
  }

  namesOf(quantity: Quantity): readonly string[] {
    return this.used.get(quantity) ?? [];
  }

  /** Every file that is used. */
  get contents(): NamedContent[] {
    return [...this.used.values()].flat().map((name) => this.files(name));
  }

  /** A file by its name, in any case. */
  find(name: string): NamedContent | undefined {
    const found = this.names.find((each) => each.toLowerCase() === name);
    return found === undefined ? undefined : this.files(found);
  }

  table(quantity: Quantity): LowestoftTable {
    const [path] = this.namesOf(quantity);
    if (path === undefined) throw new InputError(this.missing(quantity));
    const table = this.tables.get(quantity) ?? readLowestoftTable(this.files(path).content, this.files(path).name);
    this.tables.set(quantity, table);
    return table;
  }

  surveys(): LowestoftSurvey[] {
    return this.namesOf("survey")
      .map((path) => this.files(path))
      .flatMap(({ content, name }) => readLowestoftSurveys(content, name));
  }

  get surplus(): Surplus[] {
    const used = new Set(this.contents.map(({ name }) => name));
    return this.candidates.flatMap(({ name, kind, quantity }): Surplus[] => {
      if (!kind || used.has(this.files(name).name)) return [];
      const [rival] = quantity ? this.namesOf(quantity) : [];
      if (!quantity || rival === undefined) return [{ name, kind, isOptional: quantity !== undefined }];
      const isDoubtful = !this.chosen[quantity] && !OF_LANDINGS.includes(quantity) && !this.areAlike(name, rival);
      return [{ name, kind, rival: { quantity, name: rival, isDoubtful } }];
    });
  }

  private areReadable(names: readonly string[]): boolean {
    return names.every((name) => orNothing(() => readLowestoftTable(this.files(name).content, name)));
  }

  /** Whether the files are the same, apart from their titles and their spacing. */
  private areAlike(...names: string[]): boolean {
    const values = names.map((name) =>
      readText(this.files(name).content, name).replace(/.*\n/, "").trim().split(/\s+/),
    );
    return new Set(values.map((words) => words.join())).size === 1;
  }

  private missing(quantity: Quantity): Fault {
    const spare = this.candidates
      .filter((each) => each.kind && !each.quantity && quantity !== "survey")
      .map(({ name }) => name);
    const usual = namesOf(quantity)
      .slice(0, 2)
      .map((name, k) => `${name}.${k ? "txt" : "dat"}`);
    return {
      message: `There is no file of ${describeQuantity(quantity)}, such as ${usual.join(" or ")}. Add one, or name it with --file ${quantity}=NAME.${spare.length > 0 ? ` It may be one of these tables, whose names were not recognised: ${spare.slice(0, 8).join(", ")}.` : ""}`,
    };
  }

  private choose(quantity: Quantity): void {
    const taken = Object.values(this.chosen).flat();
    const given = this.chosen[quantity];
    const named = this.candidates.filter((each) => each.quantity === quantity && !taken.includes(each.name));
    // A file with the right name and the wrong layout is read for its faults, if there is no other.
    const fit = named.filter(({ kind, rank }) => kind ?? rank === RANK.samsOwn);
    const own = fit.length > 0 ? fit : named;
    const best = own.filter(({ rank }) => own.every((other) => rank <= other.rank)).map(({ name }) => name);
    if (given) this.used.set(quantity, [given].flat());
    else if (OF_LANDINGS.includes(quantity) && !(this.areReadable(best) && this.areAlike(...best))) return;
    else if (best.length > 1 && !this.areAlike(...best))
      this.faults.push({
        message: `${best.slice(0, -1).join(", ")} and ${best.at(-1)} could each hold ${describeQuantity(quantity)}. Name the right one, as in --file ${quantity}=${best[0]}, or remove the others.${quantity === "survey" ? " To use several, repeat --file survey=NAME for each." : ""}`,
      });
    else if (best.length > 0) this.used.set(quantity, best.slice(0, 1));
    else if (QUANTITIES[quantity].isNeeded) this.faults.push(this.missing(quantity));
  }
}
