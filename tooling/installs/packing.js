// Packages as tarballs, just as they would be published.
import { execSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "../src/command.js";
import { packagesIn } from "../src/workspace.js";

/** The libraries, and the example plugins. */
export const packable = ["packages", "examples"].flatMap(packagesIn).filter(({ manifest }) => manifest.files);

/** By its own name, or its folder's. */
export const packageNamed = (name) => packable.find((each) => [each.name, each.manifest.name].includes(name));

/** These packages, and all those of the workspace that they need in order to run. */
export function withNeeded(packages) {
  const needed = new Set(packages);
  for (const { manifest } of needed)
    for (const [name, range] of Object.entries(manifest.dependencies ?? {}))
      if (range.startsWith("workspace:")) needed.add(packageNamed(name));
  return [...needed];
}

export const filtersFor = (packages) => packages.map(({ manifest }) => `--filter=${manifest.name}`);

export const tarballOf = ({ manifest: { name, version } }, folder) =>
  join(folder, `${name.replace("@", "").replace("/", "-")}-${version}.tgz`);

/** Packs packages that have been built. Only pnpm turns their `workspace:` ranges into versions. */
export function pack(packages, folder) {
  mkdirSync(folder, { recursive: true });
  const pnpm = join(root, "node_modules", ".bin", "pnpm");
  execSync(`"${pnpm}" ${filtersFor(packages).join(" ")} pack --pack-destination "${folder}"`, {
    cwd: root,
    stdio: "pipe",
    maxBuffer: 2 ** 26,
  });
}
