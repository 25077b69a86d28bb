import { library } from "@wham-ts/tooling/tsup";

export default library(["src/index.ts", "src/lists.ts", "src/documents.ts"], ["zod"]);
