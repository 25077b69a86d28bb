import { library } from "@wham-ts/tooling/tsup";

export default library(["src/index.ts", "src/specs.ts", "src/node.ts"], ["d3-array"]);
