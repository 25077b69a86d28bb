import { expect } from "vitest";
import { asap3 } from "../../../packages/importers/tests/other-programs.js";
import { atRest, fittedOnce } from "../tests/page/driving.js";

fittedOnce(
  "after one visit it works offline, even the parts that were not used then",
  async ({ page, press, view, type, run, download, upload, sees, url }) => {
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await atRest(page);
    await page.context().setOffline(true);
    // The service worker's own requests would still pass, so they are refused too.
    await page.context().route("**", (route) => route.abort());
    await page.goto(url);
    await type("Stock groundfish: M", "0.3");
    await press("Fit");
    await run(2).getByText("yes").waitFor();
    await press("Retrospective");
    await page.waitForSelector("[role=tabpanel][aria-label=Retrospective] svg");
    await view("Model file");
    await sees("naturalMortality: 0.3", ".cm-content");
    expect(String(await download("Word"))).toMatch(/^PK/);
    await upload("cod.dat", asap3());
    await sees(/Read ASAP3 data/);
  },
  { serviceWorkers: "allow" },
);
