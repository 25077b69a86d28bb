// The commands and their options. Each loads its own module only when it is run.
import { Command, Option } from "commander";
import { VERSION } from "../version.js";
import { calmCompiler } from "./compiler.js";
import { noteAddressLimit } from "./limits.js";
import {
  amounts,
  asap3,
  between,
  documents,
  folderName,
  force,
  type Group,
  heldValues,
  out,
  parallel,
  plugins,
  repeated,
  replicates,
  report,
  restart,
  rWham,
  sam,
  seed,
  strict,
  whole,
} from "./options.js";

type Action = (...args: never[]) => Promise<void> | void;

const WITHOUT_FITTING = ["example", "import", "check", "report", "compare", "schema"];

export const program: Command = new Command("wham")
  .description("The Woods Hole Assessment Model. An independent implementation, not NOAA's.")
  .version(VERSION)
  .showHelpAfterError("Add --help to see the options, with an example.")
  .exitOverride()
  .addHelpText(
    "after",
    "\nStart with:\n  wham example example-stock --out stock\n  wham fit stock/model.yaml --out fit\n\nExit codes: 0 done, 1 faulty input, 2 wrong use, 3 not converged.",
  );

function define(
  usage: string,
  description: string,
  example: string,
  groups: readonly Group[],
  load: () => Promise<Action>,
): Command {
  const command = groups.reduce((each, group) => group(each), program.command(usage).description(description));
  return command.addHelpText("after", `\nExample:\n  wham ${example}`).action(async (...args) => {
    const action = await load();
    // Node's own modules load slowly once a flag has changed, so this comes after them.
    calmCompiler();
    if (!WITHOUT_FITTING.includes(command.name())) noteAddressLimit();
    await action(...(args as never[]));
  });
}

const start = () => import("../commands/start.js");
const diagnose = () => import("../commands/diagnose.js");
const present = () => import("../commands/present.js");
const simulate = () => import("../commands/simulate.js");
const increments = () => import("../commands/increments.js");
/** The options of every command that fits or refits a model. */
const refitting = [parallel, plugins, report];

define(
  "example [name]",
  "copy a built-in example to edit, or list them",
  "example example-stock --out stock",
  [force],
  async () => (await start()).example,
).option("-o, --out <dir>", "the folder to write (default: the example's name)", folderName);

define(
  "import <paths...>",
  "turn a saved R WHAM model, a SAM folder, or ASAP3, Lowestoft or Stock Synthesis data, into a model file",
  "import cod.dat --out cod",
  [out, asap3, rWham, sam, force],
  async () => (await start()).importCommand,
);

define(
  "check <model>",
  "read and validate a model without fitting it",
  "check model.yaml",
  [asap3, rWham, strict, plugins],
  async () => (await start()).check,
).option("--json", "print the model as JSON, with its defaults and data filled in");

define(
  "fit <model>",
  "fit a model, with its reference points and projections",
  "fit model.yaml --out fit --retro 7 --residuals",
  [out, asap3, rWham, strict, seed, ...refitting],
  async () => (await import("../commands/fit.js")).fit,
)
  .option("--retro <peels>", "add a retrospective analysis with this many peels", whole(1, 1000))
  .option("--residuals", "add one-step-ahead and process residuals")
  .addOption(
    new Option("--reml", "fit by restricted maximum likelihood, so that sds are not biased low").conflicts([
      "fit",
      "forR",
    ]),
  )
  .option("--from <fit>", "start from another fit's estimates, where the names match")
  .addOption(new Option("--for-r", "for R's files: also write R WHAM's own parameters").conflicts("fit"))
  // The R package writes a list to a temporary file, whose paths must still start from R's working folder.
  .addOption(new Option("--paths-from <dir>", "the folder that the model file's paths start from").hideHelp())
  .addOption(new Option("--no-fit", "report the model at its starting values").conflicts(["retro", "residuals"]));

define(
  "project <fit> [scenarios]",
  "add projections or catch options, with no refit",
  "project fit scenarios.yaml",
  [strict, plugins, report],
  async () => (await present()).project,
)
  .option("--catch-options", "tabulate catch options from no fishing to 1.5 times the F at X% SPR")
  .option("--f <values>", "tabulate these values of the advice year's full F, as in 0.1,0.2", amounts)
  .option("--fbar <values>", "tabulate these values of the advice year's Fbar", amounts)
  .option("--catch <values>", "tabulate these values of the advice year's catch", amounts);

define(
  "report <fit>",
  "write a fit's tables and report again, also for Word or as pictures",
  "report fit --docx assessment.docx --figures figures --format png",
  [documents, plugins],
  async () => (await present()).report,
);

define(
  "compare <fits...>",
  "set several fits side by side",
  "compare base warm --out comparison",
  [out, documents, plugins],
  async () => (await present()).compare,
);

define(
  "explore <family>",
  "fit a grid, sensitivities or a bridge of models, resuming if it was stopped",
  "explore family.yaml --out family",
  [asap3, restart, strict, documents, ...refitting],
  async () => (await import("../commands/explore.js")).explore,
)
  .option("-o, --out <dir>", "the folder to write (not needed with --check)", folderName)
  .option("--check", "check and list the models, and fit none");

define(
  "retro <fit>",
  "refit without the last years, and give Mohn's ρ",
  "retro fit --peels 7",
  refitting,
  async () => (await diagnose()).retro,
).option("--peels <n>", "how many years to remove, one at a time (default: 7)", whole(1, 1000));

