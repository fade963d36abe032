/**
 * Everyday XPath, compiled to closures over the working tree. It gives what fontoxpath would give, or nothing: at
 * syntax that it doesn't know, or at what would be an error, the whole expression is left to fontoxpath.
 */

import {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  PROCESSING_INSTRUCTION_NODE,
  XML_NAMESPACE,
} from '../core/node/constants.js';
import { nameBits } from '../core/node/name-filter.js';
import { isTextual } from '../core/node/text.js';
import type { Name, TreeNode } from '../core/node/types.js';
import { ancestry } from '../core/util/walk.js';
import { domRootOf } from '../core/working/navigation.js';
import type { Working } from '../core/working/working.js';
import { inDocumentOrder, isAttribute, isInDataModel, isVisible, type NodeTest } from './xpath-axes.js';
import { axisStep, descentStep, filtered, type Predicate, type Step } from './xpath-steps.js';
import { type Syntax, syntaxOf, UNSUPPORTED, unsupported } from './xpath-syntax.js';
import {
  asBoolean,
  asNodes,
  both,
  CONTEXT,
  type Compiled,
  constant,
  FUNCTIONS,
  nodes,
  OPERATORS,
} from './xpath-values.js';

export interface Scope {
  readonly context: Working;
  readonly variables: Readonly<Record<string, unknown>>;
  readonly namespaceResolver: (prefix: string) => string | null;
}

/** fontoxpath has namespaces of its own for these. */
const BUILT_IN_PREFIX = /^(?:xs|xsi|fn|map|array|math|local|err|fontoxpath|xmlns)$/;

function namespaceOf(prefix: string, { namespaceResolver }: Scope): string {
  if (prefix === 'xml') return XML_NAMESPACE;
  return (!BUILT_IN_PREFIX.test(prefix) && namespaceResolver(prefix)) || unsupported();
}

/** `undefined` stands for any. */
function nameTest(axis: string, namespace: string | null | undefined, localName?: string): NodeTest {
  const type = axis === 'attribute' ? ATTRIBUTE_NODE : ELEMENT_NODE;
  return {
    accepts: (record) =>
      record.nodeType === type &&
      (localName === undefined || (record as Name).localName === localName) &&
      (namespace === undefined || (record as Name).namespaceURI === namespace),
    names: localName === undefined ? undefined : [nameBits(localName)],
    isForElements: type === ELEMENT_NODE,
  };
}

function nodeTest(axis: string, { kind, parts, attributes, text }: Syntax, scope: Scope): NodeTest {
  switch (kind) {
    case 'nameTest': {
      if (attributes.URI !== undefined) return nameTest(axis, attributes.URI || unsupported(), text);
      if (attributes.prefix) return nameTest(axis, namespaceOf(attributes.prefix, scope), text);
      const namespace = axis === 'attribute' ? null : scope.namespaceResolver('');
      return nameTest(axis, namespace === '' ? unsupported() : namespace, text);
    }
    case 'Wildcard':
      if (parts.length === 0) return nameTest(axis, undefined);
      if (parts[0].kind === 'star') return nameTest(axis, undefined, parts[1].text);
      return parts[0].kind === 'NCName' ? nameTest(axis, namespaceOf(parts[0].text, scope)) : unsupported();
    case 'anyKindTest':
      return { accepts: isInDataModel };
    case 'textTest':
      return { accepts: isTextual };
    case 'commentTest':
      return { accepts: ({ nodeType }) => nodeType === COMMENT_NODE };
    case 'piTest':
      return {
        accepts: (record) =>
          record.nodeType === PROCESSING_INSTRUCTION_NODE &&
          (parts.length === 0 || record.target === parts[0].text),
      };
    default:
      return unsupported();
  }
}

/** The elements that have an attribute which passes a test: all that `//@a` has to reach. */
const ownerTest = ({ accepts }: NodeTest): NodeTest => ({
  accepts(record) {
    if (record.nodeType !== ELEMENT_NODE) return false;
    const { attributes } = record;
    for (let i = 0; i < attributes.length; i++) if (accepts(attributes[i])) return true;
    return false;
  },
  isForElements: true,
});

/** Whether an expression calls `position` or `last`. Calls in a predicate within it are about other nodes. */
const readsPosition = ({ kind, parts, text }: Syntax): boolean =>
  kind === 'functionName'
    ? text === 'position' || text === 'last'
    : kind !== 'predicates' && parts.some(readsPosition);

function predicatesIn(syntax: Syntax | undefined, scope: Scope): Predicate[] {
  if (syntax && syntax.kind !== 'predicates') unsupported();
  return (syntax?.parts ?? []).map((part): Predicate => {
    const value = compile(part, scope);
    if (value.type !== 'number') return { holds: asBoolean(value), counts: readsPosition(part) };
    return {
      holds: (node, position, size) => value.run(node, position, size) === position,
      counts: true,
      limit: part.kind === 'integerConstantExpr' ? Number(part.parts[0].text) : undefined,
    };
  });
}

const axisOf = (step: Syntax | undefined): string | undefined =>
  step?.parts[0]?.kind === 'xpathAxis' ? step.parts[0].text : undefined;
const isDoubleSlash = (step: Syntax | undefined): boolean =>
  axisOf(step) === 'descendant-or-self' && step?.parts.length === 2 && step.parts[1].kind === 'anyKindTest';

