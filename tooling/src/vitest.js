/** Tests import the packages' sources, so only those of the command line need a build. */
export const preset = {
  ssr: { resolve: { conditions: ["source"] } },
  test: {
    include: ["{packages,apps,examples}/*/tests/**/*.test.ts", "tooling/tests/*.test.js"],
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
};
