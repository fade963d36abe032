/** What a value needs from the tree around it, such as a QName's namespace. Each element notes what was asked through it. */

import { ELEMENT_NODE, XML_NAMESPACE } from '../core/node/constants.js';
import type { TreeNode } from '../core/node/types.js';
import type { Cursor } from '../core/tree/cursor.js';
import { bindingsOf, declaredNamespace } from '../core/tree/namespaces.js';
import { doctypeIn } from '../core/tree/read.js';
import { rootOf } from '../core/util/walk.js';
import type { ValueContext } from './datatype.js';

/** A question is a prefix, or this sign and the name of an unparsed entity. */
const ENTITY = '&';

/** The answer of the tree around the part that is being validated. For an entity it is `''` if that is declared. */
function answerAt(place: Cursor, question: string): string | null {
  if (!question.startsWith(ENTITY)) return declaredNamespace(place, question);
  const entities = doctypeIn(rootOf(place).node)?.entities ?? [];
  return entities.some(({ nodeName, notationName }) => ENTITY + nodeName === question && notationName)
    ? ''
    : null;
}

function ownAnswer(node: TreeNode, prefix: string): string | null | undefined {
  if (node.nodeType !== ELEMENT_NODE) return undefined;
  if (prefix === (node.prefix ?? '')) return node.namespaceURI;
  const binding = bindingsOf(node).find(([bound]) => bound === prefix);
  return binding && (binding[1] || null);
}

export class Scope implements ValueContext {
  /** The questions that were passed on to the outside, with their answers. */
  lookups: Map<string, string | null> | null = null;

  constructor(
    readonly node: TreeNode,
    readonly outer: Scope | Cursor,
  ) {}

  ask(question: string): string | null {
    const passed: Scope[] = [];
    let answer: string | null | undefined;
    for (let at: Scope | Cursor = this; answer === undefined; at = (at as Scope).outer) {
      answer = at instanceof Scope ? at.known(question) : answerAt(at, question);
      if (answer === undefined) passed.push(at as Scope);
    }
    for (const scope of passed) {
      scope.lookups ??= new Map();
      scope.lookups.set(question, answer);
    }
    return answer;
  }

  private known(question: string): string | null | undefined {
    return this.lookups?.has(question) ? this.lookups.get(question) : ownAnswer(this.node, question);
  }

  namespaceOf(prefix: string): string | null {
    return prefix === 'xml' ? XML_NAMESPACE : this.ask(prefix);
  }

  isUnparsedEntity(name: string): boolean {
    return this.ask(ENTITY + name) !== null;
  }
}
