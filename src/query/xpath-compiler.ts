/**
 * Everyday XPath, compiled to closures over the working tree. It gives what fontoxpath would give, or nothing: at
 * syntax that it doesn't know, or at what would be an error, it calls `unsupported`.
 */

import {
  ATTRIBUTE_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  ELEMENT_NODE,
  PROCESSING_INSTRUCTION_NODE,
  XML_NAMESPACE,
} from '../core/node/constants.js';
import { nameBits } from '../core/node/name-filter.js';
import { isTextual } from '../core/node/text.js';
import type { Name } from '../core/node/types.js';
import type { Working } from '../core/working/working.js';
import {
  inDocumentOrder,
  isInDataModel,
  isOrdinary,
  isVisible,
  type NodeTest,
  rootIn,
} from './xpath-axes.js';
import { axisStep, descentStep, filtered, type Predicate, type Step } from './xpath-steps.js';
import {
  axisOf,
  ifSupported,
  isDoubleSlash,
  readsPosition,
  type Syntax,
  syntaxOf,
  unsupported,
} from './xpath-syntax.js';
import {
  type Atom,
  asBoolean,
  asNodes,
  both,
  CONTEXT,
  type Compiled,
  constant,
  FUNCTIONS,
  inRange,
  nodes,
  OPERATORS,
  type Operand,
} from './xpath-values.js';

/** What the names in an expression stand for. */
export interface Scope {
  readonly variables: Readonly<Record<string, unknown>>;
  readonly namespaceResolver: (prefix: string) => string | null;
}

const namespaceOf = (prefix: string, { namespaceResolver }: Scope): string =>
  prefix === 'xml' ? XML_NAMESPACE : namespaceResolver(prefix) || unsupported();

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

function predicatesIn(syntax: Syntax | undefined, scope: Scope): Predicate[] {
  if (syntax && syntax.kind !== 'predicates') unsupported();
  return (syntax?.parts ?? []).map((part): Predicate => {
    const value = compile(part, scope, 1);
    if (value.type !== 'number') return { holds: asBoolean(value), isPositional: readsPosition(part) };
    return {
      holds: (node, position, size) => value.run(node, position, size) === position,
      isPositional: true,
      limit: part.kind === 'integerConstantExpr' ? Number(part.parts[0].text) : undefined,
    };
  });
}

function documentOf(node: Working): Working {
  const root = rootIn(node);
  const { nodeType } = root.record;
  return nodeType === DOCUMENT_NODE || nodeType === DOCUMENT_FRAGMENT_NODE ? root : unsupported();
}

/** A step that is an expression, with its predicates: `(a | b)[1]` or `.`. */
function filterStep({ parts: [primary, rest, more] }: Syntax, scope: Scope): Step {
  if (primary.kind !== 'filterExpr' || more || readsPosition(primary)) unsupported();
  const predicates = predicatesIn(rest, scope);
  const { run } = asNodes(compile(primary.parts[0], scope, predicates[0]?.limit));
  if (run === CONTEXT.run && predicates.length === 0) return (from) => from;
  const fromOne = (node: Working): Working[] => filtered(run(node, 1, 1), predicates);
  return (from) => (from.length === 1 ? fromOne(from[0]) : inDocumentOrder(from.flatMap(fromOne)));
}

/** A step of a path, or `null` if the next one does its work too. */
function compileStep(all: readonly Syntax[], index: number, scope: Scope, needed: number): Step | null {
  const step = all[index];
  const axis = axisOf(step);
  if (!axis) return filterStep(step, scope);
  if (isDoubleSlash(step)) {
    const next = all[index + 1];
    if (axisOf(next) === 'child') return null;
    if (axisOf(next) === 'attribute')
      return axisStep(axis, ownerTest(nodeTest('attribute', next.parts[1], scope)), []);
  }
  if (step.parts.length > 3) unsupported();
  const [test, predicates] = [nodeTest(axis, step.parts[1], scope), predicatesIn(step.parts[2], scope)];
  return axis === 'child' && isDoubleSlash(all[index - 1])
    ? descentStep(test, predicates, needed)
    : axisStep(axis, test, predicates, needed);
}

