/** `normalize` as the steps that the DOM Standard takes, so that points and live nodes can follow it. */

import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { own } from '../../core/node/own.js';
import { splicesAround } from '../../core/node/text.js';
import type { AttributeNode, List, TextNode, TreeNode } from '../../core/node/types.js';
import {
  isKnownNormal,
  type NormalizeOptions,
  normalizeAttribute,
  wantsCharacters,
} from '../../core/tree/normalize.js';
import { commonText } from '../../core/util/common-text.js';
import { elementOf } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';

type NormalizeSettings = Required<NormalizeOptions>;

function composeText(editor: Editor, text: Working): void {
  const { data } = text.record as TextNode;
  const composed = data.normalize('NFC');
  for (const splice of splicesAround(commonText(data, composed), data.length, composed))
    editor.splice(text, splice);
}

/** Normalizes one list of children. */
export function normalizeChildren(editor: Editor, parent: Working, { characters }: NormalizeSettings): void {
  const { children } = parent;
  const isText = (index: number): boolean =>
    index < children.length && children.recordAt(index).nodeType === TEXT_NODE;
  for (let index = 0; index < children.length; index++) {
    while (isText(index) && (children.recordAt(index) as TextNode).data === '') {
      editor.remove(parent, index, 1);
    }
    if (!isText(index)) continue;
    while (isText(index + 1)) editor.merge(children.at(index) as Working);
    if (characters) composeText(editor, children.at(index) as Working);
  }
}

export function normalizeAttributes(
  editor: Editor,
  element: Working,
  { characters }: NormalizeSettings,
): void {
  elementOf(element).attributes.forEach((record, index) => {
    if (normalizeAttribute(record, characters) === record) return;
    const attribute = element.attributes.at(index) as Working;
    if (record.childNodes) normalizeChildren(editor, attribute, { characters });
    else editor.resetAttribute(attribute, normalizeAttribute(record as AttributeNode, characters));
  });
}

/** Normalizes a subtree. A browser's `normalize` stays out of templates, and ours goes in. */
export function normalizeWorking(
  editor: Editor,
  root: Working,
  { characters, entersTemplates }: NormalizeSettings & { readonly entersTemplates: boolean },
): void {
  if (root.record.nodeType === TEXT_NODE && characters) composeText(editor, root);
  // A snapshot brings the seals up to date, which say where there is nothing to do.
  root.snapshot();
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (
      node.locksParts ||
      (node.record.nodeType !== ATTRIBUTE_NODE && isKnownNormal(node.record, characters))
    ) {
      continue;
    }
    if (node.record.nodeType === ELEMENT_NODE) normalizeAttributes(editor, node, { characters });
    normalizeChildren(editor, node, { characters });
    const { children, content } = node;
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children.recordAt(index);
      if (child.nodeType === ELEMENT_NODE && !isKnownNormal(child, characters)) {
        pending.push(children.at(index) as Working);
      }
    }
    if (content && entersTemplates) pending.push(content);
  }
}

/** The operations that take a tree to what `normalize` makes of it. */
export function normalizeOperations(root: TreeNode, options?: NormalizeOptions): List<Operation> {
  const editor = new Editor(own(root, 'the root'), { isLogged: true });
  normalizeWorking(editor, editor.root, { characters: wantsCharacters(options), entersTemplates: true });
  return editor.operations;
}
