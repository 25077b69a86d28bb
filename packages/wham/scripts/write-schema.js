import { writeFileSync } from "node:fs";
import { jsonSchema } from "@wham-ts/assessment";

writeFileSync("dist/model.schema.json", `${JSON.stringify(jsonSchema())}\n`);