define(
  "residuals <fit>",
  "add one-step-ahead and process residuals",
  "residuals fit",
  [seed, plugins, report],
  async () => (await diagnose()).residuals,
);

define(
  "jitter <fit>",
  "refit from scattered starts",
  "jitter fit --replicates 20",
  [replicates("10"), ...refitting],
  async () => (await diagnose()).jitter,
)
  .option(
    "--spread <factor>",
    "scatter the starting values by this many standard errors (default: 3)",
    between(0, 1000),
  )
  .option("--keep-best", "if a run finds a better optimum, make it the fit");

define(
  "hindcast <fit>",
  "predict index values that a refit has not seen",
  "hindcast fit --peels 5",
  refitting,
  async () => (await diagnose()).hindcast,
)
  .option("--peels <n>", "how many earlier years to forecast from (default: 7)", whole(1, 1000))
  .option("--horizon <years>", "how many years ahead to forecast (default: 1)", whole(1, 100));

define(
  "leave-out <fit>",
  "refit without each index in turn",
  "leave-out fit",
  refitting,
  async () => (await diagnose()).leaveOut,
);

define(
  "profile <fit> [parameters...]",
  "profile the likelihood of parameters, by their paths",
  "profile fit stocks.cod.naturalMortality",
  refitting,
  async () => (await diagnose()).profile,
)
  .option("--parameter <path>", "a parameter's path, as parameters.csv lists it; may be repeated", repeated)
  .option(
    "--values <list>",
    "refit with the parameter held at these values, as in 0.1,0.2,0.3; or multiplied by these, as in x0.5,x1,x2",
    heldValues,
  );

define(
  "sample <fit>",
  "draw from the posterior by the No-U-Turn sampler",
  "sample fit --chains 4 --draws 1000",
  [seed, ...refitting],
  async () => (await diagnose()).sample,
)
  .option("--chains <n>", "how many chains to run (default: 4)", whole(1, 1000))
  .option("--warmup <n>", "iterations of warm-up in each chain (default: 300)", whole(10))
  .option("--draws, --replicates <n>", "draws from each chain (default: 500)", whole(10))
  .option(
    "--acceptance <share>",
    "the acceptance rate to aim for; raise it if there are divergences (default: 0.8)",
    between(0, 1),
  );

define(
  "bias-correct <fit>",
  "give means over the random effects, by the epsilon method",
  "bias-correct fit",
  [plugins, report],
  async () => (await diagnose()).biasCorrect,
);

define(
  "simulate <fit-or-model>",
  "draw data sets from a fit, or from a model's given values",
  "simulate fit --replicates 5 --out data",
  [replicates("1, or 500 projections"), force, strict, ...refitting],
  async () => (await simulate()).simulate,
)
  .option("-o, --out <dir>", "the folder for the data sets (default: simulated, within the fit)", folderName)
  .addOption(
    new Option("--draw <what>", "what to draw anew").choices(["both", "processes", "observations"]).default("both"),
  )
  .option("--projections", "simulate the fit's projections, instead of data sets")
  .option("--estimates", "with --projections: draw the estimates too, and give the risks over the years");

define(
  "self-test <fit>",
  "simulate from a fit and refit, to see what can be recovered",
  "self-test fit --replicates 100",
  [replicates("100"), restart, strict, ...refitting],
  async () => (await simulate()).selfTest,
)
  .option("--unconditional", "draw the random effects too, not only the observations")
  .option("--model <model>", "fit this other model to the draws, as a cross-test");

define(
  "mse <study>",
  "run a closed-loop study or a risk analysis, resuming if it was stopped",
  "mse study.yaml --out results",
  [out, replicates("the study's"), restart, strict, ...refitting],
  async () => (await import("../commands/studies.js")).mse,
);

define(
  "increments <data>",
  "estimate a growth index from otolith increments",
  "increments otoliths.csv --out index",
  [out, report],
  async () => (await increments()).increments,
)
  .addOption(
    new Option("--variant <name>", "the growth model to fit (default: fit all six, and take the best by AICc)").choices(
      ["full", "constant", "individual", "year", "no-year-on-k", "constant-k"],
    ),
  )
  .addOption(
    new Option(
      "--widths <kind>",
      "predicted takes errors to be of measurement, and observed takes them to be of growth",
    )
      .choices(["predicted", "observed"])
      .default("predicted"),
  );

define(
  "increments-study",
  "simulate otoliths, to see how well an index can be recovered",
  "increments-study --design cases --replicates 30 --out study",
  [out, replicates("100"), restart, parallel, report],
  async () => (await increments()).study,
)
  .addOption(
    new Option("--design <set>", "the set of scenarios to simulate")
      .choices(["main", "cases", "no-year-effects", "error", "individuals", "effects"])
      .default("main"),
  )
  .addOption(
    new Option("--widths <kind>", "the kind of error in the fitted model, as in wham increments")
      .choices(["predicted", "observed"])
      .default("observed"),
  );

define(
  "worker",
  "take tasks from a Redis queue",
  "worker --redis redis://localhost:6379 --jobs 8",
  [plugins],
  async () => (await import("../commands/studies.js")).worker,
)
  .requiredOption("--redis <url>", "the address of Redis")
  .option("-j, --jobs <n>", "tasks to run at once (default: one for each core)", whole(1, 1024));

define(
  "schema",
  "print the JSON Schema of the model file, for an editor",
  "schema > model.schema.json",
  [plugins],
  async () => (await start()).schema,
);
