/**
 * A node's own fields: those in its start token, as changed since. Each name, attribute, hint and entry of user data
 * changes by itself, so two peers who change different ones both have their way.
 */

import { settableFields } from '../../changes/operations/apply.js';
import { expectArray, expectOneOf, wrongType } from '../../core/node/arguments.js';
import { hasSameFields, isIdentical, partOf } from '../../core/node/equality.js';
import { isElement } from '../../core/node/guards.js';
import { checkRename } from '../../core/node/hierarchy.js';
import { isEqualJson } from '../../core/node/json.js';
import { expandedName, isSameName, nameOf } from '../../core/node/names.js';
import { own } from '../../core/node/own.js';
import { changed, EMPTY, withAttributes } from '../../core/node/records.js';
import { withMarks } from '../../core/node/spelling.js';
import type { AttributeNode, ElementNode, Name, TreeNode } from '../../core/node/types.js';
import { actsAsId } from '../../core/tree/read.js';
import { getOrCreate, hunksOf, isSameList } from '../../core/util/sequences.js';
import { delimiterFault } from '../../formats/xml/characters.js';
import { readAttribute, writeAttribute } from './format.js';
import type { ItemStore } from './internals.js';
import type { FieldChange, FieldMark } from './mark-format.js';
import { FIELD, inOrderOfWriting, KEEP, REMOVE } from './mark-format.js';
import type { Marks } from './marks.js';
import type { Piece } from './pieces.js';
import { cachingReader } from './start-tokens.js';

/** An attribute with a number that orders it among the others. */
export type Ranked = readonly [rank: number, attribute: AttributeNode];

export interface OwnFields {
  /** A record without children or data. */
  readonly node: TreeNode;
  readonly attributes: readonly Ranked[];
  /** Whether a comment or instruction was meant to hold what XML can't. */
  readonly isVerbatim: boolean;
}

const REMOVED = '["removed"]';
const fieldFor = (...names: string[]): string => JSON.stringify(names);

/** The marks on a piece for one field or all, the one that counts last. */
export function fieldMarks({ marks }: Piece, field?: string): FieldMark[] {
  return marks
    .filter((mark): mark is FieldMark => mark.kind === FIELD && (field ?? mark.field) === mark.field)
    .sort(inOrderOfWriting);
}

export const fieldsAsWritten = (node: TreeNode): OwnFields => ({
  node,
  attributes: partOf(node, 'attributes').map((attribute, rank): Ranked => [rank, attribute as AttributeNode]),
  isVerbatim: false,
});

/** Gives the own fields of a piece: those of its start token, changed by its marks and by format 1's Y.Map. */
export class FieldReader {
  /** The keys that format 1 has in the Y.Map for each node, by its id. */
  private readonly keys = new Map<unknown, Set<string>>();
  private readonly written = cachingReader();

  constructor(
    private readonly map: ItemStore['map'],
    private readonly marks: Marks,
    private readonly report: (error: unknown) => void,
  ) {
    for (const key of map.keys()) this.note(key);
  }

  /** Takes note of a key, and gives the id that it is about. */
  note(key: string): string {
    const [id] = key.split(' ', 1);
    getOrCreate(this.keys, id, () => new Set()).add(key);
    return id;
  }

  isRemoved(piece: Piece): boolean {
    const { id } = piece.container;
    const isMarked = piece.has(REMOVE) || (this.keys.has(id) && this.map.get(`${id} ${REMOVED}`) === 'true');
    return isMarked && !piece.has(KEEP);
  }

  /** The record of a piece, without children or data. It throws if its start token is malformed. */
  nodeOf(piece: Piece): TreeNode {
    const { id } = piece.container;
    const isAsWritten =
      piece.marks.length === 0 && piece.from === null && !this.keys.has(id) && !this.marks.claimed.has(id);
    return isAsWritten ? this.written(piece.container.start.payload[2]) : this.fieldsOf(piece).node;
  }

  /** An ID is only for the piece that its writer's element began with, and only until another piece claims it. */
  private hasId(piece: Piece, attribute: AttributeNode): boolean {
    const mark = fieldMarks(piece, attributeField(attribute)).at(-1);
    const takesIt = (other: FieldMark): boolean =>
      (mark?.claim || other.claim?.[1] === piece.container.id) &&
      (!mark || inOrderOfWriting(mark, other) < 0);
    return (mark?.from ?? null) === piece.from && !this.marks.claimsTo(attribute.value).some(takesIt);
  }

  fieldsOf(piece: Piece): OwnFields {
    const [, id, stored, isVerbatim] = piece.container.start.payload;
    const node = this.written(stored);
    const changes = new Map<string, unknown>();
    for (const key of this.keys.get(id) ?? EMPTY)
      if (this.map.has(key)) changes.set(key.slice(key.indexOf(' ') + 1), this.map.get(key));
    for (const { field, value } of fieldMarks(piece)) changes.set(field, value);

    let fields: OwnFields = { ...fieldsAsWritten(node), isVerbatim: isVerbatim === true };
    for (const field of [...changes.keys()].sort()) {
      try {
        if (field !== REMOVED)
          fields = changedBy(fields, JSON.parse(field), JSON.parse(changes.get(field) as string));
      } catch (error) {
        this.report(error);
      }
    }
    const ranked = fields.attributes
      .filter(([, attribute]) => !actsAsId(attribute) || this.hasId(piece, attribute))
      .sort(([a, first], [b, second]) => a - b || (expandedName(first) < expandedName(second) ? -1 : 1));
    const record = isElement(fields.node)
      ? withAttributes(
          fields.node,
          ranked.map(([, attribute]) => attribute),
        )
      : fields.node;
    return { ...fields, attributes: ranked, node: record };
  }
}

