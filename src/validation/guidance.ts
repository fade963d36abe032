/**
 * What a schema allows at a place. An addition is allowed if the tree has no more errors with it than without, not
 * counting those inside it. So in a valid tree it keeps all else valid, and an invalid one still gets advice.
 *
 * A new element must also push no sibling out of its place. The count alone would allow a second `age` before
 * `<age>old</age>`: the error about the value would only give way to one about the place.
 */

import type { Schema } from '../changes/normalize/schema.js';
import type { Point } from '../changes/operations/points.js';
import { expectCount, expectObject, expectString } from '../core/node/arguments.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../core/node/constants.js';
import { describeNode, describePath, fail } from '../core/node/errors.js';
import { isElement } from '../core/node/guards.js';
import { hasOwnChildren } from '../core/node/hierarchy.js';
import { expandedName, joinName, nameOf, prefixOf } from '../core/node/names.js';
import { own } from '../core/node/own.js';
import {
  changed,
  childrenOf,
  list,
  makeAttribute,
  makeFragment,
  withAttributes,
  withChildren,
} from '../core/node/records.js';
import { UNKNOWN } from '../core/node/seal.js';
import { checkOffset, isTextual, splitData } from '../core/node/text.js';
import type { ContentNode, ElementNode, List, Name, PathStep, TreeNode } from '../core/node/types.js';
import { type Cursor, cursorAt } from '../core/tree/cursor.js';
import { declaredNamespace, locatePrefix } from '../core/tree/namespaces.js';
import { getOrCreate } from '../core/util/sequences.js';
import { ancestry } from '../core/util/walk.js';
import type { Automaton, State } from './automaton.js';
import { Check } from './check.js';
import { contentOf } from './content.js';
import { alternativesOf, contains } from './name-class.js';
import {
  ATTRIBUTE_BIT,
  type AttributePattern,
  type ElementPattern,
  type Leaf,
  NOT_ALLOWED,
} from './patterns.js';
import { idsOf } from './report.js';
import { type ValidateOptions, Validation } from './schema.js';
import { idTypeOf } from './values.js';

/** An attribute that an element may get. */
export interface AllowedAttribute extends Name {
  /** Whether the element is invalid without it. */
  readonly required: boolean;
}

/** What an attribute, or an element's text, may be set to. */
export interface AllowedValues {
  /** The values that the schema lists. For a reference to an ID, the IDs of the tree. */
  readonly values: List<string>;
  /** Whether there are others too, as of a number or of any text. */
  readonly others: boolean;
}

/** One way to read a node: by one of its definitions. */
interface Reading {
  /** Begins a check of the node, or of a variant of it. */
  readonly begin: (node: TreeNode) => Check;
  /** How many errors the tree around the node has if it is read so. Only differences count. */
  readonly errorsAround: number;
}

/** The index among a parent's content of the child at an index. */
const contentIndex = (children: readonly TreeNode[], index: number): number =>
  contentOf(makeFragment([...children].slice(0, index) as ContentNode[])).nodes.length;

/** The definitions that a child may have under some readings of its parent. */
function readingsOfChild(
  validation: Validation,
  readings: readonly Reading[],
  parent: TreeNode,
  child: Cursor,
): Reading[] {
  const { validator } = validation;
  const { automaton } = validator;
  const element = child.node as ElementNode;
  const index = child.parent ? contentIndex(childrenOf(child.parent.node), child.index) : 0;
  const found = new Map<ElementPattern | null, Reading>();
  for (const { begin, errorsAround } of readings) {
    const check = begin(parent);
    check.runUntil(index);
    check.endText();
    const steps = check.state && automaton.elementSteps(check.state, element);
    const fits = steps !== null && steps.leaves.length > 0;
    const definitions = fits ? steps.leaves : check.definitionsByName(element);
    definitions.forEach((definition, i) => {
      const isOnly = readings.length === 1 && definitions.length === 1;
      const next = fits ? automaton.target(steps, i) : check.state;
      const errors = isOnly ? 0 : errorsAround + Number(!fits) + check.fork(next, index + 1).run().errors;
      if (errors >= (found.get(definition)?.errorsAround ?? Infinity)) return;
      found.set(definition, {
        begin: (node) => new Check(validator, node, check, definition),
        errorsAround: errors,
      });
    });
  }
  return [...found.values()];
}