/** Some steps of a path as one. If they begin with `/`, it must be given a single node. */
export function compileSteps(parts: readonly Syntax[], scope: Scope, needed = Infinity): Step {
  if (parts[0]?.kind === 'rootExpr') {
    const rest = compileSteps(parts.slice(1), scope, needed);
    // In `//a[@to = //b/@id]`, the inner path is run once and not for each `a`.
    const known = new Map<Working, Working[]>();
    return ([node]) => {
      const root = documentOf(node);
      if (!known.has(root)) known.set(root, rest([root]));
      return known.get(root) as Working[];
    };
  }
  const steps = parts.flatMap(
    (_, index) => compileStep(parts, index, scope, index === parts.length - 1 ? needed : Infinity) ?? [],
  );
  return (from) => steps.reduce((found, step) => step(found), from);
}

function path(parts: readonly Syntax[], scope: Scope, needed: number): Compiled {
  const steps = compileSteps(parts, scope, needed);
  const compiled = nodes((node) => steps([node]));
  if (parts.length > 1 || axisOf(parts[0]) !== 'attribute' || parts[0].parts.length > 2) return compiled;
  // `@name`, the most common operand, needs no working node.
  const { accepts } = nodeTest('attribute', parts[0].parts[1], scope);
  const operands = ({ record }: Working): Operand[] => {
    const found: Operand[] = [];
    if (record.nodeType !== ELEMENT_NODE) return found;
    const { attributes } = record;
    for (let i = 0; i < attributes.length; i++)
      if (accepts(attributes[i]) && isVisible(attributes[i])) found.push({ record: attributes[i] });
    return found;
  };
  return { ...compiled, operands };
}

const plainName = ({ attributes, text }: Syntax): string =>
  attributes.prefix || attributes.URI !== undefined ? unsupported() : text;

const isAtom = (value: unknown): value is Atom =>
  typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);

const NEEDS_ONE_NODE = new Set(['head', 'exists', 'empty', 'boolean', 'not']);

/** If it gives nodes, only the first `needed` are read, so `(//a)[1]` can end its walk at the first `a`. */
function compile({ kind, parts }: Syntax, scope: Scope, needed = Infinity): Compiled {
  const operands = (): Compiled[] => parts.map((operand) => compile(operand.parts[0], scope));
  switch (kind) {
    case 'pathExpr':
      return path(parts, scope, needed);
    case 'contextItemExpr':
      return CONTEXT;
    case 'sequenceExpr':
      return parts.length === 1 ? compile(parts[0], scope, needed) : unsupported();
    case 'stringConstantExpr':
      return constant(parts[0].text);
    case 'integerConstantExpr':
    case 'decimalConstantExpr':
      return constant(inRange(Number(parts[0].text)));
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
      const args = parts[1].parts.map((argument) =>
        compile(argument, scope, NEEDS_ONE_NODE.has(parts[0].text) ? 1 : Infinity),
      );
      return args.length < least || args.length > most ? unsupported() : call(...args);
    }
    default: {
      const operator = OPERATORS[kind] ?? unsupported();
      const [first, second] = operands();
      return operator(first, second);
    }
  }
}

/** A whole expression. Only this may be a path that ends in a value for each node, as `//a/name()` does. */
function compileWhole(syntax: Syntax, scope: Scope): (context: Working) => (Working | Atom)[] {
  const [last, more] = syntax.kind === 'pathExpr' ? syntax.parts[syntax.parts.length - 1].parts : [];
  const each = last?.kind === 'filterExpr' && !more ? compile(last.parts[0], scope) : undefined;
  if (each && each.type !== 'nodes') {
    const steps = compileSteps(syntax.parts.slice(0, -1), scope);
    return (context) => steps([context]).map((node, index, all) => each.run(node, index + 1, all.length));
  }
  const whole = compile(syntax, scope);
  return (context) => (whole.type === 'nodes' ? whole.run(context, 1, 1) : [whole.run(context, 1, 1)]);
}

/** An expression's result, or `null` if it is left to fontoxpath. */
export function runCompiled(source: string, context: Working, scope: Scope): (Working | Atom)[] | null {
  const syntax = syntaxOf(source);
  return syntax && isOrdinary(context) ? ifSupported(() => compileWhole(syntax, scope)(context)) : null;
}
