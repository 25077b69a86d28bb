import { library } from "@wham-ts/tooling/tsup";

export default library(["src/index.ts"], ["d3-random", "ml-matrix"]);