/** The readings of an element, a document or a fragment. There are none for what is inside an entity. */
function readingsAt(validation: Validation, place: Cursor): Reading[] {
  let readings: Reading[] = [{ begin: (node) => validation.begin(node), errorsAround: 0 }];
  let parent = validation.place.node;
  for (const cursor of ancestry(place)) {
    if (!hasOwnChildren(cursor.node)) return [];
    if (!isElement(cursor.node)) continue;
    readings = readingsOfChild(validation, readings, parent, cursor);
    parent = cursor.node;
  }
  return readings;
}

/** The name of an element or an attribute as it would be written at a place. A wildcard has the local name `*`. */
function namesOf(automaton: Automaton, leaf: ElementPattern | AttributePattern, place: Cursor): Name[] {
  return alternativesOf(leaf.names).map((one): Name => {
    const localName = one.type === 'name' ? one.localName : '*';
    if (one.type === 'anyName') return joinName('*', null, localName);
    if (automaton.grammar.ignoresNamespaces) {
      return leaf.type === 'element'
        ? elementName(automaton, localName, leaf, place)
        : attributeName(automaton, localName, place);
    }
    const namespace = one.namespace || null;
    const needsPrefix =
      namespace !== null && (leaf.type === 'attribute' || declaredNamespace(place, null) !== namespace);
    const bound =
      namespace === XML_NAMESPACE
        ? 'xml'
        : needsPrefix
          ? locatePrefix(place, namespace, { skipsHiddenPrefixes: true })
          : null;
    return joinName(namespace, bound, localName);
  });
}

/** The namespace to which a DTD fixes a prefix on an element, as in `xmlns:xlink CDATA #FIXED "..."`. */
function fixedNamespace(
  automaton: Automaton,
  definition: ElementPattern | undefined,
  prefix: string | null,
): string | null {
  if (!definition || !automaton.grammar.ignoresNamespaces) return null;
  const name = prefix === null ? 'xmlns' : `xmlns:${prefix}`;
  const leaves = automaton.derivatives.allLeaves(definition.content, ATTRIBUTE_BIT) as AttributePattern[];
  const value = leaves.find(({ names }) => contains(names, '', name))?.value;
  return value?.type === 'value' ? value.text || null : null;
}

const withNamespace = (nodeName: string, prefix: string | null, namespace: string | null): Name =>
  joinName(namespace, prefix, nodeName.slice(prefix === null ? 0 : prefix.length + 1));

/** A DTD's name for a new element at a place. The element's own declaration hides those around it. */
function elementName(automaton: Automaton, nodeName: string, leaf: ElementPattern, place: Cursor): Name {
  const prefix = prefixOf(nodeName);
  const namespace = fixedNamespace(automaton, leaf, prefix) ?? declaredNamespace(place, prefix);
  return withNamespace(nodeName, prefix, namespace);
}

/** The name that an attribute has if it is written so on the element at a place. */
function attributeName(automaton: Automaton, nodeName: string, place: Cursor): Name {
  const prefix = prefixOf(nodeName);
  if ((prefix ?? nodeName) === 'xmlns') return withNamespace(nodeName, prefix, XMLNS_NAMESPACE);
  if (prefix === null) return withNamespace(nodeName, null, null);
  if (prefix === 'xml') return withNamespace(nodeName, prefix, XML_NAMESPACE);
  const [definition] = automaton.definitionsOf(place.node as ElementNode);
  const namespace = declaredNamespace(place, prefix) ?? fixedNamespace(automaton, definition, prefix);
  // With a prefix that nothing declares it is another name than that without, as for `setAttribute`.
  return namespace === null ? joinName(null, null, nodeName) : withNamespace(nodeName, prefix, namespace);
}

function sortedOnce<N extends Name>(names: readonly N[]): List<N> {
  const once = new Map(names.map((name) => [`${name.nodeName} ${name.namespaceURI}`, Object.freeze(name)]));
  return list([...once.keys()].sort().map((key) => once.get(key) as N));
}

/** The parent that a point is in, with its children as they are once a text at the point is split, and the point's index among those. */
function gapAt(root: TreeNode, point: Point): { parent: Cursor; children: TreeNode[]; index: number } {
  expectObject(point, 'the point');
  const place = cursorAt(root, point.path);
  const offset = expectCount(point.offset, 'the offset');
  const { node, parent } = place;
  if (isTextual(node) && parent) {
    checkOffset(node, offset);
    const children = childrenOf(parent.node).toSpliced(place.index, 1, ...splitData(node, offset));
    return { parent, children, index: place.index + 1 };
  }
  const children = [...childrenOf(node)];
  if (offset <= children.length || !hasOwnChildren(node)) return { parent: place, children, index: offset };
  return fail(
    'IndexSizeError',
    `Offset ${offset} is outside ${describeNode(node)} at ${describePath(point.path)}`,
  );
}

