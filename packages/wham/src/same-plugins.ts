// Workers load plugins of their own. A batch that uses any carries their digests, and a worker with others refuses it.
import { hostname } from "node:os";
import { type Runner, RunnerError, type Task } from "@wham-ts/runner";
import { differingForms, type FormDigests, formsUsed } from "./plugin-identity.js";

const REFUSAL = "A worker refused the tasks: ";

/** The same task, which first sees that the plugins here are those that are asked for. */
export function checkingPlugins<Shared, Item, Result, Environment>(
  task: Task<Shared, Item, Result, Environment>,
): Task<{ forms: FormDigests; shared: Shared }, Item, Result, Environment> {
  return {
    name: `${task.name} with plugins`,
    prepare({ forms, shared }, environment) {
      const own = formsUsed(environment, JSON.stringify(shared)) ?? {};
      const [key] = differingForms(forms, own);
      if (key === undefined) return task.prepare(shared, environment);
      throw new Error(
        `${REFUSAL}it has ${own[key] ? "another version of the" : "no"} plugin for ${key}. Start it again on ${hostname()} with the same --plugin as the study.`,
      );
    },
  };
}

/** `digests` picks those that the runner's workers must match. */
export function withSamePlugins(runner: Runner, digests: (form: FormDigests[string]) => FormDigests[string]): Runner {
  return {
    run(batch, listener) {
      const used = formsUsed(batch.environment, JSON.stringify(batch.shared ?? null));
      if (!used) return runner.run(batch, listener);
      const forms = Object.fromEntries(Object.entries(used).map(([key, form]) => [key, digests(form)]));
      return runner.run(
        { ...batch, task: checkingPlugins(batch.task), shared: { forms, shared: batch.shared } },
        {
          signal: listener.signal,
          onOutcome(index, outcome) {
            if ("error" in outcome && outcome.error.startsWith(REFUSAL)) throw new RunnerError(outcome.error);
            listener.onOutcome(index, outcome);
          },
        },
      );
    },
  };
}
