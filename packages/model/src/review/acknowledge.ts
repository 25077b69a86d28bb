// What becomes of the warnings: a file may acknowledge them, and a strict reading refuses the rest.
import { type Fault, InputError, quote } from "@wham-ts/formats";
import { distinct, type Reader } from "../file/reader.js";
import { suggest } from "../file/validate.js";
import { type Range, within } from "../lists.js";

/** The warnings that only a fit can give, whose acknowledgements match nothing before it. */
const AFTER_FIT = ["far-from-fit", "extreme-f"];
const UNMATCHED = "unused-acknowledgement";

interface Acknowledgement {
  readonly name: string;
  /** It also covers the keys below it. */
  readonly key: string;
  readonly years: readonly Range[];
}

/** From such as `scale-jump fleets.trawl.catch 1999 2003-2005`, where only the name is needed. */
function parse(text: string): Acknowledgement {
  const [name = "", ...words] = text.split(/[\s,:[\]]+/).filter(Boolean);
  const spans = words.map((word) => /^(\d+)(?:[-–](\d+))?$/.exec(word));
  const keyLength = spans.findLastIndex((span) => !span) + 1;
  return {
    name,
    key: words.slice(0, keyLength).join(" "),
    years: spans.slice(keyLength).map((span) => [Number(span?.[1]), Number(span?.[2] ?? span?.[1])]),
  };
}

const isAbout = ({ name, key }: Acknowledgement, warning: Fault): boolean =>
  name === warning.name && (key === "" || `${warning.key}.`.startsWith(`${key}.`));
const covers = ({ years }: Acknowledgement, year: number): boolean => years.some((span) => within(span, year));

export interface Sorted {
  /** Those that stand. */
  readonly warnings: Fault[];
  readonly acknowledged: Fault[];
}

/** A warning about several years stands until each of them is acknowledged. */
function sort(found: readonly Fault[], written: readonly string[]): Sorted & { unmatched: number[] } {
  const all = written.map(parse);
  const isAcknowledged = (warning: Fault): boolean => {
    const own = all.filter((each) => isAbout(each, warning));
    const { years = [] } = warning;
    return (
      own.some((each) => each.years.length === 0) ||
      (years.length > 0 && years.every((year) => own.some((each) => covers(each, year))))
    );
  };
  const matches = (each: Acknowledgement, warning: Fault): boolean =>
    isAbout(each, warning) && (each.years.length === 0 || (warning.years ?? []).some((year) => covers(each, year)));
  return {
    warnings: found.filter((warning) => !isAcknowledged(warning)),
    acknowledged: found.filter(isAcknowledged),
    unmatched: [...all.keys()].filter((k) => !found.some((warning) => matches(all[k], warning))),
  };
}

function unmatchedMessage(text: string, found: readonly Fault[]): string {
  const { name } = parse(text);
  const names = [...new Set(found.flatMap((warning) => warning.name ?? []))];
  const nearest = names.includes(name) ? "" : suggest(name, names);
  const remedy = names.includes(name)
    ? "Correct its key or year, or remove it."
    : nearest.startsWith("Did")
      ? nearest
      : "Remove it, so that it cannot hide a later slip.";
  return `${quote(text)} matches no warning. ${remedy}`;
}

/**
 * The reader's warnings, sorted by a file's key `acknowledge`. `inherited` are those of the model that the file adds
 * to, which need not match anything here. With `strict`, throws those that stand.
 */
export function settleWarnings(
  reader: Reader,
  written: readonly string[] = [],
  { strict = false, inherited = [] }: { strict?: boolean; inherited?: readonly string[] } = {},
): Sorted {
  const found = distinct(reader.warnings).map((warning) => ({ ...warning, name: warning.name ?? "imported" }));
  const { warnings, acknowledged, unmatched } = sort(found, [...written, ...inherited]);
  for (const k of unmatched.filter((k) => k < written.length && !AFTER_FIT.includes(parse(written[k]).name)))
    warnings.push({
      ...reader.place(["acknowledge", k]),
      key: "acknowledge",
      message: unmatchedMessage(written[k], found),
      name: UNMATCHED,
    });
  if (strict && warnings.length > 0) throw new InputError(warnings);
  return { warnings, acknowledged };
}

/** The warnings of a fit, sorted by its model's key `acknowledge`. */
export function settleFitWarnings(found: readonly Fault[], written: readonly string[] = []): Sorted {
  const own = written.filter((text) => AFTER_FIT.includes(parse(text).name));
  const { warnings, acknowledged, unmatched } = sort(found, own);
  for (const k of unmatched)
    warnings.push({ key: "acknowledge", message: unmatchedMessage(own[k], found), name: UNMATCHED });
  return { warnings, acknowledged };
}
