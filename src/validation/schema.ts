/** A compiled schema, and validating a tree against it. `check.ts` has the folder's overview. */

import { ASSESS, type Schema, type ValidationError } from '../changes/normalize/schema.js';
import { expectBoolean, expectOptions, wrongType } from '../core/node/arguments.js';
import { DOCUMENT_NODE, ELEMENT_NODE } from '../core/node/constants.js';
import { pinHiddenClasses } from '../core/node/hidden-classes.js';
import { hasOwnChildren } from '../core/node/hierarchy.js';
import { list, makeFragment } from '../core/node/records.js';
import type { List, Path, PathStep, TreeNode } from '../core/node/types.js';
import { type Cursor, indexOfStep, pathTo, toCursor } from '../core/tree/cursor.js';
import { Automaton } from './automaton.js';
import { Check, type Validator } from './check.js';
import type { Grammar } from './grammar.js';
import { IdIndex } from './ids.js';
import { alternativesOf } from './name-class.js';
import { EMPTY, type Pattern, Patterns, TEXT } from './patterns.js';
import { errorsOf, idsOf } from './report.js';
import { type Verdict, VerdictCache } from './verdict.js';

/** Options of `validate` and of the functions that say what is allowed. */
export interface ValidateOptions {
  /**
   * `true` takes the tree for a part of a document: any element of the schema may be its root, and it may refer to
   * IDs outside it. That is the default for an element or a fragment, but not for a document.
   */
  readonly partial?: boolean;
}

interface Compiled extends Validator {
  /** Any element that the schema names. A wildcard would take all, and check nothing. */
  readonly anyElement: Pattern;
}

const compiled = new WeakMap<Schema, Compiled>();

/** Document order: an element, its attributes, and then its content. */
function comparePaths(a: Path, b: Path): number {
  const depth = a.findIndex((step, index) => step !== b[index]);
  if (depth < 0 || depth >= b.length) return a.length - b.length;
  const isAttribute = (step: PathStep): number => Number(typeof step === 'string' && step !== 'content');
  return isAttribute(b[depth]) - isAttribute(a[depth]) || indexOfStep(a[depth]) - indexOfStep(b[depth]);
}

/** A call's arguments, checked. */
export class Validation {
  readonly validator: Compiled;
  readonly place: Cursor;
  readonly isPartial: boolean;

  constructor(root: TreeNode | Cursor, schema: Schema, options?: ValidateOptions) {
    this.place = toCursor(root);
    const { node } = this.place;
    if (!hasOwnChildren(node)) wrongType('the root', 'a document, an element or a fragment', node);
    this.validator =
      compiled.get(schema) ?? wrongType('the schema', 'one from compileRelaxNg or compileDtd', schema);
    this.isPartial = expectBoolean(
      expectOptions(options).partial ?? node.nodeType !== DOCUMENT_NODE,
      'partial',
    );
    this.validator.automaton.derivatives.restart();
  }

  /** The check of the topmost parent. An element gets a fragment for that. */
  begin(node = this.place.node): Check {
    const { validator, place, isPartial } = this;
    const { patterns, start } = validator.automaton.grammar;
    const parent = node.nodeType === ELEMENT_NODE ? makeFragment([node]) : node;
    const isList = node === parent && node.nodeType !== DOCUMENT_NODE;
    const part = isList
      ? patterns.zeroOrMore(patterns.choice([validator.anyElement, TEXT]))
      : validator.anyElement;
    return new Check(validator, parent, place, null, isPartial ? part : start);
  }

  /** A path from the root of the tree, for one from the node that `begin` checks. */
  private wholePath(steps: readonly PathStep[]): Path {
    const { place } = this;
    return list([...pathTo(place), ...steps.slice(place.node.nodeType === ELEMENT_NODE ? 1 : 0)]);
  }

  assess(): { errors: List<ValidationError>; verdict: Verdict | null } {
    const { place, isPartial } = this;
    const { findings = [], isFatal } = this.validator.automaton.grammar.checkRoot?.(place.node) ?? {};
    const errors = findings.map(({ path, message }) => ({
      path: list([...pathTo(place), ...path]),
      message,
    }));
    const verdict = isFatal ? null : this.begin().run();
    for (const { path, message } of verdict ? errorsOf(verdict, { isPartial }) : []) {
      errors.push({ path: this.wholePath(path), message });
    }
    errors.sort((a, b) => comparePaths(a.path, b.path));
    return { errors: list(errors.map((error) => Object.freeze(error))), verdict };
  }

  idPaths(verdict: Verdict): Path[] {
    return idsOf(verdict).map(({ path }) => this.wholePath(path));
  }
}

export function createSchema(grammar: Grammar): Schema {
  const { patterns } = grammar;
  const named = patterns.elements.filter(({ names }) =>
    alternativesOf(names).every(({ type }) => type === 'name'),
  );
  const anyElement = patterns.choice([...named, grammar.start]);
  const schema: Schema = Object.freeze({
    [ASSESS](root: TreeNode) {
      const validation = new Validation(root, schema);
      const { errors, verdict } = validation.assess();
      return { errors, ids: verdict && validation.idPaths(verdict), attributeTypes: grammar.attributeTypes };
    },
  });
  compiled.set(schema, { automaton: new Automaton(grammar), verdicts: new VerdictCache(), anyElement });
  return schema;
}

/**
 * A tree's errors under a schema, in document order. The list is empty if the tree is valid. What an earlier call has
 * seen is not checked again, so a call after an edit costs only that edit's way to the root.
 *
 * A cursor is checked with the namespaces around it, and its paths are from the root of its tree.
 *
 * @example
 * for (const { path, message } of validate(doc, schema)) console.log(locate(doc, path).start.line, message);
 */
export function validate(
  root: TreeNode | Cursor,
  schema: Schema,
  options?: ValidateOptions,
): List<ValidationError> {
  return new Validation(root, schema, options).assess().errors;
}

const sample = new Validation(
  makeFragment([]),
  createSchema({ patterns: new Patterns(), start: EMPTY, ignoresNamespaces: false }),
);
pinHiddenClasses(sample.begin(), new IdIndex());
