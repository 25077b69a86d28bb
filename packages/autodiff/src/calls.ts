// Functions that loop for as long as their arguments need, and so cannot be traced. A replay calls them in JavaScript.

/** Its results have no derivatives. They may be overwritten by the next call. */
export type Callee = (a: number, b: number) => Float64Array;

/** The arguments and results go by their nodes in a graph, and by their slots in a schedule. */
export interface Call {
  readonly callee: Callee;
  readonly a: number;
  readonly b: number;
  readonly results: readonly number[];
}

/** By the first result. */
export type Calls = ReadonlyMap<number, Call>;

/** Makes the calls whose first results lie from `first` up to `end`. */
export function makeCalls(calls: Calls, values: Float64Array, first: number, end: number): void {
  for (let at = first; at < end; at++) {
    const call = calls.get(at);
    if (!call) continue;
    const found = call.callee(values[call.a], values[call.b]);
    for (let k = 0; k < found.length; k++) values[call.results[k]] = found[k];
  }
}

/** The live calls, by slots. A result that is not needed goes to slot 0, whose value nothing reads. */
export function placeCalls(calls: Calls, slots: Int32Array): Calls {
  const placed = [...calls.values()]
    .filter(({ results }) => slots[results[0]] !== 0)
    .map(({ callee, a, b, results }) => ({ callee, a: slots[a], b: slots[b], results: results.map((n) => slots[n]) }));
  return new Map(placed.map((call) => [call.results[0], call]));
}
