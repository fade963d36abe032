/**
 * Going on after a child that doesn't fit, so that one mistake gives one error.
 *
 * Each way to explain the child gives a state to go on from. All are run side by side over the later siblings, by
 * their names alone, and the one that gets furthest wins. In `(title, p+)`, a first `p` may be one too many, or
 * `title` may be missing. If another `p` follows, only the second explanation survives it.
 */

import { ELEMENT_NODE } from '../core/node/constants.js';
import { isSpace, isTextual } from '../core/node/text.js';
import type { TreeNode } from '../core/node/types.js';
import type { Automaton, State } from './automaton.js';
import { filterOfName, type Leaf, NOT_ALLOWED, type Pattern } from './patterns.js';

/** What is taken to be wrong: the child itself, something that is missing before it, or the element before it. */
export type Fault = 'child' | 'missing' | 'previous';

export interface Recovery {
  readonly fault: Fault;
  readonly state: State;
}

/** How many later mistakes are looked past. More would make a list full of mistakes quadratic. */
const MAX_PASSED = 2;

/** The state after a node, whatever is in it, or `null` if it can't stand there. */
function afterName(automaton: Automaton, state: State, node: TreeNode): State | null {
  if (node.nodeType === ELEMENT_NODE) return automaton.anyTarget(automaton.elementSteps(state, node));
  return isTextual(node) && !isSpace(node.data) ? automaton.anyTarget(automaton.textSteps(state)) : state;
}

/** The explanations, the plainest first. `before` is the state before the previous element. */
function explanationsOf(
  automaton: Automaton,
  state: State,
  before: State | null,
  child: TreeNode,
): Recovery[] {
  const { derivatives } = automaton;
  const { patterns } = derivatives;
  const { pattern } = state;
  const later: Leaf[] =
    child.nodeType === ELEMENT_NODE
      ? derivatives
          .allLeaves(pattern, filterOfName(automaton.localNameOf(child)))
          .filter((leaf) => leaf.type === 'element' && automaton.matchesName(leaf, child))
      : derivatives.allLeaves(pattern).filter((leaf) => leaf.type === 'text');
  const required = derivatives.requiredLeaves(pattern);
  const skipped = derivatives.derive(pattern, later, { maySkip: true });
  const explanations: [Fault, Pattern | undefined][] = [
    // It is one too many.
    ['child', pattern],
    ['missing', skipped],
    // It stands for another.
    ['child', derivatives.derive(pattern, derivatives.firstLeaves(pattern))],
    ['previous', before ? afterName(automaton, before, child)?.pattern : undefined],
    // It comes too early, and is then not missed at its own place.
    [
      'child',
      derivatives.substitute(pattern, -1, (leaf) => (later.includes(leaf) ? patterns.optional(leaf) : leaf)),
    ],
    // What is missing comes too late, and is then not reported again.
    ['missing', patterns.join('interleave', [skipped, patterns.optional(patterns.choice(required))])],
  ];
  return explanations.flatMap(([fault, next], index) =>
    next && (index === 0 || next !== NOT_ALLOWED) ? { fault, state: automaton.stateOf(next) } : [],
  );
}

/** The best way to go on after `child`, which doesn't fit in `state`. The later siblings begin at `next`. */
export function recover(
  automaton: Automaton,
  { state, before }: { readonly state: State; readonly before: State | null },
  child: TreeNode,
  siblings: readonly TreeNode[],
  next: number,
): Recovery {
  /** The explanations that are left, by the state that each has reached. Of two that meet, the plainer stays. */
  const distinct = (entries: readonly (readonly [State | null, Recovery])[]): Map<State, Recovery> => {
    const left = new Map<State, Recovery>();
    for (const [reached, recovery] of entries) if (reached && !left.has(reached)) left.set(reached, recovery);
    return left;
  };
  let alive = distinct(explanationsOf(automaton, state, before, child).map((one) => [one.state, one]));
  let index = next;
  for (let passed = 0; index < siblings.length && alive.size > 1 && passed <= MAX_PASSED; index++) {
    const node = siblings[index];
    const left = distinct([...alive].map(([reached, one]) => [afterName(automaton, reached, node), one]));
    if (left.size > 0) alive = left;
    else passed++;
  }
  const ranked = [...alive];
  const complete =
    index === siblings.length ? ranked.find(([reached]) => reached.pattern.isNullable) : undefined;
  return (complete ?? ranked[0])[1];
}
