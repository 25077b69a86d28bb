// One cause shows in many findings: a flat valley has a direction for each of its dimensions. They are gathered here.
import { type Finding, type Fit, keyOf, type Label, toNatural } from "@wham-ts/laplace";
import { COMPOSITION_KINDS, type Model } from "@wham-ts/model";

export interface Cause {
  /** The first of its findings, which gives its kind. */
  readonly finding: Finding;
  readonly labels: readonly Label[];
  /** Parameters that have findings only because of it. */
  readonly consequences?: readonly Label[];
  /** The search stalled since these sds, which are its `labels`, are all but 0. This is the least of them. */
  readonly collapsedTo?: number;
  /** Its parameters are of the years before this one, which is the first with ages or lengths. */
  readonly firstSampled?: number;
}

/** An sd below this share of its start, or of 1 if that is less, has run to 0. */
const COLLAPSED = 5e-3;
const SD = /\.(sd|sdScale|observationSd|dispersion|extraSd\..+)$/;

const distinct = (labels: readonly Label[]): Label[] => [
  ...new Map(labels.map((each) => [keyOf(each), each])).values(),
];
const namesOf = ({ labels }: Cause): string => [...new Set(labels.map(({ name }) => name))].sort().join();
const isFlat = ({ finding }: Cause): boolean => finding.kind === "confounded" || finding.kind === "saddle";

function overlap(a: Cause, b: Cause): boolean {
  const keys = new Set(a.labels.map(keyOf));
  return b.labels.some((label) => keys.has(keyOf(label)));
}

/** Directions that share a parameter, or that differ only in their years or ages; and like findings of one parameter's elements. */
function areOne(a: Cause, b: Cause): boolean {
  if (isFlat(a) && isFlat(b)) return overlap(a, b) || namesOf(a) === namesOf(b);
  const [first, second] = [a, b].map(({ finding }) =>
    "parameter" in finding ? JSON.stringify({ ...finding, parameter: finding.parameter.name }) : finding,
  );
  return first === second;
}

function merged(findings: readonly Finding[]): Cause[] {
  let causes: Cause[] = [];
  for (const finding of findings) {
    const own = { finding, labels: "parameter" in finding ? [finding.parameter] : finding.parameters };
    const joined = [...causes.filter((cause) => areOne(cause, own)), own];
    const whole = {
      finding: (joined.find((each) => each.finding.kind === "confounded") ?? joined[0]).finding,
      labels: distinct(joined.flatMap(({ labels }) => labels)),
    };
    causes = [...causes, own].flatMap((cause) =>
      cause === joined[0] ? [whole] : joined.includes(cause) ? [] : [cause],
    );
  }
  return causes;
}

/** Replaces a cause, and those that follow from it, by one. */
function absorbing(
  causes: readonly Cause[],
  root: Cause,
  follows: (cause: Cause) => boolean,
  more: Partial<Cause> = {},
): Cause[] {
  const following = causes.filter((cause) => cause !== root && follows(cause));
  const consequences = [...(root.consequences ?? []), ...following.flatMap(({ labels }) => labels)];
  return causes
    .filter((cause) => !following.includes(cause))
    .map((cause) => (cause === root ? { ...root, consequences, ...more } : cause));
}

/** Deviations whose sd is 0 have no correlation either. */
function withIdleCorrelations(causes: readonly Cause[]): readonly Cause[] {
  return causes.reduce((all, root) => {
    const [{ name }] = root.labels.length > 0 ? root.labels : [{ name: "" }];
    if (root.finding.kind !== "limit" || root.finding.side !== "lower" || !name.endsWith(".deviations.sd")) return all;
    const isIdle = ({ finding, labels }: Cause): boolean =>
      finding.kind === "uninformed" && finding.harmless && labels[0].name.startsWith(name.replace(/sd$/, "rho"));
    return absorbing(all, root, isIdle);
  }, causes);
}

/** Near an sd of 0 the likelihood is so sharp that the search stalls, with large gradients in whatever the sd is of. */
function withCollapsedSds(causes: readonly Cause[], fit: Fit): readonly Cause[] {
  const stall = causes.find(({ finding }) => finding.kind === "gradient");
  const held = new Set(
    causes.filter(({ finding }) => finding.kind === "limit").flatMap(({ labels }) => labels.map(keyOf)),
  );
  const collapsed = fit.fixed.flatMap(({ key, label, link, start }) => {
    const value = toNatural(link, fit.values.get(key) ?? start) as number;
    const isCollapsed = link === "log" && SD.test(label.name) && value < COLLAPSED * Math.min(1, Math.exp(start));
    return isCollapsed && !held.has(key) ? [{ label, value }] : [];
  });
  if (!stall || collapsed.length === 0) return causes;
  const [labels, collapsedTo] = [collapsed.map(({ label }) => label), Math.min(...collapsed.map(({ value }) => value))];
  return absorbing(causes, stall, ({ finding }) => finding.kind === "saddle", { labels, collapsedTo });
}

function firstSampledYear({ fleets, indices }: Model): number {
  const years = [...fleets, ...indices].flatMap((source) =>
    [source.numbersAtAge, ...COMPOSITION_KINDS.map((kind) => source[kind])].flatMap(
      (data) => data?.observations.map(({ year }) => year) ?? [],
    ),
  );
  return years.reduce((a, b) => Math.min(a, b), Infinity);
}

/** Numbers by age in the first year need ages soon after it. Without them the early F and recruitment are open too. */
function withUnsampledStart(causes: readonly Cause[], model: Model): readonly Cause[] {
  const firstSampled = firstSampledYear(model);
  const isInitial = ({ name, at }: Label): boolean => name.endsWith(".initialNumbers") && at?.age !== undefined;
  const isEarly = (label: Label): boolean =>
    isInitial(label) || (/\.(recruitment|fishingMortality)$/.test(label.name) && Number(label.at?.year) < firstSampled);
  const isOfStart = (cause: Cause): boolean => cause.finding.kind !== "gradient" && cause.labels.every(isEarly);
  const root = causes.find(
    (cause) =>
      isFlat(cause) && cause.labels.some(isInitial) && cause.labels.filter(isEarly).length > cause.labels.length / 2,
  );
  return root && firstSampled > model.years[0] + 1 ? absorbing(causes, root, isOfStart, { firstSampled }) : causes;
}

/** A search that stops short in a flat valley does so because of it. */
function withoutSymptoms(causes: readonly Cause[]): readonly Cause[] {
  const valleys = causes.filter(({ finding }) => finding.kind === "confounded");
  return causes.filter(
    (cause) =>
      cause.finding.kind !== "gradient" ||
      cause.collapsedTo !== undefined ||
      !valleys.some((each) => overlap(each, cause)),
  );
}

export function causesOf(fit: Fit, model?: Model): readonly Cause[] {
  const causes = withoutSymptoms(withCollapsedSds(withIdleCorrelations(merged(fit.findings)), fit));
  return model ? withUnsampledStart(causes, model) : causes;
}
