/** When something that was worked out for a record in one walk still holds in another. */

import { unsliced } from '../../core/node/text.js';
import type { DocumentTypeNode } from '../../core/node/types.js';
import type { NamespaceScope } from './namespace-scope.js';

/** All that a result depends on besides its record. The strings are interned, so they are quick to compare. */
export interface Conditions {
  readonly settings: string;
  readonly doctype: DocumentTypeNode | undefined;
  readonly namespaces: string;
}

/** The conditions at the place that a walk is at. Only the namespaces change on the way. */
export class WalkConditions {
  private readonly settings: string;
  private last: Conditions | null = null;

  /** `settings` is any JSON value. */
  constructor(
    settings: unknown,
    private readonly doctype: DocumentTypeNode | undefined,
    private readonly scope: NamespaceScope,
  ) {
    this.settings = unsliced(JSON.stringify(settings));
  }

  /** What to keep with a result, or `null` if it can't be compared later. Results in a row share one object. */
  get current(): Conditions | null {
    const namespaces = this.scope.signature;
    if (namespaces === null) return null;
    if (this.last?.namespaces !== namespaces) {
      this.last = { settings: this.settings, doctype: this.doctype, namespaces };
    }
    return this.last;
  }

  matches(known: Conditions | undefined): boolean {
    return (
      known?.settings === this.settings &&
      known.doctype === this.doctype &&
      known.namespaces === this.scope.signature
    );
  }
}
