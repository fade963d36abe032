/**
 * Validation by a tree automaton whose results are kept with the records. An element is checked against one of its
 * definitions by running that one's content pattern over its attributes and children (`derivatives.ts`). A child
 * matches a leaf if it is valid under that leaf's definition, which is the same question one level down.
 *
 * Invariants:
 * - A `Verdict` depends on the record, the definition and its `lookups`, and on nothing else. So it is worked out
 *   once, and after an edit only the new records, which are those on the way to the root, are checked.
 * - A child with errors inside still takes its place, and after one that has no place the check goes on
 *   (`recovery.ts`). So one mistake gives one error.
 * - IDs are only collected here. Whether they are unique is a question about the whole (`ids.ts`).
 *
 * For example, a letter is typed into the second `p` of `<div><p/><p/></div>`. The `div` is a new record, so its
 * pattern is run again. The first `p` is found in the cache, and only the second is entered.
 *
 *   schema.ts, guidance.ts                 The public functions
 *   this file, start-tag.ts, values.ts     Children; attributes; texts
 *   automaton.ts, derivatives.ts           The steps between patterns
 *   grammar.ts, patterns.ts, datatype.ts   What a schema language has to give
 *   dtd/, relaxng/, datatypes/             The languages
 */

import {
  CDATA_SECTION_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  TEXT_NODE,
} from '../core/node/constants.js';
import { makeText } from '../core/node/records.js';
import { isSpace } from '../core/node/text.js';
import type { ElementNode, PathStep, TreeNode } from '../core/node/types.js';
import type { Cursor } from '../core/tree/cursor.js';
import type { Automaton, State } from './automaton.js';
import { type Content, contentOf } from './content.js';
import { findingAt, type Messages } from './messages.js';
import { type ElementPattern, NOT_ALLOWED, type Pattern, TEXT } from './patterns.js';
import { recover } from './recovery.js';
import { Scope } from './scope.js';
import { addLikelyIds, checkAttributes, type StartTag } from './start-tag.js';
import { afterText } from './values.js';
import { errorsIn, type Item, MAX_ERRORS, type Verdict, type VerdictCache, verdictOf } from './verdict.js';

/** A compiled schema, with all that it has learned. */
export interface Validator {
  readonly automaton: Automaton;
  readonly verdicts: VerdictCache;
}

const UNKNOWN = [null];

/** Trying more definitions than this for one element counts as ambiguity, with so much work for each. */
const [MANY_DEFINITIONS, WORK_PER_DEFINITION] = [64, 2000];

type Wording = (messages: Messages) => string;

/** The check of one node's attributes and children, which pauses when it needs a child's verdict. */
export class Check extends Scope {
  readonly content: Content;
  /** `null` unless it is an element with a definition. */
  readonly startTag: StartTag | null = null;
  /** What may still come. `null` if that is unknown, and each child is checked by its name alone. */
  state: State | null = null;
  /** How many children so far have no place. One before which something is missing has a place. */
  misplaced = 0;
  /** The next of the content's nodes. */
  private index = 0;
  private items: Item[] = [];
  private errors = 0;
  /** How many definitions of the current child have their verdicts. */
  private tried = 0;
  /** The text since the last element, and the index of its first node that is not blank. */
  private text = '';
  private textIndex = -1;
  /** The index of the last element, and the state before it if it fitted and nothing has come since. */
  private lastElement = -1;
  private before: State | null = null;

  constructor(
    private readonly validator: Validator,
    node: TreeNode,
    outer: Scope | Cursor,
    readonly definition: ElementPattern | null,
    pattern: Pattern | null = definition?.content ?? null,
  ) {
    super(node, outer);
    const { automaton } = validator;
    this.content = contentOf(node);
    this.state = pattern && automaton.stateOf(pattern);
    if (node.nodeType !== ELEMENT_NODE) return;
    if (!this.state) {
      addLikelyIds(automaton, node, this.items);
      return;
    }
    this.startTag = checkAttributes(automaton, node, this.state, this, this.items);
    this.state = automaton.closeAnyway(this.startTag.opened);
    if (this.state.pattern === NOT_ALLOWED) this.state = null;
  }

