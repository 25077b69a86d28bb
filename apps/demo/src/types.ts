import type { Content, Fault } from "@wham-ts/formats";
import type { Folder, Report } from "wham/browser";

export type Contents = Readonly<Record<string, Content>>;

/** What an import says of its own work. */
export interface Account {
  /** The file or the folder. */
  readonly source: string;
  readonly title: string;
  readonly hasFailed?: boolean;
  readonly notes: readonly Fault[];
  /** As lines of text. */
  readonly ledger?: readonly string[];
}

/** A model file and the files that it names. Release 0.1.0 stored only the first three keys. */
export interface Project {
  /** The model file's path. */
  readonly main: string;
  /** The model file's text. */
  readonly text: string;
  /** All the other files, by their paths. */
  readonly files: Contents;
  /** By choice and option, the keys that the option had when it was left. */
  readonly remembered?: Readonly<Record<string, readonly (readonly [path: readonly string[], value: unknown])[]>>;
  /** The choice that was last answered, the text that it left, and the text with each of its earlier options. */
  readonly lastChoice?: {
    readonly id: string;
    readonly text: string;
    readonly texts: readonly (readonly [option: string, text: string])[];
  };
  readonly imported?: Account;
}

/** A model that was never fitted, and that another took the place of. */
export interface Draft {
  readonly id: string;
  readonly created: number;
  readonly project: Project;
}

/** A fit, as the files of its folder, and the figures that tell it from others. */
export interface Fitted {
  readonly stored: Folder;
  readonly converged: boolean;
  readonly nll: number;
  readonly aic: number;
  /** Mohn's ρ of SSB, once a retrospective has been run. */
  readonly rho?: number | null;
  /** How long the fit took. It is 0 for a stored fit that was opened. */
  readonly seconds: number;
}

/** One year's fishing. */
export interface Rule {
  readonly by: "f" | "fbar" | "catch" | "spr" | "msy" | "ices";
  /** An F or a catch. With `spr` and `msy` it is a multiple of that reference point's F, and with `ices` it is not used. */
  readonly value: number;
}

/** What a scientist is trying out for the coming years. */
export type Plan = readonly Rule[];

/** A family's results, and the family file that they are of. */
export interface Explored {
  readonly text: string;
  readonly report: Report;
  readonly tables: Folder;
}

export interface Run extends Fitted {
  readonly id: string;
  readonly name: string;
  readonly created: number;
  readonly project: Project;
  /** The run that its name measures the change from. */
  readonly from?: string;
  /** The projection that is being tried. */
  readonly plan?: Plan;
  /** The projections that were kept, by name. */
  readonly plans?: Readonly<Record<string, Plan>>;
  /** The family file that is being written. */
  readonly familyText?: string;
  readonly family?: Explored;
}

export type Diagnostic =
  | { readonly kind: "retrospective" | "hindcast"; readonly peels: number }
  | { readonly kind: "residuals" | "jitter" | "leaveOut" }
  /** Without values, the likelihood profile finds its own. */
  | { readonly kind: "profile"; readonly parameter: string; readonly values: number[]; readonly isMultiplier: boolean };

export interface Progress {
  readonly text: string;
  /** From 0 to 1, if it is known. */
  readonly share?: number;
}

export interface Notice {
  readonly tone: "bad" | "caution" | "plain";
  readonly title: string;
  readonly faults: readonly Fault[];
  /** Whether it tells of work that is still going on. */
  readonly isWaiting?: boolean;
  /** Buttons below the faults, by their labels. */
  readonly choices?: readonly (readonly [label: string, choose: () => void])[];
}
