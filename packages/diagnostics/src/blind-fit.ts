// The full fit has seen what a hindcast withholds. As a start it would choose among the optima of the remaining data, and
// leave whatever they do not determine where it put it. So it is used only where the model's own starts will not do.
import { type Assessment, Prepared } from "@wham-ts/assessment";
import { InputError } from "@wham-ts/formats";
import { keyOf, type Values } from "@wham-ts/laplace";
import type { Model, PluginOptions } from "@wham-ts/model";
import type { Start } from "./refit.js";

/** An optimum whose nll is this far above that of another point is one that no assessor would keep. */
const CLEARLY_WORSE = 2;

function unlessRefused(make: () => Assessment): Assessment | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const isSound = ({ fit }: Assessment): boolean =>
  fit.findings.every(({ kind }) => kind === "limit" || kind === "uninformed");

/** A search that ends on a ridge has still found the best that the remaining data can tell. */
const isOptimum = ({ fit }: Assessment): boolean =>
  fit.findings.every(({ kind }) => kind !== "gradient" && kind !== "saddle");

function fromOwnStarts(prepared: Prepared, seen: Values): Assessment | undefined {
  const own = unlessRefused(() => prepared.fit({ retry: false }));
  if (!own || !isOptimum(own)) return undefined;
  // The fit's own model has the shares of any bias adjustment, without which the two are not on one scale.
  const same = own.model === prepared.model ? prepared : new Prepared(own.model, own.options);
  const other = unlessRefused(() => same.unfitted(seen))?.fit.nll ?? Infinity;
  return other < own.fit.nll - CLEARLY_WORSE ? undefined : own;
}

/** What nothing informs is held at its start. */
export function blindFit(model: Model, { values }: Start, options: PluginOptions): Assessment {
  const prepared = new Prepared(model, options);
  const own = fromOwnStarts(prepared, new Map(values));
  const first = own ?? prepared.fit({ start: new Map(values) });
  const { converged, findings, fixed } = first.fit;
  const hold = findings.flatMap((finding) => (finding.kind === "uninformed" ? [keyOf(finding.parameter)] : []));
  // A curve has several ways of running to a limit, and the start chooses among them.
  const curves = findings.flatMap((finding) =>
    !own && finding.kind === "limit" && finding.parameter.at?.parameter ? [finding.parameter.name] : [],
  );
  const afresh = [...hold, ...fixed.flatMap(({ key, label }) => (curves.includes(label.name) ? [key] : []))];
  if (converged && afresh.length === 0) return first;
  return prepared.fit({
    hold,
    start: isSound(first) ? new Map([...first.values].filter(([key]) => !afresh.includes(key))) : undefined,
  });
}