/**
 * The elements that may be inserted at a point, so that what follows stays valid. Each name comes once, and has the
 * prefix that its namespace has there. A wildcard has the local name `*`.
 *
 * @example allowedElements(doc, { path: [0], offset: 2 }, schema).map(({ nodeName }) => nodeName);
 */
export function allowedElements(
  root: TreeNode,
  point: Point,
  schema: Schema,
  options?: ValidateOptions,
): List<Name> {
  const validation = new Validation(own(root, 'the root'), schema, options);
  const { automaton } = validation.validator;
  const { parent, children, index } = gapAt(validation.place.node, point);
  const readings = readingsAt(validation, parent);
  if (readings.length === 0) return list([]);
  // A template's content is checked as the template's children.
  const owner = parent.index < 0 && parent.parent ? parent.parent : parent;
  const node = withChildren(changed(owner.node as ElementNode, { content: undefined }), children, UNKNOWN);
  const unchanged = readings.map(({ begin, errorsAround }) => {
    const check = begin(node);
    return { errors: errorsAround + check.run().errors, misplaced: check.misplaced };
  });
  const most = Math.min(...unchanged.map(({ errors }) => errors));
  const at = contentIndex(children, index);
  const leaves = readings.flatMap(({ begin, errorsAround }, i) => {
    const check = begin(node);
    check.runUntil(at);
    check.endText();
    const { state } = check;
    if (!state) return [];
    const addsNoError = (next: State): boolean => {
      const rest = check.fork(next, at);
      return errorsAround + rest.run().errors <= most && rest.misplaced <= unchanged[i].misplaced;
    };
    // Most leaves lead to one of a few states.
    const answers = new Map<State, boolean>();
    return automaton.derivatives.firstLeaves(state.pattern).filter((leaf): leaf is ElementPattern => {
      if (leaf.type !== 'element' || leaf.content === NOT_ALLOWED) return false;
      const next = automaton.after(state, [leaf]);
      return getOrCreate(answers, next, () => addsNoError(next));
    });
  });
  return sortedOnce(leaves.flatMap((leaf) => namesOf(automaton, leaf, owner)));
}

function elementAt(validation: Validation, path: readonly PathStep[]): Cursor<ElementNode> {
  const place = cursorAt(validation.place.node, path);
  if (isElement(place.node)) return place as Cursor<ElementNode>;
  throw new TypeError(`Expected an element at ${describePath(path)}, but got ${describeNode(place.node)}`);
}

/** The leaves for attributes that `element` may get at a place, and those that it must. */
function attributesFor(
  validation: Validation,
  place: Cursor,
  element: ElementNode,
): { allowed: AttributePattern[]; required: AttributePattern[][] } {
  const { automaton } = validation.validator;
  const checks = readingsAt(validation, place).flatMap(({ begin, errorsAround }) => {
    const check = begin(element);
    if (!check.startTag) return [];
    // Missing attributes don't count: they may be added one by one.
    const { opened, lacksSome } = check.startTag;
    const errorsFrom = new Map<State, number>();
    const errorsAfter = (state: State): number => {
      const closed = automaton.closeAnyway(state);
      const run = (): number => check.fork(closed, 0, { isAfterElement: false }).run().errors;
      return errorsAround - Number(lacksSome) + getOrCreate(errorsFrom, closed, run);
    };
    return { opened, errorsAfter, errors: errorsAfter(opened) };
  });
  const most = Math.min(...checks.map(({ errors }) => errors));
  const allowed = checks.flatMap(({ opened, errorsAfter }) =>
    (automaton.derivatives.allLeaves(opened.pattern, ATTRIBUTE_BIT) as AttributePattern[]).filter(
      (leaf) => errorsAfter(automaton.after(opened, [leaf])) <= most,
    ),
  );
  const best = checks.filter(({ errors }) => errors === most);
  return { allowed, required: best.map(({ opened }) => automaton.requiredAttributes(opened)) };
}

