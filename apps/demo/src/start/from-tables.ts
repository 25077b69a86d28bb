// A first model from pasted tables alone.
import { InputError, writeYaml } from "@wham-ts/formats";
import { distinctNames } from "@wham-ts/model/documents";
import { describeRuns, membersOf } from "@wham-ts/model/lists";
import { valuesIn } from "../choices/chooser.js";
import { logisticStart } from "../choices/selectivity.js";
import type { Project } from "../types.js";
import { type Reading, readBiology, readByAge, readSeries } from "./pasted.js";

/** What is in the form's boxes, by their ids: such as `weight`, or `fleets.0.totals`. */
export type Boxes = Readonly<Record<string, string | undefined>>;
export type Kind = "fleets" | "indices";

export interface Begun {
  /** By box: what was read in it, or what is wrong. */
  readonly notes: Readonly<Record<string, { readonly text: string; readonly isFault?: boolean }>>;
  /** Nothing while a box is wrong. */
  readonly project?: Project;
}

export const EMPTY_FORM: Boxes = {
  biomass: "t",
  weightUnit: "kg",
  mortality: "0.2",
  spawningTime: "0",
  fleets: "1",
  indices: "1",
};
export const USUAL = {
  fleets: { name: "fishery", cv: "0.1", n: "100" },
  indices: { name: "survey", cv: "0.3", n: "50", time: "0.5", units: "numbers" },
} as const;

export const countOf = (boxes: Boxes, kind: Kind): number => Number(boxes[kind] ?? 1);
export const usualName = (kind: Kind, k: number): string => `${USUAL[kind].name}${k > 0 ? `-${k + 1}` : ""}`;

/** Reads the boxes, and notes for each what was read or the first thing that is wrong. */
class Form {
  readonly notes: Record<string, Begun["notes"][string]> = {};

  constructor(readonly boxes: Boxes) {}

  text(id: string): string {
    return this.boxes[id]?.trim() ?? "";
  }

  refuse(id: string, text: string): undefined {
    if (!this.notes[id]?.isFault) this.notes[id] = { text, isFault: true };
    return undefined;
  }

  /** `need` is what to say if the box is empty. Without it, the box may be left empty. */
  read(id: string, reader: (text: string) => Reading, need?: string): Reading | undefined {
    if (!this.text(id)) return need ? this.refuse(id, need) : undefined;
    try {
      // A first cell may be empty, so the text is not trimmed.
      const reading = reader(this.boxes[id] ?? "");
      this.notes[id] = { text: `Read ${reading.summary}` };
      return reading;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.refuse(id, error.faults[0].message);
    }
  }

  number(id: string, usual: string, [least, most]: readonly [number, number]): number {
    const [value, ...others] = valuesIn(this.text(id) || usual);
    if (typeof value === "number" && others.length === 0 && value >= least && value <= most) return value;
    this.refuse(id, `Give one number from ${least} to ${most.toLocaleString("en")}, with a decimal point.`);
    return Number(usual);
  }
}

function sourcesIn(form: Form, kind: Kind) {
  const all = Array.from({ length: countOf(form.boxes, kind) }, (_, k) => ({ id: `${kind}.${k}`, k }));
  return all
    .filter(({ id, k }) => k === 0 || form.text(`${id}.totals`) || form.text(`${id}.ages`))
    .map(({ id, k }) => {
      const cv = form.number(`${id}.cv`, USUAL[kind].cv, [0.001, 3]);
      const need = form.text(`${id}.ages`) ? undefined : "Paste the totals, or numbers at age.";
      const totals = form.read(`${id}.totals`, (text) => readSeries(text, String(cv)), need);
      const byAge = form.read(`${id}.ages`, readByAge);
      if (!form.text(`${id}.totals`) && (byAge?.isShares || byAge?.hasSampleSizes))
        form.refuse(
          `${id}.totals`,
          "Paste the totals too, since the table by age has shares or samples, and not the numbers of fish.",
        );
      const n = form.number(`${id}.n`, USUAL[kind].n, [1, 100_000]);
      const time = kind === "indices" ? form.number(`${id}.time`, USUAL.indices.time, [0, 1]) : undefined;
      return { id, kind, given: form.text(`${id}.name`) || usualName(kind, k), totals, byAge, n, time };
    });
}

