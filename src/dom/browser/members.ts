import { isObject, wrongType } from '../../core/node/arguments.js';

/** On a form or a document, a control or image named `firstChild` hides the DOM's own member of that name. */

const UNCLOBBERED: ProxyHandler<Node> = {
  get(node, key) {
    const prototype: object = Object.getPrototypeOf(node);
    const member: unknown = Reflect.get(key in prototype ? prototype : node, key, node);
    return typeof member === 'function' ? member.bind(node) : member;
  },
};

/** A node's true members. The result is for reading and calling, and is not the node itself. */
export function membersOf<N extends Node>(node: N): N {
  const kind = (node as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  return kind === 'HTMLFormElement' || kind?.endsWith('Document') ? new Proxy<N>(node, UNCLOBBERED) : node;
}

/** The true members of the document that a node belongs to, or is. */
export function documentOf(node: Node): Document {
  return membersOf(membersOf(node).ownerDocument ?? (node as Document));
}

export function expectLive(value: unknown, what: string): Node {
  return isObject(value) && typeof membersOf(value as unknown as Node).cloneNode === 'function'
    ? (value as unknown as Node)
    : wrongType(what, 'a live DOM node', value);
}
