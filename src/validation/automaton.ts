/**
 * The derivatives of a schema as a deterministic automaton that is built lazily, as a regular expression engine
 * builds its DFA. Once a step was taken, taking it again is one lookup.
 *
 * Its size is bounded: at `MAX_ENTRIES` it forgets all and starts anew. A state that is in use then stays right.
 */

import { XMLNS_NAMESPACE } from '../core/node/constants.js';
import { unsliced } from '../core/node/text.js';
import type { AttributeNode, ElementNode } from '../core/node/types.js';
import { append } from '../core/util/sequences.js';
import { Derivatives } from './derivatives.js';
import type { Grammar } from './grammar.js';
import { alternativesOf, contains } from './name-class.js';
import {
  ATTRIBUTE_BIT,
  type AttributePattern,
  type ElementPattern,
  EMPTY,
  filterOfName,
  type Leaf,
  NOT_ALLOWED,
  type Pattern,
  TEXT_BIT,
  type TextPattern,
} from './patterns.js';

const MAX_ENTRIES = 60_000;

/** The leaves that an element, an attribute or a text may match in a state, and where each leads once that is known. */
export interface Steps<L extends Leaf> {
  readonly from: State;
  readonly namespace: string;
  readonly leaves: readonly L[];
  readonly targets: (State | undefined)[];
  /** Where any of them leads. */
  anyTarget: State | null;
}

/** What may still come in an element. */
export class State {
  elements: Map<string, Steps<ElementPattern>> | null = null;
  attributes: Map<string, Steps<AttributePattern>> | null = null;
  texts: Steps<TextPattern> | null = null;
  /** The state after the start tag's `>`. */
  closed: State | null = null;

  constructor(readonly pattern: Pattern) {}
}

type Named = ElementNode | AttributeNode;

/** The leaves that have an exact name, by its local name. */
function byLocalName<L extends ElementPattern | AttributePattern>(leaves: readonly L[]): Map<string, L[]> {
  const index = new Map<string, L[]>();
  for (const leaf of leaves) {
    const names = alternativesOf(leaf.names).flatMap((one) => (one.type === 'name' ? one.localName : []));
    for (const name of new Set(names)) append(index, name, leaf);
  }
  return index;
}

export class Automaton {
  readonly derivatives: Derivatives;
  private readonly states = new Map<Pattern, State>();
  private readonly elements: Map<string, ElementPattern[]>;
  private readonly attributes: Map<string, AttributePattern[]>;
  /** What `patterns.count` was at the last fresh start, less the steps that were noted since. */
  private baseline: number;

  constructor(readonly grammar: Grammar) {
    const { patterns } = grammar;
    this.derivatives = new Derivatives(patterns);
    this.elements = byLocalName(patterns.elements);
    this.attributes = byLocalName(patterns.attributes);
    this.baseline = patterns.count;
  }

  private addEntry(): void {
    const { patterns } = this.grammar;
    if (patterns.count - --this.baseline < MAX_ENTRIES) return;
    for (const state of this.states.values()) Object.assign(state, new State(state.pattern));
    this.states.clear();
    patterns.forget();
    this.baseline = patterns.count;
  }

  stateOf(pattern: Pattern): State {
    let state = this.states.get(pattern);
    if (!state) {
      this.addEntry();
      state = new State(pattern);
      this.states.set(pattern, state);
    }
    return state;
  }

  namespaceOf(node: Named): string {
    return this.grammar.ignoresNamespaces ? '' : (node.namespaceURI ?? '');
  }

  localNameOf(node: Named): string {
    return this.grammar.ignoresNamespaces ? node.nodeName : node.localName;
  }

  /** Whether the schema says anything of an attribute. Most languages take a namespace declaration for none. */
  isChecked(attribute: AttributeNode): boolean {
    return attribute.namespaceURI !== XMLNS_NAMESPACE || this.grammar.ignoresNamespaces;
  }

  matchesName(leaf: ElementPattern | AttributePattern, node: Named): boolean {
    return contains(leaf.names, this.namespaceOf(node), this.localNameOf(node));
  }

  /** All definitions of an element's name, wherever they may stand. Wildcards don't count. */
  definitionsOf(element: ElementNode): ElementPattern[] {
    return (
      this.elements.get(this.localNameOf(element))?.filter((leaf) => this.matchesName(leaf, element)) ?? []
    );
  }

  /** The same for an attribute. */
  declarationsOf(attribute: AttributeNode): AttributePattern[] {
    return (
      this.attributes.get(this.localNameOf(attribute))?.filter((leaf) => this.matchesName(leaf, attribute)) ??
      []
    );
  }

