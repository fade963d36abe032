/**
 * Compiled steps inside an expression that fontoxpath runs, since it is slowest at `//`.
 *
 * In the expression's tree, each path with `//` becomes calls of a custom function, here `steps`. It takes nodes, puts
 * them in document order, and runs some compiled steps from them. What can't be compiled stays between the calls:
 *
 *     //a[matches(@k, "x")]/b    steps(b, steps(//a, .)[matches(@k, "x")])
 *     //a/upper-case(@k)         steps(//a, .) ! upper-case(@k)
 *
 * Such a path runs every predicate on every node that it reaches, so it meets every error that fontoxpath alone could
 * meet. After any error there is no result, and fontoxpath alone decides whether it is one.
 */

import fontoxpath, { type EvaluableExpression } from 'fontoxpath';
import { LimitError } from '../core/node/errors.js';
import type { Working } from '../core/working/working.js';
import { inDocumentOrder, isOrdinary, rootIn } from './xpath-axes.js';
import { compileSteps, type Scope } from './xpath-compiler.js';
import { runFontoxpath, XPathNode, xpathNodeOf } from './xpath-facade.js';
import {
  axisOf,
  ifSupported,
  isDoubleSlash,
  makeSyntax,
  readsPosition,
  type Syntax,
  syntaxOf,
  toXQueryX,
  unsupported,
} from './xpath-syntax.js';

/** The lists of steps that are taken out of an expression. A call of `steps` names one by its index. */
type StepLists = Syntax[][];
type RunSteps = (index: number, from: unknown[]) => XPathNode[];

const NAMESPACE = 'urn:persistent-dom:xpath';

// The nodes come in an array, because fontoxpath passes no attribute in a sequence.
fontoxpath.registerCustomXPathFunction(
  { namespaceURI: NAMESPACE, localName: 'steps' },
  ['xs:integer', 'array(*)'],
  'node()*',
  ({ currentContext }, index, from) => (currentContext as RunSteps)(index, from),
);

/** The tree of a template, with other trees in place of some of its variables. */
function fill(template: string, values: Record<string, Syntax>): Syntax {
  const replace = (syntax: Syntax): Syntax =>
    (syntax.kind === 'varRef' && values[syntax.parts[0].text]) || {
      ...syntax,
      parts: syntax.parts.map(replace),
    };
  return replace(syntaxOf(template) as Syntax);
}

function callOf(steps: Syntax[], from: Syntax, lists: StepLists): Syntax {
  return fill(`Q{${NAMESPACE}}steps(${lists.push(steps) - 1}, array { $from })`, { from });
}

/** It has no variables, since the expression may bind any of them anew. */
const ANY_SCOPE: Scope = { variables: {}, namespaceResolver: () => NAMESPACE };
const canCompile = (step: Syntax): boolean => ifSupported(() => compileSteps([step], ANY_SCOPE)) !== null;

const ARITHMETIC_KIND = /^(?:add|subtract|multiply|div|idiv|mod)Op$/;
const BOOLEAN_KIND =
  /^(?:(?:and|or|equal|notEqual|(?:less|greater)Than(?:OrEqual)?|eq|ne|lt|le|gt|ge|is)Op|(?:quantified|castable|instanceOf)Expr)$/;
const BOOLEAN_FUNCTION = /^(?:not|boolean|exists|empty|contains|starts-with|ends-with|matches|lang)$/;

/** Whether a predicate is known to depend on no position, so that it can be applied after its step. */
function isCondition(predicate: Syntax): boolean {
  const { kind, parts } = predicate;
  const isNoNumber =
    BOOLEAN_KIND.test(kind) ||
    (kind === 'functionCallExpr' && BOOLEAN_FUNCTION.test(parts[0].text)) ||
    (kind === 'pathExpr' && axisOf(parts.at(-1)) !== undefined);
  return isNoNumber && !readsPosition(predicate);
}

/** A step as one that can be compiled and the conditions that are left, or `null` if there is no such split. */
function splitStep(step: Syntax): { compiled: Syntax; conditions: Syntax[] } | null {
  if (canCompile(step)) return { compiled: step, conditions: [] };
  if (!axisOf(step) || step.parts.length !== 3) return null;
  const [axis, test, { parts: predicates }] = step.parts;
  for (let count = predicates.length - 1; count >= 0 && isCondition(predicates[count]); count--) {
    const compiled = makeSyntax(
      'stepExpr',
      axis,
      test,
      makeSyntax('predicates', ...predicates.slice(0, count)),
    );
    if (canCompile(compiled)) return { compiled, conditions: predicates.slice(count) };
  }
  return null;
}

