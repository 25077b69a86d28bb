import { library } from "@wham-ts/tooling/tsup";

export default library(["src/index.ts"], ["@noble/hashes", "zod"]);
