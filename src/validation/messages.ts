/**
 * The wording of errors: what was found, and what could stand there. A message is kept with a record, so it uses
 * nothing from around that: only the prefixes that the record itself shows.
 */

import { ELEMENT_NODE, XML_NAMESPACE } from '../core/node/constants.js';
import { describeNode, quote } from '../core/node/errors.js';
import { joinName } from '../core/node/names.js';
import { isSpace } from '../core/node/text.js';
import type { AttributeNode, ElementNode, PathStep, TreeNode } from '../core/node/types.js';
import { append } from '../core/util/sequences.js';
import type { Automaton, State } from './automaton.js';
import type { Finding } from './grammar.js';
import { alternativesOf, type ExactName } from './name-class.js';
import {
  ATTRIBUTE_BIT,
  type AttributePattern,
  type Leaf,
  type Pattern,
  type TextPattern,
} from './patterns.js';
import { tokensOf } from './values.js';
import { LazyFinding } from './verdict.js';

const MAX_LISTED = 24;

function listed(phrases: readonly string[], conjunction = 'or'): string {
  const all = [...new Set(phrases)];
  const shown =
    all.length > MAX_LISTED
      ? [...all.slice(0, MAX_LISTED - 1), `${all.length - MAX_LISTED + 1} others`]
      : all;
  return shown.length > 1
    ? `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`
    : shown.join('');
}

/** A text in quotes, with its white space collapsed. */
const quoteText = (text: string): string => quoteValue(tokensOf(text).join(' '));

/** A character that can't be seen, such as a no-break space, is shown as a reference. */
const quoteValue = (value: string): string =>
  quote(value).replace(
    /(?! )[\p{Z}\u00ad\u200b\u2060\ufeff]/gu,
    (character) => `&#x${character.charCodeAt(0).toString(16).toUpperCase()};`,
  );

const inNamespace = (namespace: string): string =>
  namespace === '' ? 'in no namespace' : `in the namespace ${JSON.stringify(namespace)}`;

type Alternative = ReturnType<typeof alternativesOf>[number];

/** A name or a wildcard in words, with its namespace if that has yet to be said. */
interface Phrase {
  readonly text: string;
  readonly namespace: string | null;
}

/** Sorted, and with one phrase for all names of a namespace: `<a> or <b> in the namespace "urn:x"`. */
function worded(phrases: readonly Phrase[], conjunction = 'or'): string[] {
  const groups = new Map<string | null, string[]>();
  for (const { text, namespace } of phrases) append(groups, namespace, text);
  const qualified = [...groups].flatMap(([namespace, texts]) =>
    namespace === null ? [] : `${listed(texts.sort(), conjunction)} ${inNamespace(namespace)}`,
  );
  return [...(groups.get(null) ?? []).sort(), ...qualified.sort()];
}

/** Whether two names are the same but for letter case, or for one or two letters at one place. */
function isNearly(a: string, b: string): boolean {
  const [x, y] = [a.toLowerCase(), b.toLowerCase()];
  const shorter = Math.min(x.length, y.length);
  let [start, end] = [0, 0];
  while (start < shorter && x[start] === y[start]) start++;
  while (start + end < shorter && x.at(-1 - end) === y.at(-1 - end)) end++;
  return Math.max(x.length, y.length) - start - end <= Math.min(2, Math.floor(shorter / 2));
}

/** An author would look in vain for an attribute that is not in the file. */
const describeAttribute = ({ nodeName, specified }: AttributeNode): string =>
  `attribute ${nodeName}${specified === false ? ' (a default from the DTD)' : ''}`;

/** Words the errors among the attributes and children of one node. */
export class Messages {
  private readonly name: string;

  constructor(
    private readonly automaton: Automaton,
    private readonly parent: TreeNode,
  ) {
    this.name = parent.nodeType === ELEMENT_NODE ? describeNode(parent) : 'the document';
  }

  /** A name as the parent, its attributes or a child show that it is written, or `null` if they don't. */
  private spell(
    { namespace, localName }: ExactName,
    type: 'element' | 'attribute',
    child?: TreeNode,
  ): string | null {
    if (namespace === XML_NAMESPACE) return `xml:${localName}`;
    if (this.automaton.grammar.ignoresNamespaces || (type === 'attribute' && namespace === ''))
      return localName;
    const elements = [this.parent, child].filter((node) => node?.nodeType === ELEMENT_NODE) as ElementNode[];
    if (namespace === '') return elements[0]?.namespaceURI ? null : localName;
    const shown = [...elements, ...elements.flatMap(({ attributes }) => attributes)].find(
      (node) =>
        node.namespaceURI === namespace &&
        (node.prefix !== null || (type === 'element' && node === elements[0])),
    );
    return shown ? joinName(namespace, shown.prefix, localName).nodeName : null;
  }

