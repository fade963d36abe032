import { expandedName, isSameName, nameOf } from '../../core/node/names.js';
import { EMPTY } from '../../core/node/records.js';
import { textOf } from '../../core/node/text.js';
import type { AttributeNode, ElementNode, Json, TreeNode } from '../../core/node/types.js';
import { append } from '../../core/util/sequences.js';
import { Working } from '../../core/working/working.js';
import type { Editor } from '../operations/editor.js';
import type { AttributeOperation, RenameOperation, SetOperation } from '../operations/operation.js';
import { hasSameValue, merge3, mergeAttribute, mergeKeys } from '../three-way/values.js';

/** Rebasing a change to a node's name, attributes or other fields. */

export type HeadOperation = AttributeOperation | RenameOperation | SetOperation;

interface Rules {
  /** Whether my value wins where both changed one. */
  readonly prevails: boolean;
  /** The attributes that both removed. If I put one back as it was, I only meant to change its place. */
  readonly bothRemoved: Map<Working, AttributeNode[]>;
}

const named = (element: Working, name: AttributeNode): Working | undefined =>
  element.attributes.all().find(({ record }) => expandedName(record as AttributeNode) === expandedName(name));

function changeAttribute(
  editor: Editor,
  twin: Working,
  node: Working,
  { index, before, after }: AttributeOperation,
  rules: Rules,
): boolean {
  const name = (before ?? after) as AttributeNode;
  const old = named(twin, name);
  const current = (old?.snapshot() ?? null) as AttributeNode | null;
  if (!before && !old && rules.bothRemoved.get(twin)?.some((removed) => hasSameValue(removed, after)))
    return true;
  if (!after && !old) append(rules.bothRemoved, twin, name);
  const merged = mergeAttribute(before, current, after);
  const result = merged === undefined && rules.prevails ? after : merged;
  if (old && result && result !== current) {
    editor.replaceAttribute(old, new Working(result));
  } else if (old && result === null) {
    editor.removeAttribute(old);
  } else if (!old && result) {
    const later = node.attributes
      .all()
      .slice(index)
      .map(({ record }) => named(twin, record as AttributeNode));
    editor.addAttribute(twin, new Working(result), later.find(Boolean)?.index);
  }
  return result !== undefined;
}

/** Makes on `twin` the change that I am about to make on `node`. False if they changed the same thing otherwise. */
export function reviseHead(
  editor: Editor,
  twin: Working,
  node: Working,
  operation: HeadOperation,
  rules: Rules,
): boolean {
  if (operation.type === 'attribute') {
    const { before, after } = operation;
    if (!before && !after) return true;
    const isOther = before && after && expandedName(before) !== expandedName(after);
    const steps = isOther
      ? [
          { ...operation, after: null },
          { ...operation, before: null },
        ]
      : [operation];
    return steps.map((step) => changeAttribute(editor, twin, node, step, rules)).every(Boolean);
  }
  if (operation.type === 'rename') {
    const name = merge3(operation.before, nameOf(twin.record as ElementNode), operation.after, isSameName);
    if (name || rules.prevails) editor.rename(twin, name?.value ?? operation.after);
    return name !== undefined || rules.prevails;
  }
  const { field, after } = operation;
  const [before, current] = [node, twin].map(
    (one) => Reflect.get('data' in one.record ? one.snapshot() : one.record, field) ?? null,
  );
  const [first, second] = rules.prevails ? [after, current] : [current, after];
  if (
    field === 'spelling' &&
    textOf({ ...node.record, childNodes: EMPTY } as TreeNode) !==
      textOf({ ...twin.record, childNodes: EMPTY } as TreeNode)
  )
    return false;
  const isKeyed = field === 'spelling' || field === 'userData';
  const chosen = merge3(before, first, second);
  const { value, clashes } = isKeyed
    ? mergeKeys(before, first, second)
    : { value: chosen ? chosen.value : first, clashes: !chosen };
  editor.set(twin, field, (value ?? null) as Json);
  return !clashes || rules.prevails;
}
