import { nameBits } from '../../core/node/name-filter.js';
import { ignoresCase } from '../../core/node/names.js';
import type { TreeNode } from '../../core/node/types.js';
import { actsAsId, type ElementTest, hasId, hasTagName, hasTagNameNS } from '../../core/tree/read.js';
import { edgeChild, elementOf } from '../../core/working/navigation.js';
import { hasIdOrClass, tokensIn } from '../../query/record-tests.js';
import type { Query } from '../../query/relations.js';
import { findBelow } from '../../query/search.js';
import { compileSelector } from '../../query/selector.js';
import { CollectionCache } from '../algorithms/collection-cache.js';
import { toNullable, toText } from '../algorithms/conversions.js';
import { HANDLE, type Handle } from '../algorithms/handle.js';
import { convertNodes, preInsert, replaceAll } from '../algorithms/mutation.js';
import type { DraftElement } from './element.js';
import { DraftCollection, DraftNodeList, ElementSource, NodeSource } from './lists.js';
import { DraftNode } from './node.js';
import { defineInterface } from './web-idl.js';

/** What `append` and its kin take: a draft node, a frozen node or text. */
export type DraftContent = DraftNode | TreeNode | string;

function collection(root: Handle, query: Query | null): DraftCollection {
  return new DraftCollection(new ElementSource(root, new CollectionCache(root, query)));
}

/** A query that looks only at an element's record. `name` is one that every match has, if there is such a name. */
const byRecord = (prefilter: ElementTest, name = '*'): Query => ({
  test: (element) => prefilter(elementOf(element)),
  prefilter,
  names: name === '*' ? undefined : [nameBits(name)],
});

export function selectorFor(scope: Handle, selector: unknown): Query {
  return compileSelector(toText(selector), { ...scope.caseRules, scope: scope.working, isLikeBrowser: true });
}

/** The mixin of documents, fragments and elements: the DOM's ParentNode, and searching. */
export class DraftParent extends DraftNode {
  /** A live list of the children that are elements. */
  get children(): DraftCollection {
    return this[HANDLE].sameObject('children', () => collection(this[HANDLE], null));
  }

  /** How many of the children are elements. */
  get childElementCount(): number {
    return this.children.length;
  }

  /** The first child that is an element, past any text and comments, or `null`. */
  get firstElementChild(): DraftElement | null {
    return this[HANDLE].draftNodeOf(edgeChild(this[HANDLE].working, 1));
  }

  /** The last child that is an element, before any text and comments, or `null`. */
  get lastElementChild(): DraftElement | null {
    return this[HANDLE].draftNodeOf(edgeChild(this[HANDLE].working, -1));
  }

  /** Adds draft nodes, frozen nodes and strings after the last child. A string is text, never markup. */
  append(...nodes: DraftContent[]): void {
    preInsert(this[HANDLE], convertNodes(this[HANDLE], nodes), null);
  }

  /** Adds draft nodes, frozen nodes and strings before the first child. A string is text, never markup. */
  prepend(...nodes: DraftContent[]): void {
    preInsert(this[HANDLE], convertNodes(this[HANDLE], nodes), this[HANDLE].working.children.at(0));
  }

  /** Puts nodes and strings in the place of all children. Without any, it empties this node. */
  replaceChildren(...nodes: DraftContent[]): void {
    replaceAll(this[HANDLE], convertNodes(this[HANDLE], nodes));
  }

  /** The first descendant that matches a CSS selector, or `null`. Throws a `SyntaxError` for a bad selector. */
  querySelector(selector: string): DraftElement | null {
    return this[HANDLE].draftNodeOf(
      findBelow(this[HANDLE].working, selectorFor(this[HANDLE], selector), 1)[0],
    );
  }

  /** The descendants that match a CSS selector, in document order. The list is not live. */
  querySelectorAll(selector: string): DraftNodeList<DraftElement> {
    const found = findBelow(this[HANDLE].working, selectorFor(this[HANDLE], selector));
    return new DraftNodeList(new NodeSource<DraftElement>(this[HANDLE], found));
  }

  /**
   * The first descendant with this ID, or `null`. With `standard: 'level3'`, an `id` in XML has to be marked as one.
   */
  getElementById(id: string): DraftElement | null {
    const { working, standard, isInHtml } = this[HANDLE];
    const test = hasId(
      toText(id),
      standard.hasIdsByName || isInHtml ? actsAsId : (attribute) => attribute.isId ?? false,
    );
    return this[HANDLE].draftNodeOf(findBelow(working, byRecord(test), 1)[0]);
  }

  /** A live list of the descendants with this name, prefix included. `'*'` matches all. */
  getElementsByTagName(name: string): DraftCollection {
    const { isInHtml } = this[HANDLE];
    const wanted = toText(name);
    const test = hasTagName(wanted, (element) => isInHtml && ignoresCase(element));
    return collection(this[HANDLE], byRecord(test, wanted));
  }

  /** A live list of the descendants with this namespace and local name. Either can be `'*'`. */
  getElementsByTagNameNS(namespace: string | null, localName: string): DraftCollection {
    const [uri, wanted] = [toNullable(namespace), toText(localName)];
    return collection(this[HANDLE], byRecord(hasTagNameNS(uri, wanted), wanted));
  }

  /** A live list of the descendants that have all these classes, which spaces separate. */
  getElementsByClassName(names: string): DraftCollection {
    const tests = tokensIn(toText(names)).map((name) => hasIdOrClass('class', name, this[HANDLE].caseRules));
    return collection(
      this[HANDLE],
      byRecord((element) => tests.length > 0 && tests.every((test) => test(element))),
    );
  }
}

export interface DraftFragment extends DraftParent {}

/** The DOM's DocumentFragment. */
export class DraftFragment extends DraftNode {}
defineInterface(DraftFragment, 'DocumentFragment', { includes: [DraftParent] });
