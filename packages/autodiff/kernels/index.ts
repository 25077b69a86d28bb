// AssemblyScript: one small module runs every model.
export { forward } from "./forward";
export { reverse } from "./reverse";
export { tangent } from "./tangent";
