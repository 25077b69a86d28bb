import type { Label } from "./label.js";

/** Something about an optimum that its user should know. Parameters go by their labels. */
export type Finding =
  /** It ran to an end of its link, such as an sd of 0. It is held there, and the fit can still converge. */
  | { readonly kind: "limit"; readonly parameter: Label; readonly side: "lower" | "upper" }
  /** The likelihood hardly changes with it. That is `harmless` if it still has a minimum, or belongs to effects whose sd ran to 0. */
  | { readonly kind: "uninformed"; readonly parameter: Label; readonly harmless: boolean }
  /** The likelihood is flat, or at a saddle, along a combination of these. The most involved come first. */
  | { readonly kind: "confounded" | "saddle"; readonly parameters: readonly Label[] }
  /** The search stopped short. These have the greatest gradients. */
  | { readonly kind: "gradient"; readonly parameters: readonly Label[] };

/** What a fit did when a plain search from its start would not do. */
export type Remedy =
  | "released from a limit"
  | "left a saddle"
  | "variances held at first"
  | "restarted nearby"
  | "restarted near the data"
  | "widened a bound";

/** Whether a finding means that the fit has not converged. A parameter at its limit does not. */
export const preventsConvergence = (finding: Finding): boolean =>
  finding.kind !== "limit" && !(finding.kind === "uninformed" && finding.harmless);
