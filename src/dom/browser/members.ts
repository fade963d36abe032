/**
 * Reading live nodes in spite of DOM clobbering: in `<form><input name="firstChild"></form>`, `form.firstChild` is
 * the input, whatever comes first. Forms and documents let markup hide any of their members in this way.
 */

import { isObject, wrongType } from '../../core/node/arguments.js';

/** Reads members from the prototype, past the named properties that hide them. */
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
