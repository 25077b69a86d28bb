/** Tests import the packages' sources, so only those of the command line need a build. */
export const preset = {
  ssr: { resolve: { conditions: ["source"] } },
  test: {
    include: ["{packages,apps,examples}/*/tests/**/*.test.ts", "tooling/tests/*.test.js"],
    isolate: false,
    maxWorkers: "100%",
    // These only end a test that hangs. They are long, so that no test fails because the machine is slow or busy.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
};
