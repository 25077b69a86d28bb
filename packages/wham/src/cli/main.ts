import { describeFault, InputError } from "@wham-ts/formats";
import { CommanderError } from "commander";
import { program } from "./program.js";
import { note } from "./terminal.js";

const MOST_FAULTS = 60;

/** Says what went wrong, and returns the exit code. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError) {
    const { faults } = error;
    note(
      ...faults.slice(0, MOST_FAULTS).map(describeFault),
      ...(faults.length > 1
        ? [
            "",
            `${faults.length} faults${faults.length > MOST_FAULTS ? `, of which these are the first ${MOST_FAULTS}` : ""}.`,
          ]
        : []),
    );
  } else if (error instanceof Error && error.name === "RunnerError") note(error.message);
  else if (process.env.WHAM_DEBUG) throw error;
  else
    note(
      `Stopped by a fault in a plugin or in this program: ${error instanceof Error ? error.message : error}`,
      "Set WHAM_DEBUG=1 to see where.",
    );
  return 1;
}

// A reader that has seen enough, such as head, closes the pipe. The work must go on without it.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

program.parseAsync().catch((error: unknown) => {
  process.exitCode = explain(error);
});
