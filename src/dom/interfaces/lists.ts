/** The DOM's lists of nodes. */

import { ELEMENT_NODE, HTML_NAMESPACE } from '../../core/node/constants.js';
import { fail } from '../../core/node/errors.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { failNoAttribute } from '../../core/tree/attributes.js';
import type { Working } from '../../core/working/working.js';
import {
  attributeByName,
  attributeByNamespace,
  foldCase,
  plainValue,
  removeAttribute,
} from '../algorithms/attribute-list.js';
import { toNullable, toText } from '../algorithms/conversions.js';
import { HANDLE, type Handle } from '../algorithms/handle.js';
import { setAttributeNode } from '../algorithms/set-attribute.js';
import type { DraftElement } from './element.js';
import { defineList, IndexedList, ListSource, SOURCE } from './indexed.js';
import type { DraftNode } from './node.js';

interface Nodes {
  readonly length: number;
  at(index: number): Working | null | undefined;
}

/** The items of a list of nodes: the draft nodes for some working nodes that were reached from `owner`. */
export class NodeSource<Item extends DraftNode> extends ListSource<Item> {
  /**
   * Without `nodes` it lists the owner's children. They are looked up each time, as an attribute's new value
   * replaces them.
   */
  constructor(
    readonly owner: Handle,
    private readonly nodes: Nodes | null = null,
  ) {
    super();
  }

  get length(): number {
    return (this.nodes ?? this.owner.working.children).length;
  }

  at(index: number): Item | null {
    return this.owner.draftNodeOf((this.nodes ?? this.owner.working.children).at(index));
  }

  all(): Item[] {
    return Array.from({ length: this.length }, (_, index) => this.at(index) as Item);
  }
}

/** The DOM's NodeList. */
export class DraftNodeList<Item extends DraftNode = DraftNode> extends IndexedList<Item> {}
defineList(DraftNodeList, 'NodeList');

function namesOf(element: DraftElement): string[] {
  const name = element.namespaceURI === HTML_NAMESPACE ? plainValue(element[HANDLE], 'name') : null;
  return [element.id, name ?? ''].filter((one) => one !== '');
}

/** The items of an HTMLCollection, which are also found by `id` and `name`. */
export class ElementSource extends NodeSource<DraftElement> {
  override names(): string[] {
    return this.all().flatMap(namesOf);
  }

  override named(name: string): DraftElement | null {
    return this.all().find((element) => namesOf(element).includes(name)) ?? null;
  }
}

/** The DOM's HTMLCollection. */
export class DraftCollection extends IndexedList<DraftElement> {
  /** The first element with this `id`, or HTML element with this `name`, or `null`. */
  namedItem(name: string): DraftElement | null {
    return this[SOURCE].named(toText(name));
  }
}
defineList(DraftCollection, 'HTMLCollection');

/** An element's attributes, or a document type's entities or notations. */
export class NamedNodeSource<Item extends DraftNode> extends NodeSource<Item> {
  get isOfElement(): boolean {
    return this.owner.record.nodeType === ELEMENT_NODE;
  }

  get element(): Handle {
    if (this.isOfElement) return this.owner;
    return fail('NoModificationAllowedError', "A document type's entities and notations are read-only");
  }

  /** On an HTML element, a name with capitals is no property of the map. */
  private isProperty(name: string): boolean {
    return foldCase(this.owner, name) === name;
  }

  find(name: string): Item | null {
    if (this.isOfElement) return this.owner.draftNodeOf(attributeByName(this.owner, name));
    return this.all().find(({ nodeName }) => nodeName === name) ?? null;
  }

  override names(): string[] {
    return this.all()
      .map(({ nodeName }) => nodeName)
      .filter((name) => this.isProperty(name));
  }

  override named(name: string): Item | null {
    return this.isProperty(name) ? this.find(name) : null;
  }
}

/** The DOM's NamedNodeMap. */
export class DraftNamedNodeMap<Item extends DraftNode = DraftNode> extends IndexedList<
  Item,
  NamedNodeSource<Item>
> {
  /** The node with this name, prefix included, or `null`. */
  getNamedItem(name: string): Item | null {
    return this[SOURCE].find(toText(name));
  }

  /** The attribute with this namespace and local name, or `null`. */
  getNamedItemNS(namespace: string | null, localName: string): Item | null {
    const { owner } = this[SOURCE];
    return owner.draftNodeOf(attributeByNamespace(owner, toNullable(namespace), toText(localName)));
  }

  /** The same as the element's `setAttributeNode`. Entities and notations are read-only. */
  setNamedItem(node: Item | TreeNode): Item | null {
    const { element } = this[SOURCE];
    return element.draftNodeOf(setAttributeNode(element, node, 'nodeName'));
  }

  /** The same as the element's `setAttributeNodeNS`. */
  setNamedItemNS(node: Item | TreeNode): Item | null {
    const { element } = this[SOURCE];
    return element.draftNodeOf(setAttributeNode(element, node, 'namespace'));
  }

  /** Removes an attribute and gives it. Throws a `NotFoundError` if there is none of this name. */
  removeNamedItem(name: string): Item {
    return removeExistingAttribute(this[SOURCE].element, this[SOURCE].find(toText(name)), name);
  }

  /** Like `removeNamedItem`, by namespace and local name. */
  removeNamedItemNS(namespace: string | null, localName: string): Item {
    return removeExistingAttribute(
      this[SOURCE].element,
      this.getNamedItemNS(namespace, localName),
      localName,
    );
  }
}
defineList(DraftNamedNodeMap, 'NamedNodeMap');

/** Removes an attribute that has to be there. */
export function removeExistingAttribute<Item extends DraftNode>(
  element: Handle,
  attribute: Item | null,
  name: string,
): Item {
  element.edit();
  if (attribute?.[HANDLE].working.list !== element.working.attributes) {
    failNoAttribute(element.record as ElementNode, name);
  }
  removeAttribute(element, attribute[HANDLE].working);
  return attribute;
}
