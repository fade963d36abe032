/**
 * The records in which `normalizeDocument` found nothing to change or to report. A record never changes, so that
 * stays true under the same parameters, DTD and namespaces, and the next run passes it by.
 */

import { unsliced } from '../../core/node/text.js';
import type { DocumentTypeNode, TreeNode } from '../../core/node/types.js';
import type { NamespaceScope } from '../../formats/xml/namespace-scope.js';

/** All that a record's result depends on besides the record. Records that were seen under the same share one. */
interface Conditions {
  readonly settings: string;
  readonly doctype: DocumentTypeNode | undefined;
  readonly namespaces: string;
}

const conditionsByRecord = new WeakMap<TreeNode, Conditions>();

/** One run's access to those records. */
export class SettledRecords {
  private readonly settings: string;
  private last: Conditions | null = null;

  constructor(
    settings: unknown,
    private readonly doctype: DocumentTypeNode | undefined,
    private readonly scope: NamespaceScope,
  ) {
    this.settings = unsliced(JSON.stringify(settings));
  }

  private get conditions(): Conditions | null {
    const { scope, settings, doctype } = this;
    const namespaces = scope.signature;
    if (namespaces === null) return null;
    if (this.last?.namespaces !== namespaces) this.last = { settings, doctype, namespaces };
    return this.last;
  }

  has(record: TreeNode): boolean {
    const known = conditionsByRecord.get(record);
    const now = known && this.conditions;
    return (
      !!now &&
      now.settings === known.settings &&
      now.doctype === known.doctype &&
      now.namespaces === known.namespaces
    );
  }

  add(record: TreeNode): void {
    const { conditions } = this;
    if (conditions) conditionsByRecord.set(record, conditions);
  }
}
