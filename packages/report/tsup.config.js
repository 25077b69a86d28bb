import { library } from "@wham-ts/tooling/tsup";

export default library([
  "src/index.ts",
  "src/summary.ts",
  "src/html.ts",
  "src/browser.ts",
  "src/word.ts",
  "src/files.ts",
]);
