/**
 * As much of a browser's DOM as our signatures need, so that they compile without the DOM's types. In this folder a
 * "live" node is a browser's or jsdom's, as opposed to a frozen record.
 */

/** A node of a browser's DOM, or of one like it. */
export interface LiveNode {
  readonly nodeType: number;
  readonly nodeName: string;
  cloneNode(deep?: boolean): unknown;
}

/** A document of a DOM whose nodes have the type `Node`. */
export interface LiveDocument<Node> extends LiveNode {
  isSameNode(other: Node | null): boolean;
  createTextNode(data: string): unknown;
}
