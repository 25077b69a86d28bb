// The API reference, which TypeDoc makes from the comments on public names.
import { join, resolve } from "node:path";
import { Application, Comment, Converter, PageEvent, ReflectionKind, TSConfigReader } from "typedoc";
import { load as describeMissing } from "typedoc-plugin-missing-exports";
import { packageNamed, withNeeded } from "../installs/packing.js";
import { root } from "../src/command.js";
import { entryPoints } from "../src/public-names.js";
import { NAME, PARTS } from "./layout.js";

const MENTIONED = "(not exported)";
const packageOf = (entry) => packageNamed(/^(@[^/]+\/)?[^/]+/.exec(entry)[0]);

/** A module is named as it is imported, and described as its package is. */
function nameModules(app, entries) {
  const names = new Map(entries.map(([name, file]) => [resolve(file), name]));
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    if (!reflection.kindOf(ReflectionKind.Module) || !reflection.parent.isProject()) return;
    reflection.name = names.get(resolve(context.getSymbolFromReflection(reflection).declarations[0].fileName));
    const { manifest } = packageOf(reflection.name);
    const text = reflection.name === manifest.name ? manifest.description : `An entry point of ${manifest.name}`;
    reflection.comment ??= new Comment([{ kind: "text", text: `${text}.` }]);
  });
}

const commentOf = (model) => model.comment ?? (model.signatures ?? model.type?.declaration?.signatures)?.[0].comment;

/** The umbrella comes first, and the names that it passes on are listed with their own comments. */
function leadWithUmbrella(project) {
  const isPart = ({ name }) => Number(name.startsWith("@"));
  for (const list of [project.children, project.childrenIncludingDocuments, project.groups[0].children])
    list.sort((a, b) => isPart(a) - isPart(b));
  for (const each of project.getReflectionsByKind(ReflectionKind.Reference))
    each.comment ??= commentOf(each.getTargetReflectionDeep())?.clone();
}

/** TypeDoc takes links for its toolbar only as absolute addresses, and lists a name that is passed on as "fit → fit". */
function retouch({ url, contents }) {
  const up = "../".repeat(url.split("/").length);
  const links = Object.entries({ Manual: "index.html", ...PARTS }).filter(([title]) => title !== "API");
  return contents
    .replace(
      '<div id="tsd-toolbar-links">',
      `$&${links.map(([title, to]) => `<a href="${up}${to}">${title}</a>`).join("")}`,
    )
    .replace("</head>", '<link rel="icon" href="data:,">$&')
    .replace(/<span>(\w+)<\/span><span>\s→\s<\/span>(?=<a [^>]*>\1<)/g, "");
}

/** Writes it into the site's folder. Gives `problems`, and each page's `place`, `title`, `module` and `text`. */
export async function buildApi(site) {
  // A name is described where it is first met. That should be in the package that declares it, which needs fewer others.
  const size = ([name]) => withNeeded([packageOf(name)]).length;
  const entries = Object.entries(entryPoints()).toSorted((a, b) => size(a) - size(b));

  const app = await Application.bootstrapWithPlugins(
    {
      name: `${NAME}: API`,
      tsconfig: join(root, "tsconfig.json"),
      entryPoints: entries.map(([, file]) => file.replaceAll("\\", "/")),
      readme: join(root, "tooling", "site", "api.md"),
      customCss: join(root, "tooling", "site", "assets", "api.css"),
      skipErrorChecking: true,
      disableSources: true,
      excludeExternals: true,
      excludeInternal: true,
      groupReferencesByType: true,
      useFirstParagraphOfCommentAsSummary: true,
      hideGenerator: true,
      includeHierarchySummary: false,
      sort: ["alphabetical-ignoring-documents"],
      groupOrder: ["Functions", "Classes", "Variables", "Constructors", "Properties", "*", "Modules"],
      navigation: { includeFolders: false },
      // Types that public ones mention are described too, although they cannot be imported.
      plugin: [describeMissing],
      internalModule: MENTIONED,
      visibilityFilters: {},
      highlightLanguages: ["typescript"],
      logLevel: "Warn",
    },
    [new TSConfigReader()],
  );
  nameModules(app, entries);
  // A member that is mentioned without its enum gets no anchor to link to.
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const each of project.getReflectionsByKind(ReflectionKind.EnumMember))
      if (each.parent.name === MENTIONED) project.removeReflection(each);
  });
  const pages = [];
  app.renderer.on(PageEvent.END, (page) => {
    const { model, url } = page;
    page.contents = retouch(page);
    if (!model.isDeclaration?.() || model.getFullName().includes(MENTIONED)) return;
    const module = model.kindOf(ReflectionKind.Module) ? undefined : model.parent.getFullName();
    const text = Comment.combineDisplayParts(commentOf(model)?.summary).replaceAll("`", "");
    pages.push({ place: `api/${url}`, title: model.name, module, text });
  });
  const project = await app.convert();
  if (project) {
    leadWithUmbrella(project);
    await app.generateDocs(project, join(site, "api"));
  }
  const isClean = project && !app.logger.hasErrors() && !app.logger.hasWarnings();
  return { pages, problems: isClean ? [] : ["TypeDoc found the faults above in the API reference."] };
}
