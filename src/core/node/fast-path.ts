import { undraft } from '../util/immer.js';
import { isObject } from './arguments.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from './constants.js';
import { pinHiddenClasses } from './hidden-classes.js';
import { isSameName } from './names.js';
import {
  isIndent,
  isTemplate,
  list,
  makeAttribute,
  makeText,
  plainElement,
  spelledElement,
} from './records.js';
import { UNKNOWN } from './seal.js';
import { checkParts } from './shapes.js';
import type { AttributeNode, ElementNode, Name, Spelling, TextNode, TreeNode } from './types.js';

/**
 * Nearly all nodes are a text, an attribute or an element with no field but the usual ones. Once a name has passed
 * the full check, such a node with that name needs only a glance.
 */

type LooseRecord = Record<string, unknown>;

/** The one hint that is common: the space in `<a />`. */
const SPACED: Spelling = /* @__PURE__ */ Object.freeze({ empty: ' ' });

const isSpaced = (hints: unknown): boolean => isObject(hints) && hints.empty === ' ' && hasFields(hints, 1);

function hasFields(value: object, count: number): boolean {
  let left = count;
  for (const _ in value) left--;
  return left === 0;
}

/**
 * A quick check for `own`, of the texts, attributes and elements that have no field but the usual ones, as nearly all
 * do. Once a name has passed the full check, a node with that name needs few more. Each method gives `undefined` for a
 * value that needs the full check. Without this, `fromJSON` takes three times as long.
 */
export class FastPath {
  private readonly names = {
    [ELEMENT_NODE]: new Map<unknown, Name>(),
    [ATTRIBUTE_NODE]: new Map<unknown, Name>(),
  };

  private readonly indents = new Map<string, TextNode>();

  /** Takes note of a node that has passed the full check. */
  learn(node: TreeNode): void {
    if ('localName' in node && !isTemplate(node)) this.names[node.nodeType].set(node.nodeName, node);
  }

  private nameOf(
    source: LooseRecord,
    nodeType: typeof ELEMENT_NODE | typeof ATTRIBUTE_NODE,
  ): Name | undefined {
    const name = this.names[nodeType].get(source.nodeName);
    return name && isSameName(name, source as unknown as Name) ? name : undefined;
  }

  private text(data: string): TextNode {
    if (!isIndent(data)) return makeText(data);
    if (!this.indents.has(data)) this.indents.set(data, makeText(data));
    return this.indents.get(data) as TextNode;
  }

  leaf(value: unknown): TreeNode | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    const source = value as LooseRecord;
    const { nodeType } = source;
    if (nodeType === TEXT_NODE) {
      if (typeof source.data !== 'string' || !hasFields(source, 2)) return undefined;
      return Object.isFrozen(source) ? (value as TextNode) : this.text(source.data);
    }
    const name = nodeType === ATTRIBUTE_NODE && this.nameOf(source, nodeType);
    if (!name || typeof source.value !== 'string' || !hasFields(source, 6)) return undefined;
    return Object.isFrozen(source) ? (value as AttributeNode) : makeAttribute(name, source.value);
  }

  private leaves(values: unknown): TreeNode[] | undefined {
    if (!Array.isArray(values)) return undefined;
    const nodes = new Array<TreeNode>(values.length);
    for (let i = 0; i < values.length; i++) {
      const node = this.leaf(undraft(values[i]));
      if (!node) return undefined;
      nodes[i] = node;
    }
    return nodes;
  }

  /** A new element that holds one text at most. */
  smallElement(value: unknown): ElementNode | undefined {
    if (!isObject(value) || !Array.isArray(value.childNodes) || value.childNodes.length > 1) return undefined;
    const children = this.leaves(value.childNodes);
    const attributes = children && this.leaves(value.attributes);
    return attributes && this.element(value, attributes, children);
  }

  /** A new element, given its parts. A frozen one has to stay itself, and is not for this. */
  element(source: LooseRecord, attributes: TreeNode[], children: TreeNode[]): ElementNode | undefined {
    const name = source.nodeType === ELEMENT_NODE && this.nameOf(source, ELEMENT_NODE);
    const spelling = isSpaced(source.spelling) && SPACED;
    if (!name || !hasFields(source, spelling ? 8 : 7) || Object.isFrozen(source)) return undefined;
    const ownAttributes = list(attributes as AttributeNode[]);
    return checkParts(
      spelling
        ? spelledElement(name, name.namespaceURI, ownAttributes, list(children), spelling, UNKNOWN)
        : plainElement(name, name.namespaceURI, ownAttributes, list(children), UNKNOWN),
    );
  }
}

pinHiddenClasses(new FastPath());