/** The model that the boxes make, with a note for each box. */
export function begun(boxes: Boxes): Begun {
  const form = new Form(boxes);
  const { notes } = form;
  const sources = [...sourcesIn(form, "fleets"), ...sourcesIn(form, "indices")];
  const fleets = sources.filter(({ kind }) => kind === "fleets");
  const biology = {
    weight: form.read("weight", readBiology, "Paste the weights at age."),
    maturity: form.read("maturity", readBiology, "Paste the proportions mature at age."),
    mortality: form.read("mortality", readBiology, "Give M."),
  };
  const spawningTime = form.number("spawningTime", "0", [0, 1]);
  const aged = fleets.find(({ byAge }) => byAge);
  if (!aged) form.refuse(`${fleets[0].id}.ages`, "Paste the catch at age, from which the model takes its ages.");
  const found = aged?.byAge?.ages ?? [];
  const ages = membersOf([found[0] ?? 1, found.at(-1) ?? 0]);
  for (const [id, reading] of Object.entries(biology)) {
    const count = reading?.row?.length ?? ages.length;
    const isOther = reading?.ages.length
      ? reading.ages.join() !== ages.join()
      : count !== ages.length && !(id === "mortality" && count === 1);
    if (aged && reading && isOther)
      form.refuse(
        id,
        `The catch has the ages ${describeRuns(ages)}. Give a value for each of those, and for no others.`,
      );
  }
  for (const { id, byAge } of sources)
    if (aged && byAge?.ages.some((age) => !ages.includes(age)))
      form.refuse(
        `${id}.ages`,
        `The catch has the ages ${describeRuns(ages)}. Add older fish to the last of those, and leave younger ones out.`,
      );
  if (Object.values(notes).some(({ isFault }) => isFault)) return { notes };

  const files: Record<string, string> = {};
  const filed = (name: string, { csv }: Reading): string => {
    files[`${name}.csv`] = csv;
    return `${name}.csv`;
  };
  const table = (name: string, reading: Reading | undefined): unknown =>
    reading?.row ? (reading.row.length === 1 ? reading.row[0] : reading.row) : reading && filed(name, reading);
  const names = distinctNames(
    sources.map(({ given }) => given),
    () => "source",
    new Set(["weight", "maturity", "mortality"]),
  );
  const borrowed = names[sources.findIndex(({ byAge }) => byAge)];
  const entries = sources.map(({ id, kind, totals, byAge, n, time }, k) => {
    const name = names[k];
    const covered = byAge && byAge.ages.length < ages.length ? byAge.ages : undefined;
    const isFleet = kind === "fleets";
    const data = byAge && filed(`${name}-ages`, byAge);
    const keys = {
      [isFleet ? "catch" : "data"]: totals && filed(isFleet ? `${name}-catch` : name, totals),
      ...(!isFleet && { units: totals && (form.text(`${id}.units`) || USUAL.indices.units), time, ages: covered }),
      selectivity: byAge ? name : borrowed,
      ageComposition: totals &&
        byAge && { data, sampleSize: byAge.hasSampleSizes ? undefined : n, ages: isFleet ? covered : undefined },
      numbersAtAge: totals ? undefined : { data },
    };
    const remark = byAge
      ? []
      : [{ path: [kind, name], text: `It has no ages, so it takes the selectivity of ${borrowed}.` }];
    return { kind, name, keys, byAge, remark };
  });
  const of = (kind: Kind) =>
    Object.fromEntries(entries.filter((each) => each.kind === kind).map(({ name, keys }) => [name, keys]));
  const years = fleets.flatMap(({ totals, byAge }) => (totals ?? byAge)?.years ?? []);
  const [stock] = distinctNames([form.text("name")], () => "stock");
  const file = {
    format: 1,
    name: form.text("name") || undefined,
    units: { biomass: form.text("biomass") || undefined, weight: form.text("weightUnit") || undefined },
    years: [Math.min(...years), Math.max(...years)],
    ages: ages[0] === 1 ? ages.length : [ages[0], ages.at(-1)],
    stocks: {
      [stock]: {
        spawningTime,
        maturity: table("maturity", biology.maturity),
        weight: table("weight", biology.weight),
        naturalMortality: table("mortality", biology.mortality),
        recruitment: { model: "mean" },
      },
    },
    selectivity: Object.fromEntries(
      entries.filter(({ byAge }) => byAge).map(({ name }) => [name, { value: logisticStart(ages) }]),
    ),
    fleets: of("fleets"),
    indices: of("indices"),
    referencePoints: { percentSpr: 40 },
    catchOptions: {},
  };
  const heading = {
    path: [],
    text: "Begun from pasted tables. The last age is a plus group, and the catch has the stock's weights.",
  };
  const text = writeYaml(JSON.parse(JSON.stringify(file)), [heading, ...entries.flatMap(({ remark }) => remark)]);
  return { notes, project: { main: "model.yaml", text, files } };
}