function mixPath(steps: readonly Syntax[], lists: StepLists): Syntax {
  // The path so far is `pending`, run from `from`.
  let from = makeSyntax('contextItemExpr');
  let pending: Syntax[] = [];
  for (const step of steps) {
    const split = splitStep(step);
    if (split) pending.push(split.compiled);
    if (split?.conditions.length === 0) continue;
    if (split) {
      from = split.conditions.reduce(
        (nodes, condition) => fill('$nodes[$condition]', { nodes, condition: mix(condition, lists) }),
        callOf(pending, from, lists),
      );
    } else {
      const alone = makeSyntax('pathExpr', mix(step, lists));
      from =
        step === steps[0] ? alone : fill('$nodes ! $alone', { nodes: callOf(pending, from, lists), alone });
    }
    pending = [];
  }
  if (pending.length > 0 || axisOf(steps.at(-1))) return callOf(pending, from, lists);
  // A last step that is an expression may give values instead of nodes, and they stay as they come.
  // The variables are numbered, since fontoxpath refuses to bind a name twice in one scope.
  const [items, item] = [`$items${lists.length}`, `$item${lists.length}`];
  const result = fill(
    `let ${items} := $from return if (some ${item} in ${items} satisfies ${item} instance of node()) then $sorted else ${items}`,
    { from, sorted: callOf([], fill(items, {}), lists) },
  );
  // `let` runs only when its result is read. A path runs at once, with its errors, and so does `reverse`.
  return fill('reverse(reverse($result))', { result });
}

const holds = (syntax: Syntax, test: (part: Syntax) => boolean): boolean =>
  test(syntax) || syntax.parts.some((part) => holds(part, test));
/** Whether a step is `//`, or one like `(//a)[1]`. */
const gainsByCompiling = (step: Syntax): boolean =>
  isDoubleSlash(step) || (!axisOf(step) && holds(step, isDoubleSlash) && canCompile(step));

/** Whether it is a path whose last step is an expression, perhaps in parentheses. */
const endsInExpression = ({ kind, parts }: Syntax): boolean =>
  kind === 'pathExpr' ? !axisOf(parts.at(-1)) : kind === 'sequenceExpr' && parts.some(endsInExpression);

/**
 * Whether the type of a path may reach an operator of arithmetic, at once or through `let`. fontoxpath infers that
 * `//a/name() + 1` is wrong even if there is no `a`, and could not once the path is replaced.
 */
function isTypeChecked(syntax: Syntax): boolean {
  const isArithmetic = ({ kind }: Syntax): boolean => ARITHMETIC_KIND.test(kind);
  const isTypedValue = ({ parts }: Syntax): boolean => endsInExpression(parts[0]);
  if (isArithmetic(syntax)) return syntax.parts.some(isTypedValue);
  const bindsTypedValue = (part: Syntax): boolean => part.kind === 'letExpr' && isTypedValue(part);
  return syntax.kind === 'flworExpr' && holds(syntax, isArithmetic) && holds(syntax, bindsTypedValue);
}

function mix(syntax: Syntax, lists: StepLists): Syntax {
  const { kind, parts } = syntax;
  if (kind === 'pathExpr' && parts.some(gainsByCompiling)) return mixPath(parts, lists);
  if (isTypeChecked(syntax)) return syntax;
  return { ...syntax, parts: parts.map((part) => mix(part, lists)) };
}

interface Plan {
  readonly expression: EvaluableExpression;
  readonly lists: StepLists;
}

/** fontoxpath keeps all that it has compiled, by identity. To drop a plan and make it again would only add to that. */
const plans = new Map<string, Plan>();

function planOf(source: string): Plan | undefined {
  const syntax = !plans.has(source) && source.includes('//') && syntaxOf(source);
  if (syntax) {
    const lists: StepLists = [];
    plans.set(source, { expression: toXQueryX(mix(syntax, lists)), lists });
  }
  return plans.get(source);
}

/** What a step may start from: ordinary nodes of one tree. */
function startsOf(items: unknown[]): Working[] {
  const nodes = items.map((item) => (item instanceof XPathNode ? item.working : unsupported()));
  const root = nodes.length > 0 && rootIn(nodes[0]);
  return nodes.every((node) => isOrdinary(node) && rootIn(node) === root)
    ? inDocumentOrder(nodes)
    : unsupported();
}

/** An expression's result, or `null` if it is left to fontoxpath alone. */
export function runMixed(source: string, context: Working, scope: Scope): unknown[] | null {
  const plan = planOf(source);
  const steps = ifSupported(() => plan?.lists.map((list) => compileSteps(list, scope)));
  if (!plan || !steps?.length) return null;
  // fontoxpath wraps what a custom function throws.
  let cause: unknown;
  const runSteps: RunSteps = (index, from) => {
    try {
      return steps[index](startsOf(from)).map((node) => xpathNodeOf(node));
    } catch (error) {
      cause = error;
      throw new Error('The steps failed');
    }
  };
  try {
    return runFontoxpath(plan.expression, context, scope, runSteps);
  } catch (error) {
    cause ??= error;
    if (cause instanceof LimitError) throw cause;
    return null;
  }
}
