// The slower checks in Chromium, and a fit of every choice. They need a build.
import { preset } from "../../../tooling/src/vitest.js";

export default { ...preset, test: { ...preset.test, include: ["journeys/*.test.ts"], testTimeout: 1_800_000 } };
