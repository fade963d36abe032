/**
 * The wording of errors: what was found, and what could stand there. A message is kept with a record, so it uses
 * nothing from around that, not even a prefix.
 */

import { ELEMENT_NODE, XML_NAMESPACE } from '../core/node/constants.js';
import { describeNode, quote } from '../core/node/errors.js';
import { isSpace } from '../core/node/text.js';
import type { AttributeNode, ElementNode, TreeNode } from '../core/node/types.js';
import type { Automaton, State } from './automaton.js';
import { alternativesOf, type ExactName } from './name-class.js';
import { ATTRIBUTE_BIT, type AttributePattern, type Leaf, type Pattern } from './patterns.js';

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

const inNamespace = (namespace: string): string =>
  namespace === '' ? 'in no namespace' : `in the namespace ${JSON.stringify(namespace)}`;

/** Whether two names are the same but for letter case, or for one or two letters at one place. */
function isNearly(a: string, b: string): boolean {
  const [x, y] = [a.toLowerCase(), b.toLowerCase()];
  const shorter = Math.min(x.length, y.length);
  let [start, end] = [0, 0];
  while (start < shorter && x[start] === y[start]) start++;
  while (start + end < shorter && x.at(-1 - end) === y.at(-1 - end)) end++;
  return Math.max(x.length, y.length) - start - end <= Math.min(2, Math.floor(shorter / 2));
}

/** Words the errors among the attributes and children of one node. */
export class Messages {
  private readonly name: string;

  constructor(
    private readonly automaton: Automaton,
    private readonly parent: TreeNode,
  ) {
    this.name = parent.nodeType === ELEMENT_NODE ? describeNode(parent) : 'the document';
  }

  /** `usual` is the namespace that needs no mention. */
  private phrasesFor(leaf: Leaf, usual: string): string[] {
    if (leaf.type === 'text') return ['text'];
    if (leaf.type === 'value') return [quote(leaf.text)];
    if (leaf.type === 'list') return [`a list of words, each ${this.values(leaf.items)}`];
    if (leaf.type === 'data') {
      return [leaf.datatype.description + (leaf.except ? ` other than ${this.values(leaf.except)}` : '')];
    }
    return alternativesOf(leaf.names).map((one) => {
      if (one.type !== 'name') {
        const any = `any ${one.except ? 'other ' : ''}${leaf.type}`;
        return one.type === 'nsName' ? `${any} ${inNamespace(one.namespace)}` : any;
      }
      const isXml = one.namespace === XML_NAMESPACE;
      const name = isXml ? `xml:${one.localName}` : one.localName;
      const where = isXml || one.namespace === usual ? '' : ` ${inNamespace(one.namespace)}`;
      return (leaf.type === 'element' ? `<${name}>` : name) + where;
    });
  }

  private phrases(leaves: readonly Leaf[], usual = ''): string[] {
    const phrases = leaves.flatMap((leaf) => this.phrasesFor(leaf, usual));
    return leaves.some((leaf) => 'names' in leaf) ? phrases.sort() : phrases;
  }

  private values(pattern: Pattern): string {
    const phrases = this.phrases(this.automaton.derivatives.allLeaves(pattern));
    return listed(phrases.length === 0 ? ['nothing'] : phrases);
  }

  /** The namespace that the parent, or else a child, has. */
  private usualNamespace(child?: TreeNode): string {
    const element = [this.parent, child].find((node) => node?.nodeType === ELEMENT_NODE);
    return element ? this.automaton.namespaceOf(element as ElementNode) : '';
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
    return ` Did you mean ${found.nodeType === ELEMENT_NODE ? `<${near.localName}>` : near.localName}?`;
  }

  private expected({ pattern }: State, child?: TreeNode): string {
    const phrases = this.phrases(this.automaton.derivatives.firstLeaves(pattern), this.usualNamespace(child));
    const end = `the end of ${this.name}`;
    if (phrases.length === 0)
      return pattern.isNullable ? `Expected ${end}` : `The schema allows no ${this.name} here`;
    return `Expected ${listed(phrases)}${pattern.isNullable ? `, or ${end}` : ''}`;
  }

  private required({ pattern }: State, child?: TreeNode): string {
    const { derivatives } = this.automaton;
    const leaves = derivatives.requiredLeaves(pattern);
    const afterFirst = derivatives.requiredLeaves(derivatives.derive(pattern, leaves.slice(0, 1)));
    const isChoice = !afterFirst.some((leaf) => leaf !== leaves[0] && leaves.includes(leaf));
    return listed(this.phrases(leaves, this.usualNamespace(child)), isChoice ? 'or' : 'and');
  }

  private found(child: TreeNode): string {
    return 'data' in child ? `The text ${quote(child.data.trim())}` : describeNode(child);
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
    const found = isSpace(text)
      ? `${this.name} is empty`
      : `${quote(text.trim())} is not a valid value for ${this.name}`;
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
    return `The attribute ${attribute.nodeName} is not allowed on ${this.name}.${this.hint(attribute, leaves)} ${others}`;
  }

  private valuesOf(leaves: readonly AttributePattern[]): string {
    return this.values(this.automaton.grammar.patterns.choice(leaves.map((leaf) => leaf.value)));
  }

  invalidValue({ nodeName, value }: AttributeNode, leaves: readonly AttributePattern[]): string {
    return `${quote(value)} is not a valid value for the attribute ${nodeName} of ${this.name}. Expected ${this.valuesOf(leaves)}`;
  }

  /** For an attribute that would fit but for `rival`. `leaves` are those for its name that go with `rival`. */
  conflict(attribute: AttributeNode, rival: AttributeNode, leaves: readonly AttributePattern[]): string {
    const [one, other] = [attribute, rival].map(({ nodeName, value }) => `${nodeName}=${quote(value)}`);
    const advice =
      leaves.length > 0
        ? `Change ${rival.nodeName}, or make ${attribute.nodeName} ${this.valuesOf(leaves)}`
        : 'Change or remove one of them';
    return `${one} is not allowed on ${this.name} together with ${other}. ${advice}`;
  }

  missingAttributes(state: State): string {
    const required = [...new Set(this.phrases(this.automaton.requiredAttributes(state)))];
    if (required.length > 0) {
      return `${this.name} lacks the attribute${required.length > 1 ? 's' : ''} ${listed(required, 'and')}`;
    }
    const some = this.phrases(this.automaton.missingAttributes(state.pattern));
    return some.length > 0
      ? `${this.name} lacks an attribute. Expected ${listed(some)}`
      : this.expected(state);
  }
}
