/**
 * Format version 2: one flat list, in which a node follows its parts. What many nodes have in common stands once,
 * as a pattern, and is checked once. docs/formats.md has the grammar.
 */

import {
  expectArray,
  expectCount,
  expectInteger,
  expectObject,
  expectString,
  wrongType,
} from '../core/node/arguments.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from '../core/node/constants.js';
import { isIdentical, partOf } from '../core/node/equality.js';
import { ownJson } from '../core/node/json.js';
import { own } from '../core/node/own.js';
import { childrenOf, EMPTY, finish, list, makeAttribute, makeText, withParts } from '../core/node/records.js';
import { UNKNOWN } from '../core/node/seal.js';
import { checkParts, type Shape, shapeOf } from '../core/node/shapes.js';
import { makeMark } from '../core/node/spelling.js';
import type { ElementNode, Json, List, Mark, Spelling, TreeNode } from '../core/node/types.js';
import { type NodeTable, NodeWriter, type StoredObject } from './node-table.js';

/** The field that holds a node's own text, if it has one. */
const textFieldOf = (node: object): 'data' | 'value' | undefined =>
  'data' in node ? 'data' : 'value' in node ? 'value' : undefined;

/** Values that stand once each, and are known by their index. */
class Dictionary {
  readonly values: Json[] = [];
  private readonly indexes = new Map<string, number>();

  indexOf(value: object): number {
    const text = JSON.stringify(value);
    if (!this.indexes.has(text)) this.indexes.set(text, this.values.push(ownJson(value, 'a pattern')) - 1);
    return this.indexes.get(text) as number;
  }
}

export class CompactWriter extends NodeWriter {
  private readonly nodes: Json[] = [];
  private readonly patterns = new Dictionary();
  private readonly marks = new Dictionary();

  protected override repeat(index: number): void {
    this.nodes.push(-1 - index);
  }

  protected write(node: TreeNode): void {
    const { nodes } = this;
    if (node.nodeType === TEXT_NODE && !node.spelling && !node.userData) {
      nodes.push(node.data);
      return;
    }
    const pattern: Record<string, unknown> = { ...node };
    const operands: Json[] = [];
    const field = textFieldOf(node);
    if (field) {
      operands.push(pattern[field] as string);
      pattern[field] = '';
    }
    if (field && node.spelling?.marks) {
      const { marks } = node.spelling;
      pattern.spelling = { ...node.spelling, marks: [] };
      operands.push(
        list(
          marks.flatMap(({ offset, ...rest }, i) => [
            offset - (marks[i - 1]?.offset ?? 0),
            this.marks.indexOf(rest),
          ]),
        ),
      );
    }
    for (const part of (shapeOf(node) as Shape).parts) {
      if (part in node) pattern[part] = part === 'childNodes' ? true : partOf(node, part).length;
    }
    if ('childNodes' in node) operands.push(childrenOf(node).length);
    nodes.push(this.patterns.indexOf(pattern), ...operands);
  }

  finish(): { nodes: List<Json>; patterns: List<Json>; marks: List<Json> } {
    return { patterns: list(this.patterns.values), marks: list(this.marks.values), nodes: list(this.nodes) };
  }
}

class CompactReader {
  private readonly items: readonly unknown[];
  private readonly marks: readonly unknown[];
  private readonly factories: (() => TreeNode)[];
  private next = 0;
  /** The indexes of the nodes that wait for their parent. */
  private readonly stack: number[] = [];

  constructor(
    { nodes, patterns, marks }: StoredObject,
    private readonly table: NodeTable,
  ) {
    this.items = nodes as unknown[];
    this.marks = expectArray(marks, 'marks');
    this.factories = expectArray(patterns, 'patterns').map((pattern) =>
      this.factoryFor(expectObject(pattern, 'a pattern')),
    );
  }

  read(): void {
    const { items, table, stack } = this;
    while (this.next < items.length) {
      const item = items[this.next++];
      if (typeof item === 'string') stack.push(table.add(makeText(item)));
      else if (typeof item === 'number' && item < 0) stack.push(table.expectIndex(-1 - item));
      else
        stack.push(
          table.add(
            (
              this.factories[expectInteger(item, 'an item')] ??
              wrongType('an item', 'the index of a pattern', item)
            )(),
          ),
        );
    }
  }

  private take(count: unknown): List<TreeNode> {
    const { stack, table } = this;
    if (count === 0) return EMPTY;
    if (expectCount(count, 'a count') > stack.length) {
      throw new TypeError(
        `It has ${count} parts, but only ${stack.length} stand before it: the packed value is cut`,
      );
    }
    const nodes = new Array<TreeNode>(count as number);
    for (let i = nodes.length - 1; i >= 0; i--) nodes[i] = table.take(stack.pop() as number);
    return list(nodes);
  }

  private text(): string {
    return expectString(this.items[this.next++], 'its text');
  }

  private spelling(others: unknown): Spelling {
    const numbers = expectArray(this.items[this.next++], 'its marks');
    const marks: Mark[] = [];
    for (let i = 0, offset = 0; i < numbers.length; i += 2) {
      offset += expectInteger(numbers[i], "a mark's offset");
      const { length, source } = expectObject(this.marks[expectInteger(numbers[i + 1], 'a mark')], 'a mark');
      marks.push(
        makeMark(
          expectCount(offset, "a mark's offset"),
          expectCount(length, "a mark's length"),
          expectString(source, "a mark's source"),
        ),
      );
    }
    return Object.freeze({ ...(others as Spelling), marks: list(marks) });
  }

  /** A record that is yet to be checked. */
  private record(pattern: StoredObject): TreeNode {
    const record: Record<string, unknown> = { ...pattern };
    const field = textFieldOf(pattern);
    if (field) record[field] = this.text();
    if (field && (pattern.spelling as Spelling | undefined)?.marks)
      record.spelling = this.spelling(pattern.spelling);
    for (const part of shapeOf(pattern)?.parts.toReversed() ?? []) {
      if (!(part in pattern)) continue;
      const nodes = this.take(part === 'childNodes' ? this.items[this.next++] : pattern[part]);
      record[part] = part === 'content' && nodes.length === 1 ? nodes[0] : nodes;
    }
    return record as unknown as TreeNode;
  }

  /** Nearly all nodes are elements, attributes and data, for which little is left to check once the pattern is. */
  private factoryFor(pattern: StoredObject): () => TreeNode {
    const { attributes: count, childNodes, content } = pattern;
    const isElement = pattern.nodeType === ELEMENT_NODE && childNodes && content === undefined;
    if (isElement) {
      const template = own({ ...pattern, attributes: EMPTY, childNodes: EMPTY } as unknown as ElementNode);
      return () => {
        const children = this.take(this.items[this.next++]);
        return checkParts(withParts(template, this.take(count), children, UNKNOWN));
      };
    }
    if (!textFieldOf(pattern) || childNodes) return () => own(this.record(pattern), 'it', { strict: true });
    const template = own(pattern as unknown as TreeNode);
    if (template.nodeType === ATTRIBUTE_NODE && isIdentical(template, makeAttribute(template, '')))
      return () => makeAttribute(template, this.text());
    return () => finish(this.record(template as unknown as StoredObject));
  }
}

export function readCompact(packed: StoredObject, table: NodeTable): void {
  new CompactReader(packed, table).read();
}
