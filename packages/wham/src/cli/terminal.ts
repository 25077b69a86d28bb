import { describeFault, type Fault } from "@wham-ts/formats";
import type { Progress } from "@wham-ts/laplace";

/** A name from a user's file must not be able to steer the terminal. */
const printable = (lines: readonly string[]): string => `${lines.join("\n").replace(/[^\P{Cc}\n\t]/gu, "?")}\n`;

const BAR_WIDTH = 24;
/** Nothing is shown of work that ends sooner than this. */
const QUIET_MS = 1000;
/** How often progress is shown on a terminal, and in a log. */
const [BAR_MS, LINE_MS] = [100, 10_000];

let nextShowing = QUIET_MS;
let hasBar = false;

function clearBar(): void {
  if (hasBar) process.stderr.write("\r\x1b[K");
  hasBar = false;
}

/** To standard output. */
export function say(...lines: string[]): void {
  clearBar();
  process.stdout.write(printable(lines));
}

/** To standard error. */
export function note(...lines: string[]): void {
  clearBar();
  process.stderr.write(printable(lines));
}

export function warn(warnings: readonly Fault[]): void {
  for (const warning of warnings) note(`Warning: ${describeFault(warning)}`);
  if (warnings.some(({ name }) => name))
    note('If the input is right as it is, list the name in brackets under "acknowledge" in the model or study file.');
}

/** The work runs on this thread, so the bar is drawn when it calls, and not by a timer. */
function show(share: number, describe: () => string): void {
  const now = performance.now();
  if (now < nextShowing) return;
  hasBar = process.stderr.isTTY;
  nextShowing = now + (hasBar ? BAR_MS : LINE_MS);
  const filled = Math.round(BAR_WIDTH * Math.max(0, Math.min(1, share)));
  const bar = `[${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}] ${describe()}`;
  process.stderr.write(hasBar ? `\r\x1b[K${bar.slice(0, (process.stderr.columns || 80) - 1)}` : `${describe()}\n`);
}

export const counting =
  (what: string) =>
  (done: number, total: number): void =>
    show(done / total, () => `${what}: ${done} of ${total}`);

/** The bar fills as the gradient falls from 1e4 to 1e-6. */
export function showFit(progress: Progress): void {
  if (progress.phase === "curvature") counting("Standard errors")(progress.done, progress.total);
  else
    show(
      (4 - Math.log10(progress.maxGradient)) / 10,
      () =>
        `Fitting: step ${progress.iteration}, nll ${progress.nll.toFixed(3)}, gradient ${progress.maxGradient.toExponential(0)}`,
    );
}
