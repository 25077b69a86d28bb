// AssemblyScript: one small module runs every model.
export { forward } from "./forward";
export { laneReverse } from "./lane-reverse";
export { laneTangent } from "./lane-tangent";
export { copyLane } from "./lanes";
export { reach } from "./reach";
export { reverse } from "./reverse";
export { tangent } from "./tangent";