  private pathOf(index: number): readonly PathStep[] {
    return this.content.paths?.[index] ?? [index];
  }

  /** Reports an error at a child, or with `null` at the node itself. */
  private report(index: number | null, word: Wording): void {
    this.errors++;
    this.items.push(
      findingAt(index === null ? [] : this.pathOf(index), this.validator.automaton, this.node, word),
    );
  }

  /** Checks the content up to an index, with all below it. It keeps its own stack, since a tree may be very deep. */
  runUntil(end: number): void {
    const open: Check[] = [];
    for (let check: Check = this; ; ) {
      const inner = check.advance(check === this ? end : check.content.nodes.length);
      if (inner) {
        open.push(check);
        check = inner;
      } else if (check === this) {
        return;
      } else {
        this.validator.verdicts.add(check.node, check.finish());
        check = open.pop() as Check;
      }
    }
  }

  run(): Verdict {
    this.runUntil(this.content.nodes.length);
    return this.finish();
  }

  /** A copy that goes on from another state at an index, as if an element had led there. */
  fork(state: State | null, index: number, { isAfterElement = true } = {}): Check {
    const lastElement = isAfterElement ? Math.max(0, index - 1) : -1;
    const fields = { state, index, items: [...this.items], lastElement, before: null };
    return Object.assign(Object.create(Check.prototype), this, fields);
  }

  /** Goes on up to an index. If it needs a verdict that is not known, it stops and gives the check for that. */
  private advance(end: number): Check | null {
    const { nodes } = this.content;
    for (; this.index < end && this.errors <= MAX_ERRORS; this.index++) {
      const node = nodes[this.index];
      const { nodeType } = node;
      if (nodeType === TEXT_NODE || nodeType === CDATA_SECTION_NODE) {
        if (this.textIndex < 0 && (node.data.charCodeAt(0) > 0x20 || !isSpace(node.data)))
          this.textIndex = this.index;
        this.text += node.data;
      } else if (nodeType === ELEMENT_NODE) {
        this.endText();
        const needed = this.takeElement(node);
        if (needed) return needed;
      } else if (nodeType === ENTITY_REFERENCE_NODE) {
        this.report(this.index, (messages) => messages.unread(node));
        this.state = null;
      }
    }
    return null;
  }

  private knownVerdict(element: ElementNode, definition: ElementPattern | null): Verdict | null {
    for (const verdict of this.validator.verdicts.get(element) ?? []) {
      if (verdict.definition !== definition) continue;
      const { lookups } = verdict;
      if (!lookups || [...lookups].every(([question, answer]) => this.ask(question) === answer))
        return verdict;
    }
    return null;
  }

  /** The definitions for a child that has no place in the content. */
  definitionsByName(element: ElementNode): readonly (ElementPattern | null)[] {
    const definitions = this.validator.automaton.definitionsOf(element);
    return definitions.length > 0 ? definitions.slice(0, MANY_DEFINITIONS) : UNKNOWN;
  }

  private takeElement(element: ElementNode): Check | null {
    const { validator, state, index } = this;
    const { automaton } = validator;
    const steps = state && automaton.elementSteps(state, element);
    const fits = steps !== null && steps.leaves.length > 0;
    const definitions = fits ? steps.leaves : this.definitionsByName(element);
    for (; this.tried < definitions.length - 1; this.tried++) {
      if (this.knownVerdict(element, definitions[this.tried])) continue;
      if (this.tried > MANY_DEFINITIONS) automaton.derivatives.spend(WORK_PER_DEFINITION);
      return new Check(validator, element, this, definitions[this.tried]);
    }
    let verdict = this.knownVerdict(element, definitions[this.tried]);
    if (!verdict) return new Check(validator, element, this, definitions[this.tried]);
    while (this.tried > 0) {
      const other = this.knownVerdict(element, definitions[--this.tried]) as Verdict;
      if (!isBetter(verdict, other)) verdict = other;
    }
    let isMisplaced = false;
    if (fits) {
      // An invalid element may have been meant as any of its definitions.
      this.state =
        definitions.length === 1 || verdict.errors > 0
          ? automaton.anyTarget(steps)
          : automaton.targetWhere(steps, (leaf) => this.knownVerdict(element, leaf)?.errors === 0);
    } else if (state) {
      isMisplaced = this.recoverFrom(element, index, index + 1);
    }
    this.before = fits ? state : null;
    this.lastElement = index;
    if (verdict.items.length === 0) return null;
    const part = { path: this.pathOf(index), verdict, isMisplaced };
    this.items.push(part);
    this.errors += errorsIn(part);
    return null;
  }

