/**
 * Format version 2: a flat list in postfix order, read as by a stack machine. A node takes its parts from the top
 * of the stack, and is pushed in their place.
 *
 * A pattern is a record without its text and its parts, such as "an element `p` with one attribute". It is stored
 * once and checked once, and each node gives only its pattern's index and what the pattern leaves open.
 * docs/formats.md has the grammar, and pack.ts an example.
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

/** Interns JSON values: equal ones are stored once, and known by their index. */
class Dictionary {
  readonly values: Json[] = [];
  private readonly indexes = new Map<string, number>();

  indexOf(value: object): number {
    const text = JSON.stringify(value);
    if (!this.indexes.has(text)) this.indexes.set(text, this.values.push(ownJson(value, 'a pattern')) - 1);
    return this.indexes.get(text) as number;
  }
}

/** Writes format version 2. */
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

/** The stack machine that reads format version 2 into a `NodeTable`. */
class CompactReader {
  private readonly items: readonly unknown[];
  private readonly marks: readonly unknown[];
  /** For each pattern, a function that reads the rest of such a node from `items` and the stack. */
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
      else stack.push(table.add(this.factoryAt(item)()));
    }
  }

  private factoryAt(item: unknown): () => TreeNode {
    return (
      this.factories[expectInteger(item, 'an item')] ?? wrongType('an item', 'the index of a pattern', item)
    );
  }

  /** Pops some nodes, and gives them in the order in which they were pushed. */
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

  /** Reads a node's marks, and adds them to the other hints, which its pattern has. */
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

  /** Reads a node of any pattern. The result is yet to be checked. */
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

  /**
   * For elements, attributes and text, which nearly all nodes are, the pattern is checked here, once. Each node
   * then needs only a check of its own text or parts. Any other node is checked whole.
   */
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
