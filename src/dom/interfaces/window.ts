/**
 * A window: a draft with the interface objects that DOM libraries ask for by name.
 *
 * All drafts share their prototypes, so the interfaces of any window fit the nodes of every draft. Only the
 * constructors that need a document are a window's own.
 */

import { DOCUMENT_NODE } from '../../core/node/constants.js';
import { describeNode } from '../../core/node/errors.js';
import { own } from '../../core/node/own.js';
import { makeDocument } from '../../core/node/records.js';
import type { DocumentNode, TreeNode } from '../../core/node/types.js';
import { handleIn } from '../algorithms/conversions.js';
import { HANDLE, type Handle } from '../algorithms/handle.js';
import { DraftAttr } from './attr.js';
import { reserveBrowserNames } from './browser-names.js';
import {
  DraftCdata,
  DraftCharacterData,
  DraftComment,
  DraftProcessingInstruction,
  DraftText,
} from './character-data.js';
import { DraftDocument, DraftXmlDocument } from './document.js';
import { DraftDocumentType } from './document-type.js';
import { DraftElement, DraftHtmlElement, DraftTemplate } from './element.js';
import { DraftImplementation } from './implementation.js';
import { DraftCollection, DraftNamedNodeMap, DraftNodeList } from './lists.js';
import { DraftNode } from './node.js';
import { DraftFragment } from './parent.js';
import { DraftParser, DraftSerializer, openInWindow } from './parsing.js';
import { DraftAbstractRange, DraftRange, DraftStaticRange } from './range.js';
import { DraftStringMap, DraftTokenList } from './reflection.js';
import { type DraftOptions, startSession } from './session.js';
import { DraftNodeIterator, DraftTreeWalker, FILTER_CONSTANTS } from './traversal.js';
import { type Class, defineConstants } from './web-idl.js';

/** An interface object, for `instanceof` and its prototype. */
type Interface<Instance> = (abstract new (...args: never[]) => Instance) & { readonly prototype: Instance };
type Constructor<Instance, Args extends unknown[] = []> = (new (
  ...args: Args
) => Instance) & { readonly prototype: Instance };
type ConstantsOf<Instance> = {
  readonly [Key in keyof Instance as Key extends Uppercase<string> ? Key : never]: Instance[Key];
};

/** What `createWindow` gives. */
export interface DraftWindow {
  readonly document: DraftDocument;
  readonly window: DraftWindow;
  readonly location: { readonly href: string };
  readonly navigator: { readonly userAgent: string };
  setTimeout(callback: () => void, delay?: number): unknown;
  clearTimeout(timer: unknown): void;

  readonly Document: Constructor<DraftDocument>;
  readonly DocumentFragment: Constructor<DraftFragment>;
  readonly Text: Constructor<DraftText, [data?: string]>;
  readonly Comment: Constructor<DraftCharacterData, [data?: string]>;
  readonly Range: Constructor<DraftRange> & ConstantsOf<DraftRange>;
  readonly StaticRange: typeof DraftStaticRange;
  readonly DOMParser: Constructor<DraftParser>;
  readonly XMLSerializer: Constructor<DraftSerializer>;
  readonly DOMException: Constructor<Error & { readonly code: number }, [message?: string, name?: string]>;

  readonly Node: Interface<DraftNode> & ConstantsOf<DraftNode>;
  readonly XMLDocument: Interface<DraftDocument>;
  readonly DocumentType: Interface<DraftDocumentType>;
  readonly Element: Interface<DraftElement>;
  readonly HTMLElement: Interface<DraftElement>;
  readonly HTMLTemplateElement: Interface<DraftElement & { readonly content: DraftFragment }>;
  readonly Attr: Interface<DraftAttr>;
  readonly CharacterData: Interface<DraftCharacterData>;
  readonly CDATASection: Interface<DraftText>;
  readonly ProcessingInstruction: Interface<DraftProcessingInstruction>;
  readonly DOMImplementation: Interface<DraftImplementation>;
  readonly NodeList: Interface<DraftNodeList>;
  readonly HTMLCollection: Interface<DraftCollection>;
  readonly NamedNodeMap: Interface<DraftNamedNodeMap>;
  readonly DOMTokenList: Interface<DraftTokenList>;
  readonly DOMStringMap: Interface<object>;
  readonly AbstractRange: Interface<DraftAbstractRange>;
  readonly NodeIterator: Interface<DraftNodeIterator>;
  readonly TreeWalker: Interface<DraftTreeWalker>;
  readonly NodeFilter: typeof FILTER_CONSTANTS;
}

