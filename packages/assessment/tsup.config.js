import { library } from "@wham-ts/tooling/tsup";

export default library(["src/index.ts", "src/population.ts", "src/advice.ts", "src/toolkit.ts"]);