  private stepsIn<L extends ElementPattern | AttributePattern>(
    known: Map<string, Steps<L>>,
    from: State,
    node: Named,
    type: L['type'],
  ): Steps<L> {
    const namespace = this.namespaceOf(node);
    let key = this.localNameOf(node);
    let steps = known.get(key);
    // The first namespace in which a local name is met has the quick key.
    if (steps && steps.namespace !== namespace) {
      key = `${key} ${namespace}`;
      steps = known.get(key);
    }
    if (steps) return steps;
    const bits = filterOfName(this.localNameOf(node));
    const near =
      type === 'attribute'
        ? this.derivatives.allLeaves(from.pattern, bits | ATTRIBUTE_BIT)
        : this.derivatives.firstLeaves(from.pattern, bits);
    const leaves = near.filter((leaf): leaf is L => leaf.type === type && this.matchesName(leaf, node));
    // The schema outlives the document, whose text these names are slices of.
    steps = { from, namespace: unsliced(namespace), leaves, targets: [], anyTarget: null };
    known.set(unsliced(key), steps);
    this.addEntry();
    return steps;
  }

  elementSteps(from: State, element: ElementNode): Steps<ElementPattern> {
    from.elements ??= new Map();
    return this.stepsIn(from.elements, from, element, 'element');
  }

  attributeSteps(from: State, attribute: AttributeNode): Steps<AttributePattern> {
    from.attributes ??= new Map();
    return this.stepsIn(from.attributes, from, attribute, 'attribute');
  }

  textSteps(from: State): Steps<TextPattern> {
    from.texts ??= {
      from,
      namespace: '',
      leaves: this.derivatives.firstLeaves(from.pattern, TEXT_BIT) as TextPattern[],
      targets: [],
      anyTarget: null,
    };
    return from.texts;
  }

  after(from: State, leaves: readonly Leaf[]): State {
    return this.stateOf(this.derivatives.derive(from.pattern, leaves));
  }

  /** Where one of the leaves leads. */
  target(steps: Steps<Leaf>, index: number): State {
    steps.targets[index] ??= this.after(steps.from, [steps.leaves[index]]);
    return steps.targets[index];
  }

  /** Where any of the leaves leads, or `null` if there are none. */
  anyTarget(steps: Steps<Leaf>): State | null {
    if (steps.leaves.length > 0) steps.anyTarget ??= this.after(steps.from, steps.leaves);
    return steps.anyTarget;
  }

  /** Where the leaves that pass a test lead, or `null` if none does. */
  targetWhere<L extends Leaf>(steps: Steps<L>, passes: (leaf: L, index: number) => boolean): State | null {
    const { leaves } = steps;
    if (leaves.length === 1) return passes(leaves[0], 0) ? this.target(steps, 0) : null;
    const passed = leaves.filter(passes);
    if (passed.length === leaves.length) return this.anyTarget(steps);
    if (passed.length === 1) return this.target(steps, leaves.indexOf(passed[0]));
    return passed.length > 0 ? this.after(steps.from, passed) : null;
  }

  /** The state after a start tag. It is `notAllowed` if an attribute is missing. */
  close(state: State): State {
    const closed =
      state.closed ??
      this.stateOf(this.derivatives.substitute(state.pattern, ATTRIBUTE_BIT, () => NOT_ALLOWED));
    state.closed = closed;
    return closed;
  }

  /** The same as if no attribute were missing. */
  closeAnyway(state: State): State {
    const closed = this.close(state);
    if (closed.pattern !== NOT_ALLOWED) return closed;
    return this.stateOf(this.derivatives.substitute(state.pattern, ATTRIBUTE_BIT, () => EMPTY));
  }

  /** The attributes that a start tag can't end without, even if it gets all others. */
  requiredAttributes({ pattern }: State): AttributePattern[] {
    const { derivatives } = this;
    const nameOf = (leaf: Leaf): string => JSON.stringify((leaf as AttributePattern).names);
    const without = (name: string): Pattern =>
      derivatives.substitute(pattern, ATTRIBUTE_BIT, (leaf) => (nameOf(leaf) === name ? NOT_ALLOWED : EMPTY));
    return this.missingAttributes(pattern).filter((leaf) => without(nameOf(leaf)) === NOT_ALLOWED);
  }

  /** The attributes that are not optional, of which a start tag needs all or some. */
  missingAttributes(pattern: Pattern): AttributePattern[] {
    const { derivatives } = this;
    const onlyAttributes = derivatives.substitute(pattern, -1, (leaf) =>
      leaf.type === 'attribute' ? leaf : EMPTY,
    );
    return derivatives.requiredLeaves(onlyAttributes, { isOrdered: false }) as AttributePattern[];
  }
}
