/**
 * What has changed about a node since its token was written: its name, attributes and other fields. Each has a key
 * of its own in a Y.Map, where the last writer wins, and a value in JSON.
 */

import type * as Y from 'yjs';
import { settableFields } from '../../changes/operations/apply.js';
import { expectArray, expectOneOf, wrongType } from '../../core/node/arguments.js';
import { partOf } from '../../core/node/equality.js';
import { isElement } from '../../core/node/guards.js';
import { checkRename } from '../../core/node/hierarchy.js';
import { expandedName, nameOf } from '../../core/node/names.js';
import { own } from '../../core/node/own.js';
import { changed, withAttributes } from '../../core/node/records.js';
import type { AttributeNode, Name, TreeNode } from '../../core/node/types.js';
import { type Payload, readAttribute, readHead } from './format.js';

/** An attribute with a number that orders it among the others. */
export type Ranked = readonly [rank: number, attribute: AttributeNode];

/** A node's own fields as they are now. */
export interface Head {
  readonly node: TreeNode;
  readonly attributes: readonly Ranked[];
  /** It stays only for as long as it holds something that its remover didn't see. */
  readonly isRemoved: boolean;
  /** Whether a comment or instruction was meant to hold what XML can't. */
  readonly isVerbatim: boolean;
}

export const VERSION_KEY = 'version';

export const attributeField = (name: Name): string[] => ['attribute', expandedName(name)];

export class Fields {
  /** The keys of each node, by its id. */
  private readonly keys = new Map<unknown, Set<string>>();

  constructor(
    private readonly map: Y.Map<unknown>,
    private readonly report: (error: unknown) => void,
  ) {
    for (const key of map.keys()) this.note(key);
  }

  /** Takes note of a key, and gives the id that it is about. */
  note(key: string): string {
    const [id] = key.split(' ', 1);
    this.keys.set(id, (this.keys.get(id) ?? new Set<string>()).add(key));
    return id;
  }

  set(id: unknown, field: readonly string[], value: unknown): void {
    const key = `${id} ${JSON.stringify(field)}`;
    this.map.set(key, JSON.stringify(value));
    this.note(key);
  }

  headOf([, id, stored, isVerbatim]: Payload): Head {
    const node = readHead(stored);
    const attributes = partOf(node, 'attributes').map(
      (attribute, rank): Ranked => [rank, attribute as AttributeNode],
    );
    let head: Head = { node, attributes, isRemoved: false, isVerbatim: isVerbatim === true };
    const keys = this.keys.get(id);
    if (!keys) return head;
    for (const key of [...keys].filter((one) => this.map.has(one)).sort()) {
      try {
        head = changedBy(
          head,
          JSON.parse(key.slice(key.indexOf(' '))),
          JSON.parse(this.map.get(key) as string),
        );
      } catch (error) {
        this.report(error);
      }
    }
    const ranked = head.attributes.toSorted(
      ([a, first], [b, second]) => a - b || (expandedName(first) < expandedName(second) ? -1 : 1),
    );
    return {
      ...head,
      attributes: ranked,
      node: isElement(head.node)
        ? withAttributes(
            head.node,
            ranked.map(([, attribute]) => attribute),
          )
        : head.node,
    };
  }
}

function changedBy(head: Head, [field, key]: string[], value: unknown): Head {
  const { node } = head;
  if (field === 'removed') return { ...head, isRemoved: value === true };
  if (field === 'verbatim') return { ...head, isVerbatim: value === true };
  if (field === 'attribute') {
    const [rank, stored] = value === null ? [] : expectArray(value, 'an attribute');
    const attribute = value === null ? null : readAttribute(stored);
    if (attribute && (expandedName(attribute) !== key || typeof rank !== 'number'))
      wrongType('an attribute', `${key} with a rank`, value);
    const others = head.attributes.filter(([, other]) => expandedName(other) !== key);
    return { ...head, attributes: attribute ? [...others, [rank as number, attribute]] : others };
  }
  if (field === 'name' && isElement(node)) {
    checkRename(node, value as Name);
    return { ...head, node: own({ ...node, ...nameOf(value as Name) }) };
  }
  expectOneOf(field, settableFields(node), 'a field');
  // A hint, or an entry of user data, is there if its value is in a list.
  const others = Object.entries(Reflect.get(node, field) ?? {}).filter(([name]) => name !== key);
  const whole =
    key === undefined
      ? value
      : Object.fromEntries([...others, ...expectArray(value, 'an entry').map((entry) => [key, entry])]);
  return {
    ...head,
    node: own(changed(node, { [field]: whole ?? (field === 'caseSensitive' ? undefined : null) })),
  };
}
