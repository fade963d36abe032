/**
 * Matches XML Schema's regular expressions by a lazy DFA over Thompson's NFA.
 *
 * `RegExp` would backtrack for ever on patterns that real schemas have, such as `Vk([A-Z]+[a-z0-9]*)+`, and xspattern's
 * own matcher is too slow for every attribute of a document. Here a state is the set of NFA nodes that the text so far
 * can reach: after "a", `ab|ac` is in {b, c}. Nodes, states and steps are made when first needed, so a character
 * usually costs one lookup. States are dropped when there are too many, and hold no part of any text.
 */

import { LimitError, quote } from '../../core/node/errors.js';
import { type CharacterClass, type Regex, readRegex } from './regex-syntax.js';

interface NfaNode {
  readonly id: number;
  /** The characters that lead on to the targets, or `null` if none is needed. */
  readonly has: CharacterClass | null;
  targets: readonly NfaNode[] | (() => readonly NfaNode[]);
}

interface State {
  /** Those that wait for a character. */
  readonly nodes: readonly NfaNode[];
  readonly isFinal: boolean;
  /** The nodes that were visited to find it. */
  readonly work: number;
  /** By code point. */
  readonly steps: Map<number, State>;
}

const END: NfaNode = { id: 0, has: null, targets: [] };
/** The steps, and the nodes in all states, that one matcher keeps. */
const MAX_CACHED = 20_000;
/** The nodes that any stretch of a text may visit: this many, and `WORK_PER_CHARACTER` for each of its characters. */
const BASE_WORK = 500_000;
const WORK_PER_CHARACTER = 200;

function targetsOf(node: NfaNode): readonly NfaNode[] {
  if (typeof node.targets === 'function') node.targets = node.targets();
  return node.targets;
}

export class RegexMatcher {
  private readonly regex: Regex;
  private readonly states = new Map<string, State>();
  private start: State | null = null;
  private nodeCount = 0;
  private cached = 0;

  /** Throws a `DatatypeError` if the source is no regular expression. */
  constructor(private readonly source: string) {
    this.regex = readRegex(source);
  }

  /** Whether all of a text matches. */
  matches(text: string): boolean {
    this.start ??= this.closure([this.build(this.regex, END)]);
    let state = this.start;
    // Cached steps count too, so that the outcome doesn't depend on earlier texts.
    let work = BASE_WORK;
    for (let index = 0; index < text.length; index++) {
      if (state.nodes.length === 0) return false;
      work = Math.min(work + WORK_PER_CHARACTER - state.work, BASE_WORK);
      if (work < 0) this.refuse();
      const code = text.codePointAt(index) as number;
      if (code > 0xffff) index++;
      state = state.steps.get(code) ?? this.step(state, code);
    }
    return state.isFinal;
  }

  private refuse(): never {
    const reason = `The pattern ${quote(this.source)} can match a text in too many ways`;
    throw new LimitError(reason, 'schema', 'Give it fewer or smaller counted repeats');
  }

  private step(from: State, code: number): State {
    if (++this.cached > MAX_CACHED) {
      this.start?.steps.clear();
      this.states.clear();
      this.cached = 0;
    }
    const character = String.fromCodePoint(code);
    const to = this.closure(from.nodes.filter(({ has }) => has?.(character)).flatMap(targetsOf));
    from.steps.set(code, to);
    return to;
  }

  /** The state of all that some nodes reach without a character. */
  private closure(from: readonly NfaNode[]): State {
    const reached = new Set(from);
    for (const node of reached) if (!node.has) for (const target of targetsOf(node)) reached.add(target);
    const key = Uint32Array.from([...reached].map(({ id }) => id))
      .sort()
      .join();
    let state = this.states.get(key);
    if (!state) {
      const nodes = [...reached].filter(({ has }) => has);
      state = { nodes, isFinal: reached.has(END), work: reached.size, steps: new Map() };
      this.states.set(key, state);
      this.cached += reached.size;
    }
    return state;
  }

  private node(has: CharacterClass | null, targets: NfaNode['targets']): NfaNode {
    return { id: ++this.nodeCount, has, targets };
  }

  /** The node from which a match of `regex` leads to `next`. */
  private build(regex: Regex, next: NfaNode): NfaNode {
    switch (regex.type) {
      case 'class':
        return this.node(regex.has, [next]);
      case 'sequence':
        return regex.items.reduceRight((rest: NfaNode, item) => this.build(item, rest), next);
      case 'choice':
        return this.node(null, () => regex.items.map((item) => this.build(item, next)));
      case 'repeat':
        return this.repeat(regex.item, regex.min, regex.max, next);
    }
  }

  private repeat(item: Regex, min: number, max: number, next: NfaNode): NfaNode {
    if (max === 0) return next;
    const node: NfaNode = this.node(null, () => {
      const isLoop = min <= 0 && max === Infinity;
      const once = this.build(item, isLoop ? node : this.repeat(item, min - 1, max - 1, next));
      return min > 0 ? [once] : [once, next];
    });
    return node;
  }
}