export const attributeField = (name: Name): string => fieldFor('attribute', expandedName(name));

/** The attributes that stay keep their ranks, and the others get ranks between those. */
function attributeChanges(ranked: readonly Ranked[], goal: readonly AttributeNode[]): FieldChange[] {
  const old = new Map(ranked.map((entry, index) => [attributeField(entry[1]), index]));
  const partners = Int32Array.from(goal, (attribute) => old.get(attributeField(attribute)) ?? -1);
  let ranks = hunksOf(partners, ranked.length).flatMap(({ from, fromEnd, to, toEnd }) => {
    const count = toEnd - to;
    const [low, high] = [ranked[from - 1]?.[0], ranked[fromEnd]?.[0]];
    const start = low ?? (high ?? count) - count - 1;
    const step = high === undefined ? 1 : (high - start) / (count + 1);
    return [
      ...Array.from({ length: count }, (_, i) => start + (i + 1) * step),
      ...(high === undefined ? [] : [high]),
    ];
  });
  // Two that were added at once have one rank, and leave no room between them.
  if (
    ranks.some(
      (rank, i) => rank <= ranks[i - 1] && !(partners[i] >= 0 && partners[i - 1] === partners[i] - 1),
    )
  )
    ranks = [...goal.keys()];
  const kept = new Set(partners);
  return [
    ...ranked.flatMap(([, attribute], index): FieldChange[] =>
      kept.has(index) ? [] : [[attributeField(attribute), null]],
    ),
    ...goal.flatMap((attribute, i): FieldChange[] => {
      const [rank, before] = ranked[partners[i]] ?? [];
      return rank === ranks[i] && isIdentical(before, attribute)
        ? []
        : [[attributeField(attribute), [ranks[i], writeAttribute(attribute)]]];
    }),
  ];
}

/** The changes that give a node the own fields of `goal`. */
export function fieldChanges({ node, attributes, isVerbatim }: OwnFields, goal: TreeNode): FieldChange[] {
  const changes = settableFields(goal).flatMap((field): FieldChange[] => {
    const [before, after] = [node, goal].map((one) =>
      field === 'spelling' ? withMarks(one.spelling, EMPTY) : Reflect.get(one, field),
    );
    if (field !== 'spelling' && field !== 'userData')
      return isEqualJson(before, after) ? [] : [[fieldFor(field), after ?? null]];
    const entry = (entries: object | undefined, key: string): unknown[] =>
      entries && Object.hasOwn(entries, key) ? [Reflect.get(entries, key)] : [];
    const keys = Object.keys({ ...before, ...after }).filter(
      (key) => !isEqualJson(entry(before, key), entry(after, key)),
    );
    return keys.map((key) => [fieldFor(field, key), entry(after, key)]);
  });
  if (!isVerbatim && delimiterFault(goal)) changes.push([fieldFor('verbatim'), true]);
  if (!isElement(goal)) return changes;
  if (!isSameName(node as ElementNode, goal)) changes.push([fieldFor('name'), nameOf(goal)]);
  return changes.concat(attributeChanges(attributes, goal.attributes));
}

function changedBy(fields: OwnFields, [field, key]: string[], value: unknown): OwnFields {
  const { node } = fields;
  if (field === 'verbatim') return { ...fields, isVerbatim: value === true };
  if (field === 'attribute') {
    const [rank, stored] = value === null ? [] : expectArray(value, 'an attribute');
    const attribute = value === null ? null : readAttribute(stored);
    if (attribute && (expandedName(attribute) !== key || typeof rank !== 'number'))
      wrongType('an attribute', `${key} with a rank`, value);
    const others = fields.attributes.filter(([, other]) => expandedName(other) !== key);
    return { ...fields, attributes: attribute ? [...others, [rank as number, attribute]] : others };
  }
  if (field === 'name' && isElement(node)) {
    checkRename(node, value as Name);
    return { ...fields, node: own({ ...node, ...nameOf(value as Name) }) };
  }
  expectOneOf(field, settableFields(node), 'a field');
  // A hint, or an entry of user data, is there if its value is in a list.
  const others = Object.entries(Reflect.get(node, field) ?? {}).filter(([name]) => name !== key);
  const whole =
    key === undefined
      ? value
      : Object.fromEntries([...others, ...expectArray(value, 'an entry').map((entry) => [key, entry])]);
  return {
    ...fields,
    node: own(changed(node, { [field]: whole ?? (field === 'caseSensitive' ? undefined : null) })),
  };
}

export const hasSameOwnFields = (a: TreeNode, b: TreeNode): boolean =>
  hasSameFields(a, b) && isSameList(partOf(a, 'attributes'), partOf(b, 'attributes'), isIdentical);
