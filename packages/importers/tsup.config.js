import { library } from "@wham-ts/tooling/tsup";

export default library(["src/index.ts", "src/r-wham/index.ts"]);
