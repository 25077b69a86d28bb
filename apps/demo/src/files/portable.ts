// A project as files that the command line reads as the page does. The page also finds a file by its last name alone.
import type { Content } from "@wham-ts/formats";
import type { Contents, Project } from "../types.js";
import { beside, freeName, lastName, textOf } from "./paths.js";
import { contentsOf, modelFilesOf, pathWithSheet, referencesOf, repointed } from "./references.js";

/** Each file stands where the model's path leads. A path that leaves the folder, or that only Windows reads, is rewritten. */
export function portable(project: Project): Contents {
  const contents = contentsOf(project);
  const laidOut: Record<string, Content> = {};
  /** By place in lower case, since some disks ignore case: the file that stands there. */
  const sources = new Map<string, string>();
  const put = (place: string, name: string): void => {
    laidOut[place] ??= contents[name];
    sources.set(place.toLowerCase(), name);
  };
  const isInside = (path: string): boolean => !/^(\.\.|[a-z]:)?\//i.test(path);
  const main = isInside(project.main) ? project.main : lastName(project.main);
  const places = new Map([[project.main, main]]);
  put(main, project.main);
  for (const file of modelFilesOf(project)) {
    const home = places.get(file) as string;
    for (const { from, written, sheet, found } of referencesOf(project)) {
      if (from !== file || found === undefined) continue;
      const isTaken = (path: string): boolean => (sources.get(beside(home, path).toLowerCase()) ?? found) !== found;
      const isSound = !/^\/|^[a-z]:|\\/i.test(written) && isInside(beside(home, written)) && !isTaken(written);
      const path = isSound ? written : freeName(lastName(written), isTaken);
      if (!isSound)
        laidOut[home] = repointed(textOf(laidOut[home]), pathWithSheet(written, sheet), pathWithSheet(path, sheet));
      put(beside(home, path), found);
      if (!places.has(found)) places.set(found, beside(home, path));
    }
  }
  for (const name of Object.keys(contents).filter((each) => !places.has(each)))
    put(
      freeName(isInside(name) ? name : lastName(name), (place) => sources.has(place.toLowerCase())),
      name,
    );
  return laidOut;
}