/** The attributes that the element at a path doesn't have, and may get. One that only its DTD supplied counts as absent. */
export function allowedAttributes(
  root: TreeNode,
  path: readonly PathStep[],
  schema: Schema,
  options?: ValidateOptions,
): List<AllowedAttribute> {
  const validation = new Validation(own(root, 'the root'), schema, options);
  const place = elementAt(validation, path);
  const present = place.node.attributes.filter(({ specified }) => specified !== false);
  const { allowed, required } = attributesFor(validation, place, withAttributes(place.node, present));
  const namesIn = (leaves: readonly AttributePattern[]): Name[] =>
    leaves.flatMap((leaf) => namesOf(validation.validator.automaton, leaf, place));
  const taken = new Set(present.map(expandedName));
  // One of several names, as in `attribute a|b`, is not required.
  const needed = required.map(
    (leaves) => new Set(namesIn(leaves.filter(({ names }) => names.type === 'name')).map(expandedName)),
  );
  return sortedOnce(
    namesIn(allowed)
      .filter((name) => !taken.has(expandedName(name)))
      .map((name) => ({ ...name, required: needed.every((names) => names.has(expandedName(name))) })),
  );
}

/** What the text of an attribute or of an element may match. */
interface TextChoices {
  readonly texts: readonly Leaf[];
  readonly mayBeEmpty: boolean;
  readonly isReference: boolean;
}

function attributeChoices(
  validation: Validation,
  place: Cursor<ElementNode>,
  attribute: string | Name,
): TextChoices {
  const { automaton } = validation.validator;
  const name =
    typeof attribute === 'object'
      ? nameOf(attribute)
      : attributeName(automaton, expectString(attribute, 'the attribute'), place);
  const others = place.node.attributes.filter((other) => expandedName(other) !== expandedName(name));
  const { allowed } = attributesFor(validation, place, withAttributes(place.node, others));
  const leaves = allowed.filter((leaf) => automaton.matchesName(leaf, makeAttribute(name, '')));
  return {
    texts: leaves.flatMap(({ value }) => automaton.derivatives.allLeaves(value)),
    mayBeEmpty: leaves.some(({ value }) => value.isNullable),
    isReference: leaves.some((leaf) => leaf.value.type === 'data' && idTypeOf(leaf)?.startsWith('IDREF')),
  };
}

/** The choices for a text that is all of an element's content. */
function contentChoices(validation: Validation, place: Cursor<ElementNode>): TextChoices {
  const { automaton } = validation.validator;
  const readings = readingsAt(validation, place);
  const emptied = withChildren(changed(place.node, { content: undefined }), [], UNKNOWN);
  // A `leaf` of `null` stands for no text.
  const choices = readings.flatMap(({ begin, errorsAround }) => {
    const check = begin(emptied);
    const { state } = check;
    if (!state) return [];
    return [null, ...automaton.textSteps(state).leaves].flatMap((leaf) => {
      const next = leaf ? automaton.after(state, [leaf]) : state;
      return next.pattern.isNullable ? { leaf, errors: errorsAround + check.fork(next, 0).run().errors } : [];
    });
  });
  const present = readings.map(({ begin, errorsAround }) => errorsAround + begin(place.node).run().errors);
  const most = choices.reduce((least, { errors }) => Math.min(least, errors), Math.min(...present));
  const best = choices.filter(({ errors }) => errors === most);
  const texts = best.flatMap(({ leaf }) => leaf ?? []);
  return { texts, mayBeEmpty: texts.length > 0 && texts.length < best.length, isReference: false };
}

/**
 * The values that an attribute of the element at a path may be given, whether or not the element has it. With `null`
 * for the attribute, the texts that may be the element's whole content.
 *
 * @example allowedValues(doc, [0], 'state', schema); // { values: ['new', 'used'], others: false }
 */
export function allowedValues(
  root: TreeNode,
  path: readonly PathStep[],
  attribute: string | Name | null,
  schema: Schema,
  options?: ValidateOptions,
): AllowedValues {
  const validation = new Validation(own(root, 'the root'), schema, options);
  const { automaton } = validation.validator;
  const place = elementAt(validation, path);
  const { texts, mayBeEmpty, isReference } =
    attribute === null ? contentChoices(validation, place) : attributeChoices(validation, place, attribute);
  const words = texts.flatMap((leaf) =>
    leaf.type === 'list' ? automaton.derivatives.allLeaves(leaf.items) : leaf,
  );
  const isListed = ({ type }: Leaf): boolean => type === 'value';
  const values = words.flatMap((leaf) => (leaf.type === 'value' ? leaf.text : []));
  if (mayBeEmpty && texts.every(isListed)) values.push('');
  const ids = isReference ? idsOf(validation.begin().run()).map(({ id }) => id) : [];
  return Object.freeze({
    values: list([...new Set([...values, ...ids])]),
    others: !texts.every(isListed),
  });
}