/** The interfaces that are the same object in every window. */
const SHARED: readonly Class[] = [
  DraftStaticRange,
  DraftSerializer,
  DraftNode,
  DraftXmlDocument,
  DraftDocumentType,
  DraftElement,
  DraftHtmlElement,
  DraftTemplate,
  DraftAttr,
  DraftCharacterData,
  DraftCdata,
  DraftProcessingInstruction,
  DraftImplementation,
  DraftNodeList,
  DraftCollection,
  DraftNamedNodeMap,
  DraftTokenList,
  DraftStringMap,
  DraftAbstractRange,
  DraftNodeIterator,
  DraftTreeWalker,
];

/** The constructors that need a window's document. */
const BOUND: readonly [Class, (document: DraftDocument, data?: string) => object][] = [
  [
    DraftDocument,
    (document) => openInWindow(document[HANDLE], makeDocument({ contentType: 'application/xml' })),
  ],
  [DraftFragment, (document) => document.createDocumentFragment()],
  [DraftText, (document, data = '') => document.createTextNode(data)],
  [DraftComment, (document, data = '') => document.createComment(data)],
  [DraftRange, (document) => document.createRange()],
  [DraftParser, (document) => new DraftParser(document[HANDLE])],
];

// Each window has its own proxy for these classes, and `text.constructor === window.Text` has to hold. So
// `constructor` is a getter, which finds the window through the node.
for (const [shared] of BOUND) {
  Object.defineProperty(shared.prototype, 'constructor', {
    get(this: { startContainer?: DraftNode }): unknown {
      const node = Object.hasOwn(this, 'constructor') ? null : (this.startContainer ?? this);
      return handleIn(node)?.session.window?.[shared.name] ?? shared;
    },
  });
}

/** A class that users can call with `new`, which `create` answers. */
function bindConstructor(shared: Class, create: (data?: string) => object): Class {
  return new Proxy(shared, {
    construct: (_, [data], subclass) => Object.setPrototypeOf(create(data), subclass.prototype),
    get: (_, key) => (key === 'length' ? 0 : Reflect.get(shared, key)),
  });
}

function NodeFilter(): never {
  throw new TypeError('NodeFilter only holds constants');
}
defineConstants(NodeFilter, FILTER_CONSTANTS);

/**
 * A draft of a document, with the interface objects that DOM libraries look for on a window. It sets no global and
 * loads nothing. `finishDraft(window.document)` gives the edited tree.
 */
export function createWindow(root: DocumentNode, options?: DraftOptions): DraftWindow {
  const record: TreeNode = own(root, 'the root');
  if (record.nodeType !== DOCUMENT_NODE) {
    throw new TypeError(
      `A window needs a document, but got ${describeNode(record)}. Put it in one with htmlDocument or xmlDocument`,
    );
  }
  const window: Record<string, unknown> = {};
  const document = startSession(record, options, { window: window }).draftNode as DraftDocument;
  const inert = document[HANDLE].contentOwner as Handle;
  reserveBrowserNames(inert.draftNode);
  for (const shared of SHARED) window[shared.name] = shared;
  for (const [shared, create] of BOUND)
    window[shared.name] = bindConstructor(shared, (data) => create(document, data));
  return Object.assign(window, {
    document,
    window,
    NodeFilter,
    DOMException,
    // jQuery and mark.js read these as they start.
    location: { href: document.URL ?? 'about:blank' },
    navigator: { userAgent: 'persistent-dom' },
    setTimeout: setTimeout.bind(globalThis),
    clearTimeout: clearTimeout.bind(globalThis),
  }) as unknown as DraftWindow;
}
