/** The conversions, operators and functions of compiled XPath. What would be an error is left to fontoxpath. */

import { COMMENT_NODE, ELEMENT_NODE, PROCESSING_INSTRUCTION_NODE } from '../core/node/constants.js';
import { childrenOf } from '../core/node/records.js';
import { isTextual } from '../core/node/text.js';
import type { AttributeNode } from '../core/node/types.js';
import type { Working } from '../core/working/working.js';
import { AXES } from './xpath-axes.js';
import { unsupported } from './xpath-syntax.js';

/** Evaluates an expression at a node, which has a position among `size` nodes. */
export type Run<T> = (node: Working, position: number, size: number) => T;
export type Atom = string | number | boolean;
/** A node of which only the name and the text are read. For that, an attribute needs no working node. */
export type Operand = Working | { readonly record: AttributeNode };

interface Nodes {
  readonly type: 'nodes';
  readonly run: Run<Working[]>;
  /** The same nodes in any order, which may be quicker. */
  readonly operands: Run<readonly Operand[]>;
}

/** An expression whose type is known before it runs. But for nodes, it gives exactly one item. */
export type Compiled =
  | Nodes
  | { readonly type: 'string'; readonly run: Run<string> }
  | { readonly type: 'number'; readonly run: Run<number> }
  | { readonly type: 'boolean'; readonly run: Run<boolean> };

const string = (run: Run<string>): Compiled => ({ type: 'string', run });
const number = (run: Run<number>): Compiled => ({ type: 'number', run });
const boolean = (run: Run<boolean>): Compiled => ({ type: 'boolean', run });
export const nodes = (run: Run<Working[]>): Nodes => ({
  type: 'nodes',
  run,
  operands: run,
});
export const constant = (value: Atom): Compiled => ({ type: typeof value, run: () => value }) as Compiled;
export const CONTEXT: Nodes = nodes((node) => [node]);

function map<A, R>(run: Run<A>, convert: (value: A) => R): Run<R> {
  return (node, position, size) => convert(run(node, position, size));
}

export function both<A, B, R>(first: Run<A>, second: Run<B>, combine: (a: A, b: B) => R): Run<R> {
  return (node, position, size) => combine(first(node, position, size), second(node, position, size));
}

function stringValue(node: Operand): string {
  const { record } = node;
  if ('data' in record) return record.data;
  if ('value' in record) return record.value;
  const children = childrenOf(record);
  if (children.length === 1 && isTextual(children[0])) return children[0].data;
  // This walks the working tree, whose guard stops shared records from unfolding without end.
  let text = '';
  AXES.descendant(node as Working, { accepts: isTextual }, (each) => {
    text += stringValue(each);
    return true;
  });
  return text;
}

/** A plain number, or NaN for what is plainly none. */
function parseNumber(text: string): number {
  if (/^[ \t\n\r]*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?[ \t\n\r]*$/.test(text)) return Number(text);
  return /^$|[^\d\s.eE+-]/.test(text) && !/inf/i.test(text) ? Number.NaN : unsupported();
}

/** The text of a comment or an instruction is a string, which is never cast. */
function castToNumber(node: Operand): number {
  const { nodeType } = node.record;
  const isString = nodeType === COMMENT_NODE || nodeType === PROCESSING_INSTRUCTION_NODE;
  const value = isString ? Number.NaN : parseNumber(stringValue(node));
  return Number.isNaN(value) ? unsupported() : value;
}

export const asNodes = (value: Compiled): Nodes => (value.type === 'nodes' ? value : unsupported());

/** Reads an argument that may be one node or none. */
function ofOptional<R>(value: Compiled, read: (node: Operand) => R, absent: () => R): Run<R> {
  return map(asNodes(value).operands, (all) =>
    all.length > 1 ? unsupported() : all[0] ? read(all[0]) : absent(),
  );
}

export const asBoolean = (value: Compiled): Run<boolean> =>
  value.type === 'nodes'
    ? map(value.operands, (all) => all.length > 0)
    : map<Atom, boolean>(value.run, Boolean);
const asString = (value: Compiled): Run<string> =>
  value.type === 'string' ? value.run : ofOptional(value, stringValue, () => '');
const asNumber = (value: Compiled): Run<number> =>
  value.type === 'number' ? value.run : ofOptional(value, castToNumber, unsupported);

/** XPath writes other numbers unlike JavaScript. */
const formatNumber = (value: number): string =>
  Object.is(value | 0, value) && Math.abs(value) < 1e6 ? `${value}` : unsupported();
const castToString = (value: Compiled): Run<string> =>
  value.type === 'number'
    ? map(value.run, formatNumber)
    : value.type === 'boolean'
      ? map(value.run, String)
      : asString(value);

type Operator = (first: Compiled, second: Compiled) => Compiled;