  private phraseFor(one: Alternative, type: 'element' | 'attribute', child?: TreeNode): Phrase {
    if (one.type === 'name') {
      const spelled = this.spell(one, type, child);
      const name = spelled ?? one.localName;
      return { text: type === 'element' ? `<${name}>` : name, namespace: spelled ? null : one.namespace };
    }
    const where = one.type === 'nsName' ? ` ${inNamespace(one.namespace)}` : '';
    const excepted = (one.except ? alternativesOf(one.except) : []).map((other) =>
      other.type === 'nsName'
        ? `one ${inNamespace(other.namespace)}`
        : worded([this.phraseFor(other, type, child)])[0],
    );
    return {
      text: `any ${type}${where}${excepted.length > 0 ? ` (but not ${listed(excepted)})` : ''}`,
      namespace: null,
    };
  }

  private valuePhrase(leaf: TextPattern): string {
    if (leaf.type === 'text') return 'text';
    if (leaf.type === 'value') return quoteValue(leaf.text);
    if (leaf.type === 'list') return `a list of words, each ${this.values(leaf.items)}`;
    return leaf.datatype.description + (leaf.except ? ` other than ${this.values(leaf.except)}` : '');
  }

  /** Texts come first, in the order of the schema, so that a long list of names doesn't hide them. */
  private phrases(leaves: readonly Leaf[], child?: TreeNode, conjunction = 'or'): string[] {
    const texts = leaves.flatMap((leaf) => ('names' in leaf ? [] : this.valuePhrase(leaf)));
    const names = leaves.flatMap((leaf) =>
      'names' in leaf ? alternativesOf(leaf.names).map((one) => this.phraseFor(one, leaf.type, child)) : [],
    );
    return [...texts, ...worded(names, conjunction)];
  }

  private values(pattern: Pattern): string {
    const phrases = this.phrases(this.automaton.derivatives.allLeaves(pattern));
    const isEmptyToo = pattern.isNullable && !phrases.includes('text');
    return listed(isEmptyToo ? [...phrases, 'an empty value'] : phrases);
  }

  /** A sentence on the one of some leaves that a name was likely meant as, or `''`. */
  private hint(found: ElementNode | AttributeNode, leaves: readonly Leaf[]): string {
    const { automaton } = this;
    const [namespace, localName] = [automaton.namespaceOf(found), automaton.localNameOf(found)];
    const names = leaves
      .flatMap((leaf) => ('names' in leaf ? alternativesOf(leaf.names) : []))
      .filter((one): one is ExactName => one.type === 'name');
    const same = names.find((one) => one.localName === localName);
    if (same) return ` It is ${inNamespace(namespace)}, and should be ${inNamespace(same.namespace)}.`;
    const near = names.find((one) => one.namespace === namespace && isNearly(one.localName, localName));
    if (!near) return '';
    const name =
      automaton.grammar.ignoresNamespaces || !found.prefix
        ? near.localName
        : `${found.prefix}:${near.localName}`;
    return ` Did you mean ${found.nodeType === ELEMENT_NODE ? `<${name}>` : name}?`;
  }

  private expected({ pattern }: State, child?: TreeNode): string {
    const phrases = this.phrases(this.automaton.derivatives.firstLeaves(pattern), child);
    const end = `the end of ${this.name}`;
    if (phrases.length === 0)
      return pattern.isNullable
        ? `Expected ${end}`
        : `Nothing can make ${this.name} valid: the schema says notAllowed`;
    return `Expected ${listed(phrases)}${pattern.isNullable ? `, or ${end}` : ''}`;
  }

  private required({ pattern }: State, child?: TreeNode): string {
    const { derivatives } = this.automaton;
    const leaves = derivatives.requiredLeaves(pattern);
    const afterFirst = derivatives.requiredLeaves(derivatives.derive(pattern, leaves.slice(0, 1)));
    const isChoice = !afterFirst.some((leaf) => leaf !== leaves[0] && leaves.includes(leaf));
    const conjunction = isChoice ? 'or' : 'and';
    return listed(this.phrases(leaves, child, conjunction), conjunction);
  }

  private found(child: TreeNode): string {
    return 'data' in child ? `The text ${quoteText(child.data)}` : describeNode(child);
  }

