/** A compiled schema, as far as code that only passes it on has to know it. So that code bundles no validator. */

import type { List, Path, TreeNode } from '../../core/node/types.js';

/** A place where a tree breaks its schema. */
export interface ValidationError {
  /** The element, attribute or text at fault. For something that is missing, the element that lacks it. */
  readonly path: Path;
  /** What was found, and what could stand there. */
  readonly message: string;
}

/** The type that a DTD declares for an attribute, such as `IDREF`. The names are as written. */
export type AttributeTypes = (element: string, attribute: string) => string | undefined;

/** The key of a schema's one method. It is registered, so that two copies of this package agree on it. */
export const ASSESS: unique symbol = Symbol.for('persistent-dom.assess');

/** What `compileRelaxNg` and `compileDtd` give. Keep it and use it again: it learns, and gets quicker. */
export interface Schema {
  /**
   * @hidden For `normalizeDocument`: a tree's errors, the paths of the attributes that the schema makes IDs, and a
   * DTD's types.
   */
  readonly [ASSESS]: (root: TreeNode) => {
    readonly errors: List<ValidationError>;
    /** `null` if the schema is too incomplete to tell. */
    readonly ids: readonly Path[] | null;
    readonly attributeTypes?: AttributeTypes | undefined;
  };
}
