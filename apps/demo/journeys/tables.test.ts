import { expect } from "vitest";
import { workbook } from "../../../packages/formats/tests/workbook.js";
import { LOWESTOFT, SYNTHESIS } from "../../../packages/importers/tests/other-programs.js";
import { atRest, folderOf, soon, workbench } from "../tests/page/driving.js";
import { small } from "../tests/projects.js";
import { look } from "./looking.js";

const { "autumn.csv": _, "spring.csv": spring, ...present } = small().files;
const sheet = spring
  .trim()
  .split("\n")
  .map((line) => line.split(",").map((cell) => Number(cell) || cell));

workbench(
  "tables are pasted, copied, cut down and replaced before any fit, and a sheet of Excel is edited",
  async ({ page, view, control, paste, press, sees, stored, run, upload, click }) => {
    const fileIs = (name, text) => soon(async () => (await stored()).files[name]).toBe(text);
    await upload("data.xlsx", workbook({ spring: sheet }));
    await sees(/there is no file "autumn.csv"/, "aside");
    await view("Tables");
    await control("Table").selectOption("autumn.csv");
    await click(page.getByRole("gridcell").first());
    await paste("year\tnote\tvalue\tcv\r\n2020\twet\t100\t0.2\r\n2021\tdry\tlots\t0.2\r\n2022\t\t120\t0.3\r\n");
    await click(page.locator("td.bad", { hasText: "lots" }));
    await look(page, "5-fault-in-a-cell");
    await press("Delete row");
    await click(page.getByRole("gridcell", { name: "wet" }));
    await press("Delete column");
    await fileIs("autumn.csv", "year,value,cv\n2020,100,0.2\n2022,120,0.3\n");
    await click(page.getByRole("gridcell", { name: "120" }));
    await page.keyboard.press("Shift+ArrowRight");
    await page.keyboard.press("Control+c");
    await click(page.getByRole("gridcell", { name: "2022" }));
    await page.keyboard.press("ArrowDown");
    await page.keyboard.type("2023");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Control+v");
    await fileIs("autumn.csv", "year,value,cv\n2020,100,0.2\n2022,120,0.3\n2023,120,0.3\n");
    await page.keyboard.press("Control+a");
    await paste(small().files["autumn.csv"].replaceAll(",", "\t"));
    await fileIs("autumn.csv", small().files["autumn.csv"]);

    await control("Table").selectOption("data.xlsx#spring");
    await atRest(page);
    await page.getByRole("gridcell", { name: "9193" }).dblclick();
    await page.keyboard.type("0\n");
    await fileIs("data-spring.csv", small().files["spring.csv"].replace("9193", "91930"));
    await press("Fit");
    await run(1).getByText("yes").waitFor();
    await click(page.getByRole("button", { name: "Rename" }));
    await page.keyboard.type("Base\n");
    await sees("Base", "h2");
  },
  {
    kept: () => ({
      project: { ...small(), text: small().text.replace("spring.csv", "data.xlsx#spring"), files: present },
    }),
  },
);

workbench(
  "imports that need more say so, and the other views have no serious fault",
  async ({ page, view, control, drop, upload, press, sees, type, tab, run, click, openUnfitted }) => {
    await type("Stock groundfish: M", "0,2");
    await sees(/could be read in two ways/);
    await control("Find a choice").fill("groundfish");
    await look(page, "6-taken-back");
    const { "sw.dat": weights, ...others } = LOWESTOFT;
    await drop(folderOf("dab", { ...others, "mine.txt": weights }));
    await sees("That could not be imported");
    await look(page, "6-file-wanted");
    await page.getByLabel("Stock weights (--file sw)").selectOption("mine.txt");
    await sees(/Read Lowestoft data from dab/);
    await run(1).waitFor();
    await upload("data.ss", SYNTHESIS);
    await sees(/The model needs more from you/);
    await click(page.locator("aside .bad").getByRole("button", { name: "Show" }).first());
    await soon(() => page.evaluate(() => String(getSelection()))).toContain("REQUIRED");
    await look(page, "6-more-needed");

    await press("Dismiss");
    await upload("model.yaml", "format: 1\nextends: base.yaml\n");
    await view("Choices");
    await sees("This model extends another file");
    await openUnfitted("Sexes and tags");
    await control("Find a choice").fill("tags");
    await tab("Project");
    await sees("Projected catches and risks");
    await page.setViewportSize({ width: 420, height: 900 });
    await look(page, "6-narrow");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(420);
  },
  { kept: () => ({ project: small() }) },
);