  /** Reports a child that doesn't fit, and finds the state to go on from. It says whether the child itself is at fault. */
  private recoverFrom(child: TreeNode, index: number, next: number): boolean {
    const { before, items, lastElement } = this;
    const { nodes } = this.content;
    const state = this.state as State;
    const recovery = recover(this.validator.automaton, { state, before }, child, nodes, next);
    this.state = recovery.state;
    if (recovery.fault !== 'missing') this.misplaced++;
    if (recovery.fault === 'child') {
      this.report(index, (messages) => messages.misplaced(child, state));
    } else if (recovery.fault === 'missing') {
      this.report(index, (messages) => messages.missingBefore(child, state));
    } else {
      const last = items.at(-1);
      const part =
        last && 'verdict' in last && `${last.path}` === `${this.pathOf(lastElement)}` ? last : null;
      if (part) items.pop();
      this.report(lastElement, (messages) => messages.tooEarly(nodes[lastElement], child));
      if (part) items.push({ ...part, isMisplaced: true });
    }
    return recovery.fault === 'child';
  }

  /** Matches the text since the last element. White space alone beside an element is not matched. */
  endText(): void {
    const { state, text, textIndex } = this;
    this.text = '';
    this.textIndex = -1;
    if (textIndex < 0 || !state) return;
    const { automaton } = this.validator;
    const next = afterText(automaton, state, text, this);
    const anyValue = next ? null : automaton.anyTarget(automaton.textSteps(state));
    if (anyValue) this.report(textIndex, (messages) => messages.invalidText(text, state));
    if (next || anyValue) this.state = next ?? anyValue;
    else this.recoverFrom(makeText(text), textIndex, this.index);
    if (this.state?.pattern !== state.pattern) this.before = null;
  }

  /** The error at the end of the content, if something is missing there. */
  private missing(state: State, blank: string | null): Wording | null {
    const { automaton } = this.validator;
    if (state.pattern.isNullable) return null;
    if (blank === null) return (messages) => messages.incomplete(state);
    // Without elements, even white space or no text at all is a value.
    if (afterText(automaton, state, blank, this)?.pattern.isNullable) return null;
    const wantsValue = automaton.textSteps(state).leaves.some((leaf) => leaf !== TEXT);
    return (messages) => (wantsValue ? messages.invalidText(blank, state) : messages.incomplete(state));
  }

  private finish(): Verdict {
    const { node, items, definition } = this;
    const blank = this.lastElement < 0 && this.textIndex < 0 ? this.text : null;
    this.endText();
    // A document whose schema allows no root at all has its error already.
    const isHopeless = this.state?.pattern === NOT_ALLOWED && this.errors > 0;
    const word = this.state && !isHopeless && this.missing(this.state, blank);
    if (word) this.report(null, word);
    if (definition) {
      for (const finding of this.validator.automaton.grammar.checkElement?.(node as ElementNode) ?? [])
        items.push(finding);
    }
    return verdictOf(definition, items, this.lookups);
  }
}

/** Of two verdicts on one element, that with fewer errors of its own is likelier the one that was meant. */
const isBetter = (a: Verdict, b: Verdict): boolean => (a.ownErrors - b.ownErrors || a.errors - b.errors) < 0;
