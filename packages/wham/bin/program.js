// Loads the bundled command line with V8's bytecode for a fit, which the build stores beside it. That saves about a
// tenth of a small fit's time. Another version of Node rejects the bytecode, and compiles the bundle as usual.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const filename = join(__dirname, "..", "dist", "program", "main.cjs");
const cacheFile = `${filename}.bytecode`;
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});

/** A script cannot import, so it is handed the means. */
const start = () => script.runInThisContext()(require, (name) => import(name), pathToFileURL(filename).href);

module.exports = { cacheFile, script, start };
