/** Tests import the packages' sources, so only those of the command line need a build. */
export const preset = {
  ssr: { resolve: { conditions: ["source"] } },
  test: {
    include: ["{packages,apps,examples}/*/tests/**/*.test.ts", "tooling/tests/*.test.js"],
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
};
