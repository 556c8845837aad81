// Every question about a schema is answered in this folder, for the build and the runtime alike.
export { alternativesOf, isNullable, replyBranchesOf, variantsOf } from './branches.ts'
export { enumsOf, isListed, valuesOf } from './enums.ts'
export { addTo, findCircles, leadsTo, postOrder, preOrder } from './graph.ts'
export { meaningOf, numberAmong } from './meaning.ts'
export { edit, once, type Question, type Schemas } from './memory.ts'
export { kindOf, mergedOf, unionsOf } from './merged.ts'
export { BOUNDS, UNBOUNDED } from './narrow.ts'
export { possibleProperties, propertiesOf, visibleProperties } from './properties.ts'
export {
  alternativeShapesOf,
  type Member,
  membersOf,
  type Shape,
  shapeOf,
  stated,
} from './shape.ts'
export {
  childrenOf,
  depthOf,
  type Direction,
  fingerprintOf,
  fromParts,
  hasChildren,
  hasOnlyOnePattern,
  ingredients,
  isSentIn,
  isUnknown,
  partsOf,
  partsBelow,
  reachableFrom,
  resolveSchema,
  schemasIn,
  subtypesOf,
  targetOf,
} from './structure.ts'