function rootStep({ context }: Scope): Step {
  const root = domRootOf(isAttribute(context) ? (context.parent ?? context) : context);
  const { nodeType } = root.record;
  return nodeType === DOCUMENT_NODE || nodeType === DOCUMENT_FRAGMENT_NODE ? () => [root] : unsupported();
}

function filterStep({ parts: [primary, rest, more] }: Syntax, scope: Scope): Step {
  if (primary.kind !== 'filterExpr' || more || readsPosition(primary)) unsupported();
  const { run } = asNodes(compile(primary.parts[0], scope));
  const predicates = predicatesIn(rest, scope);
  if (run === CONTEXT.run && predicates.length === 0) return (from) => from;
  const fromOne = (node: Working): Working[] => filtered(run(node, 1, 1), predicates);
  return (from) => (from.length === 1 ? fromOne(from[0]) : inDocumentOrder(from.flatMap(fromOne)));
}

function stepAt(parts: readonly Syntax[], index: number, scope: Scope): Step | [] {
  const step = parts[index];
  if (step.kind === 'rootExpr') return rootStep(scope);
  const axis = axisOf(step);
  if (!axis) return filterStep(step, scope);
  if (isDoubleSlash(step)) {
    const next = axisOf(parts[index + 1]);
    if (next === 'child') return [];
    if (next === 'attribute')
      return axisStep(axis, ownerTest(nodeTest(next, parts[index + 1].parts[1], scope)), []);
  }
  if (step.parts.length > 3) unsupported();
  const [test, predicates] = [nodeTest(axis, step.parts[1], scope), predicatesIn(step.parts[2], scope)];
  return axis === 'child' && isDoubleSlash(parts[index - 1])
    ? descentStep(test, predicates)
    : axisStep(axis, test, predicates);
}

function path(parts: readonly Syntax[], scope: Scope): Compiled {
  const steps = parts.flatMap((_, index) => stepAt(parts, index, scope));
  const compiled = nodes((node) => {
    let found = [node];
    for (const step of steps) found = step(found);
    return found;
  });
  if (parts.length > 1 || axisOf(parts[0]) !== 'attribute' || parts[0].parts.length > 2) return compiled;
  // `@name`, the most common operand, needs no working node.
  const { accepts } = nodeTest('attribute', parts[0].parts[1], scope);
  const records = ({ record }: Working): TreeNode[] => {
    const found: TreeNode[] = [];
    if (record.nodeType !== ELEMENT_NODE) return found;
    const { attributes } = record;
    for (let i = 0; i < attributes.length; i++)
      if (accepts(attributes[i]) && isVisible(attributes[i])) found.push(attributes[i]);
    return found;
  };
  return { ...compiled, records };
}

const plainName = ({ attributes, text }: Syntax): string =>
  attributes.prefix || attributes.URI !== undefined ? unsupported() : text;

const isAtom = (value: unknown): value is string | number | boolean =>
  typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

function compile({ kind, parts }: Syntax, scope: Scope): Compiled {
  const operands = (): Compiled[] => parts.map((operand) => compile(operand.parts[0], scope));
  switch (kind) {
    case 'pathExpr':
      return path(parts, scope);
    case 'contextItemExpr':
      return CONTEXT;
    case 'sequenceExpr':
      return parts.length === 1 ? compile(parts[0], scope) : unsupported();
    case 'stringConstantExpr':
      return constant(parts[0].text);
    case 'integerConstantExpr':
    case 'decimalConstantExpr':
      return Number(parts[0].text) < 2 ** 31 ? constant(Number(parts[0].text)) : unsupported();
    case 'varRef': {
      const name = plainName(parts[0]);
      const value = Object.hasOwn(scope.variables, name) ? scope.variables[name] : undefined;
      return isAtom(value) ? constant(value) : unsupported();
    }
    case 'unionOp': {
      const [first, second] = operands().map(asNodes);
      return nodes(both(first.run, second.run, (some, others) => inDocumentOrder(some.concat(others))));
    }
    case 'functionCallExpr': {
      const [least, most, call] = FUNCTIONS.get(plainName(parts[0])) ?? unsupported();
      const args = parts[1].parts.map((argument) => compile(argument, scope));
      return args.length < least || args.length > most ? unsupported() : call(...args);
    }
    default: {
      const operator = OPERATORS[kind] ?? unsupported();
      const [first, second] = operands();
      return operator(first, second);
    }
  }
}

/** Whether XPath's data model has a node, and all that is above it. */
function isOrdinary(context: Working): boolean {
  const chain = ancestry(context);
  return (
    ![chain[0], context].some(({ record }) => record.nodeType === ENTITY_REFERENCE_NODE) &&
    chain.every(
      (node) => node.record.nodeType !== DOCUMENT_TYPE_NODE && (node === context || !isAttribute(node)),
    )
  );
}

/** An expression's result, or `null` if it is left to fontoxpath. */
export function runCompiled(source: string, scope: Scope): (Working | string | number | boolean)[] | null {
  const syntax = syntaxOf(source);
  if (!syntax || !isOrdinary(scope.context)) return null;
  try {
    const result = compile(syntax, scope).run(scope.context, 1, 1);
    return Array.isArray(result) ? result : [result];
  } catch (error) {
    if (error === UNSUPPORTED) return null;
    throw error;
  }
}
