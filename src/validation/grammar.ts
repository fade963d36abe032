/** What a schema language hands to the validator. A third language needs only a compiler that gives this. */

import type { AttributeTypes } from '../changes/normalize/schema.js';
import type { ElementNode, PathStep, TreeNode } from '../core/node/types.js';
import type { Pattern, Patterns } from './patterns.js';

/** An error at some steps below the node that was checked. */
export interface Finding {
  readonly path: readonly PathStep[];
  readonly message: string;
}

export interface Grammar {
  /** The maker of all its patterns. */
  readonly patterns: Patterns;
  /** What a document's children have to match. */
  readonly start: Pattern;
  /**
   * `true` for a language that knows no namespaces, as a DTD. A name is then its `nodeName` in the namespace `''`,
   * and a namespace declaration is an attribute like any other.
   */
  readonly ignoresNamespaces: boolean;
  /** What `schemaTypeInfo` shows. */
  readonly attributeTypes?: AttributeTypes;
  /** Constraints on an element and its direct children that no pattern can say. The result is cached with the record. */
  checkElement?(element: ElementNode): readonly Finding[];
  /**
   * Constraints on the whole, checked at every call. If `isFatal`, the schema is too incomplete to say more, and
   * these are the only errors.
   */
  checkRoot?(root: TreeNode): { readonly findings: readonly Finding[]; readonly isFatal: boolean };
}