/** Holds if it does for any pair. Nodes are read as the type of the other side, or as strings if both are nodes. */
const comparison =
  (holds: (a: Atom, b: Atom) => boolean, { isForText = false } = {}): Operator =>
  (first, second) => {
    const type = first.type !== 'nodes' ? first.type : second.type !== 'nodes' ? second.type : 'string';
    if (type !== 'number' && !isForText) unsupported();
    const atomize = type === 'number' ? castToNumber : type === 'string' ? stringValue : undefined;
    const [left, right] = [first, second].map((side): Run<Atom[]> => {
      if (side.type === type) return map<Atom, Atom[]>(side.run, (atom) => [atom]);
      const convert: (node: Operand) => Atom = atomize ?? unsupported();
      return map(asNodes(side).operands, (all) => all.map(convert));
    });
    return boolean(both(left, right, (all, others) => all.some((a) => others.some((b) => holds(a, b)))));
  };

/** fontoxpath's integers have 32 bits, and no negative zero. */
export const inRange = (value: number): number =>
  Math.abs(value) < 2 ** 31 && !Object.is(value, -0) ? value : unsupported();
const arithmetic =
  (combine: (a: number, b: number) => number): Operator =>
  (first, second) =>
    number(map(both(asNumber(first), asNumber(second), combine), inRange));
/** `and` or `or`. As in fontoxpath, the second operand doesn't run if the first has the `deciding` value. */
const logic =
  (deciding: boolean): Operator =>
  (first, second) => {
    const [left, right] = [asBoolean(first), asBoolean(second)];
    return boolean((node, position, size) =>
      left(node, position, size) === deciding ? deciding : right(node, position, size),
    );
  };

export const OPERATORS: Readonly<Record<string, Operator>> = {
  equalOp: comparison((a, b) => a === b, { isForText: true }),
  notEqualOp: comparison((a, b) => a !== b, { isForText: true }),
  lessThanOp: comparison((a, b) => a < b),
  lessThanOrEqualOp: comparison((a, b) => a <= b),
  greaterThanOp: comparison((a, b) => a > b),
  greaterThanOrEqualOp: comparison((a, b) => a >= b),
  addOp: arithmetic((a, b) => a + b),
  subtractOp: arithmetic((a, b) => a - b),
  multiplyOp: arithmetic((a, b) => a * b),
  divOp: arithmetic((a, b) => a / b),
  modOp: arithmetic((a, b) => a % b),
  unaryMinusOp: (value) => number(map(asNumber(value), (a) => inRange(-a))),
  andOp: logic(false),
  orOp: logic(true),
};

const search =
  (finds: (text: string, part: string) => boolean): Operator =>
  (text, part) =>
    boolean(both(asString(text), asString(part), finds));

function naming(field: 'nodeName' | 'localName'): (value?: Compiled) => Compiled {
  const read = ({ record }: Operand): string =>
    'target' in record
      ? record.target
      : record.nodeType === ELEMENT_NODE || 'value' in record
        ? record[field]
        : '';
  return (value = CONTEXT) => string(ofOptional(value, read, () => ''));
}

/** Functions by name: the least and the most arguments, and how a call is compiled. */
export const FUNCTIONS = new Map<string, [least: number, most: number, (...args: Compiled[]) => Compiled]>([
  ['true', [0, 0, () => constant(true)]],
  ['false', [0, 0, () => constant(false)]],
  ['position', [0, 0, () => number((_, position) => position)]],
  ['last', [0, 0, () => number((_, __, size) => size)]],
  ['boolean', [1, 1, (value) => boolean(asBoolean(value))]],
  ['not', [1, 1, (value) => boolean(map(asBoolean(value), (holds) => !holds))]],
  ['exists', [1, 1, (value) => boolean(asBoolean(asNodes(value)))]],
  ['empty', [1, 1, (value) => boolean(map(asNodes(value).operands, (all) => all.length === 0))]],
  ['head', [1, 1, (value) => nodes(map(asNodes(value).run, (all) => all.slice(0, 1)))]],
  ['count', [1, 1, (value) => number(map(asNodes(value).operands, (all) => all.length))]],
  [
    'sum',
    [
      1,
      1,
      (value) =>
        number(map(asNodes(value).run, (all) => all.reduce((sum, node) => sum + castToNumber(node), 0))),
    ],
  ],
  [
    'number',
    [
      0,
      1,
      (value = CONTEXT) => (value.type === 'number' ? value : number(map(asString(value), parseNumber))),
    ],
  ],
  ['string', [0, 1, (value = CONTEXT) => string(castToString(value))]],
  [
    'concat',
    [2, Infinity, (...all) => string(all.map(castToString).reduce((a, b) => both(a, b, (x, y) => x + y)))],
  ],
  ['string-length', [0, 1, (value = CONTEXT) => number(map(asString(value), (text) => [...text].length))]],
  // As in fontoxpath, all of Unicode's spaces count.
  [
    'normalize-space',
    [0, 1, (value = CONTEXT) => string(map(asString(value), (text) => text.trim().replace(/\s+/g, ' ')))],
  ],
  ['contains', [2, 2, search((text, part) => text.includes(part))]],
  ['starts-with', [2, 2, search((text, part) => text.startsWith(part))]],
  ['ends-with', [2, 2, search((text, part) => text.endsWith(part))]],
  ['name', [0, 1, naming('nodeName')]],
  ['local-name', [0, 1, naming('localName')]],
]);
