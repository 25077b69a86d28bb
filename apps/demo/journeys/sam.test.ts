import { expect } from "vitest";
import { folderOf, workbench } from "../tests/page/driving.js";
import { example, small } from "../tests/projects.js";
import { look } from "./looking.js";

workbench(
  "from a SAM folder to its peels",
  async ({ page, press, sees, run, drawn, control, reload }) => {
    const files = Object.entries(example("sam").files).filter(([name]) => /\.(dat|cfg)$/.test(name));
    const placed = files.map(([name, text]) => [`${name.endsWith("cfg") ? "conf" : "data"}/${name}`, text]);
    await control("Stock groundfish: M").waitFor();
    await page.setInputFiles(
      "[webkitdirectory]",
      folderOf("whiting", { ...Object.fromEntries(placed), "src/model.R": "# a script" }),
    );
    await sees("Read SAM data from whiting. Nothing was lost.");
    await sees(/In the file +In the model +Left out/, ".ledger");
    await run(1).getByText("yes").waitFor();
    await drawn();
    expect(await control("Fleet catch: Steps of F between ages").inputValue()).toBe("ar1");
    await look(page, "3-imported");
    await control("Peels of the retrospective and the hindcast").selectOption("3");
    await press("Retrospective");
    await page.waitForSelector("[role=tabpanel][aria-label=Retrospective] svg");
    await run(1)
      .getByText(/^[-−]?0\.\d{3}$/)
      .waitFor();
    await look(page, "3-peels");
    await reload();
    await run(1)
      .getByText(/^[-−]?0\.\d{3}$/)
      .waitFor();
  },
  { kept: () => ({ project: small() }) },
);
