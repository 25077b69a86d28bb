// A request's reference points and catch options replace those of the fit, whole. What that drops is named.
import type { Reader } from "../file/reader.js";
import type { AdviceFile } from "../file/written.js";
import { ASSUMPTION_KEYS, REFERENCE_POINTS } from "../keys/advice.js";
import type { Key } from "../keys/shapes.js";

/** The lists of options are meant to be replaced, but not what they all assume. */
const LASTING: Readonly<Record<"referencePoints" | "catchOptions", Readonly<Record<string, Partial<Key>>>>> = {
  referencePoints: REFERENCE_POINTS.keys,
  catchOptions: { ...ASSUMPTION_KEYS, interim: {} },
};

export function warnOfDropped(reader: Reader, earlier: AdviceFile, request: AdviceFile): void {
  for (const part of ["referencePoints", "catchOptions"] as const) {
    const asked = request[part];
    const dropped = Object.entries(earlier[part] ?? {}).filter(
      ([key, value]) =>
        asked && !(key in asked) && key in LASTING[part] && value !== undefined && value !== LASTING[part][key].default,
    );
    if (dropped.length === 0) continue;
    const named = dropped.map(([key, value]) => (typeof value === "object" ? key : `${key}: ${value}`));
    reader.warn(
      [part],
      `replaces the whole of the ${part} that the fit had, so its advice no longer has ${named.join(", ")}. To keep ${named.length > 1 ? "those, write them" : "that, write it"} here too.`,
      { name: "advice-replaced" },
    );
  }
}