  misplaced(child: TreeNode, state: State): string {
    const place = this.parent.nodeType === ELEMENT_NODE ? `here in ${this.name}` : 'as the root';
    if (child.nodeType !== ELEMENT_NODE)
      return `${this.found(child)} is not allowed ${place}. ${this.expected(state)}`;
    const isKnown = this.automaton.definitionsOf(child).length > 0;
    const fault = isKnown
      ? `is not allowed ${place}`
      : `is not declared in the schema, and can't stand ${place}`;
    const hint = isKnown ? '' : this.hint(child, this.automaton.derivatives.firstLeaves(state.pattern));
    return `${this.found(child)} ${fault}.${hint} ${this.expected(state, child)}`;
  }

  /** For an element that fits after those before it, but leaves no place for the next. */
  tooEarly(child: TreeNode, next: TreeNode): string {
    const later = next.nodeType === ELEMENT_NODE ? describeNode(next) : 'text';
    return `${this.found(child)} is not allowed here in ${this.name}: ${later} can't follow it. Move it to after that, or remove it`;
  }

  missingBefore(child: TreeNode, state: State): string {
    return `${this.found(child)} is not allowed yet in ${this.name}. Expected ${this.required(state, child)} before it`;
  }

  incomplete(state: State): string {
    const subject = this.name.replace(/^the/, 'The');
    const required = this.required(state);
    return required ? `${subject} is incomplete. Expected ${required} before its end` : this.expected(state);
  }

  invalidText(text: string, state: State): string {
    // The white space stays, since it may be the mistake.
    const found = isSpace(text)
      ? `${this.name} is empty`
      : `${quoteValue(text)} is not a valid value for ${this.name}`;
    return `${found}. ${this.expected(state)}`;
  }

  unread(reference: TreeNode): string {
    return `Can't check ${this.name}: the entity of ${describeNode(reference)} was not read. Parse with the option resolveEntity, or declare it`;
  }

  unknownAttribute(attribute: AttributeNode, { pattern }: State): string {
    const present = (this.parent as ElementNode).attributes;
    const leaves = (
      this.automaton.derivatives.allLeaves(pattern, ATTRIBUTE_BIT) as AttributePattern[]
    ).filter(
      (leaf) =>
        leaf.names.type !== 'name' || !present.some((other) => this.automaton.matchesName(leaf, other)),
    );
    const others =
      leaves.length > 0 ? `It may have ${listed(this.phrases(leaves))}` : 'It takes no further attribute';
    return `The ${describeAttribute(attribute)} is not allowed on ${this.name}.${this.hint(attribute, leaves)} ${others}`;
  }

  private valuesOf(leaves: readonly AttributePattern[]): string {
    return this.values(this.automaton.grammar.patterns.choice(leaves.map((leaf) => leaf.value)));
  }

  invalidValue(attribute: AttributeNode, leaves: readonly AttributePattern[]): string {
    return `${quoteValue(attribute.value)} is not a valid value for the ${describeAttribute(attribute)} of ${this.name}. Expected ${this.valuesOf(leaves)}`;
  }

  /** For an attribute that would fit but for `rival`. `leaves` are those for its name that go with `rival`. */
  conflict(attribute: AttributeNode, rival: AttributeNode, leaves: readonly AttributePattern[]): string {
    const [one, other] = [attribute, rival].map(({ nodeName, value }) => `${nodeName}=${quoteValue(value)}`);
    const advice =
      leaves.length > 0
        ? `Change ${rival.nodeName}, or make ${attribute.nodeName} ${this.valuesOf(leaves)}`
        : 'Change or remove one of them';
    return `${one} is not allowed on ${this.name} together with ${other}. ${advice}`;
  }

  missingAttributes(state: State): string {
    const required = this.automaton.requiredAttributes(state);
    if (required.length > 0) {
      const isPlural = new Set(required.flatMap((leaf) => this.phrases([leaf]))).size > 1;
      return `${this.name} lacks the attribute${isPlural ? 's' : ''} ${listed(this.phrases(required, undefined, 'and'), 'and')}`;
    }
    const some = this.phrases(this.automaton.missingAttributes(state.pattern));
    return some.length > 0
      ? `${this.name} lacks an attribute. Expected ${listed(some)}`
      : this.expected(state);
  }
}

/** An error at some steps below `parent`. */
export const findingAt = (
  path: readonly PathStep[],
  automaton: Automaton,
  parent: TreeNode,
  word: (messages: Messages) => string,
): Finding => new LazyFinding(path, () => word(new Messages(automaton, parent)));
