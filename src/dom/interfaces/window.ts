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
type Interface<Instance> = (abstract new (
  ...args: never[]
) => Instance) & {
  /** Shared by all windows, so a change to it shows in every draft. */
  readonly prototype: Instance;
};
type Constructor<Instance, Args extends unknown[] = []> = (new (
  ...args: Args
) => Instance) & {
  /** Shared by all windows, so a change to it shows in every draft. */
  readonly prototype: Instance;
};
type ConstantsOf<Instance> = {
  readonly [Key in keyof Instance as Key extends Uppercase<string> ? Key : never]: Instance[Key];
};

/** What `createWindow` gives. */
export interface DraftWindow {
  /** The draft. `finishDraft(window.document)` gives the edited tree. */
  readonly document: DraftDocument;
  /** This same object, as in a browser. */
  readonly window: DraftWindow;
  /** Only for libraries that read it as they start. Nothing is ever loaded. */
  readonly location: {
    /** The document's URL when the window was made. */
    readonly href: string;
  };
  /** Only for libraries that read it as they start. */
  readonly navigator: {
    /** Always `'persistent-dom'`. */
    readonly userAgent: string;
  };
  /** The host's own. A callback that runs after `finishDraft` can't change the draft. */
  setTimeout(callback: () => void, delay?: number): unknown;
  /** The host's own, which cancels a timer of `setTimeout`. */
  clearTimeout(timer: unknown): void;

  /** `new` gives an empty XML document, apart from the window's. */
  readonly Document: Constructor<DraftDocument>;
  /** `new` gives an empty fragment of the window's document. */
  readonly DocumentFragment: Constructor<DraftFragment>;
  /** `new` gives a Text node of the window's document. */
  readonly Text: Constructor<DraftText, [data?: string]>;
  /** `new` gives a comment of the window's document. */
  readonly Comment: Constructor<DraftCharacterData, [data?: string]>;
  /** `new` gives a live range at the start of the window's document. */
  readonly Range: Constructor<DraftRange> & ConstantsOf<DraftRange>;
  /** `new` gives a range whose ends don't follow changes. */
  readonly StaticRange: typeof DraftStaticRange;
  /** Parses a string into a draft document, apart from the window's. */
  readonly DOMParser: Constructor<DraftParser>;
  /** Writes a draft node as a browser does. To save a file, use `encodeXml` on the finished tree. */
  readonly XMLSerializer: Constructor<DraftSerializer>;
  /** The host's own class, which the DOM's errors are instances of. */
  readonly DOMException: Constructor<
    Error & {
      /** The old number of the error, or 0. `name` says more. */
      readonly code: number;
    },
    [message?: string, name?: string]
  >;

  /** For `instanceof`, and for constants such as `ELEMENT_NODE`. It fits the nodes of every draft. */
  readonly Node: Interface<DraftNode> & ConstantsOf<DraftNode>;
  /** For `instanceof`. It adds no members to `Document`. */
  readonly XMLDocument: Interface<DraftDocument>;
  /** For `instanceof`. `document.implementation` makes one. */
  readonly DocumentType: Interface<DraftDocumentType>;
  /** For `instanceof`: an element in any namespace. */
  readonly Element: Interface<DraftElement>;
  /** For `instanceof`: an element in the HTML namespace. It adds no members to `Element`. */
  readonly HTMLElement: Interface<DraftElement>;
  /** For `instanceof`: a `template`, whose children are in `content`. */
  readonly HTMLTemplateElement: Interface<
    DraftElement & {
      /** What the template holds. Searches from outside don't enter it. */
      readonly content: DraftFragment;
    }
  >;
  /** For `instanceof`. `document.createAttribute` makes one. */
  readonly Attr: Interface<DraftAttr>;
  /** For `instanceof`: text, a CDATA section, a comment or a processing instruction. */
  readonly CharacterData: Interface<DraftCharacterData>;
  /** For `instanceof`. Each is a `Text` too. */
  readonly CDATASection: Interface<DraftText>;
  /** For `instanceof`. `document.createProcessingInstruction` makes one. */
  readonly ProcessingInstruction: Interface<DraftProcessingInstruction>;
  /** The class of `document.implementation`. */
  readonly DOMImplementation: Interface<DraftImplementation>;
  /** The class of `childNodes` and of what `querySelectorAll` gives. */
  readonly NodeList: Interface<DraftNodeList>;
  /** The class of `children` and of what `getElementsByTagName` gives. */
  readonly HTMLCollection: Interface<DraftCollection>;
  /** The class of `attributes`, `entities` and `notations`. */
  readonly NamedNodeMap: Interface<DraftNamedNodeMap>;
  /** The class of `classList`. */
  readonly DOMTokenList: Interface<DraftTokenList>;
  /** The class of `dataset`. */
  readonly DOMStringMap: Interface<object>;
  /** For `instanceof`: a `Range` or a `StaticRange`. */
  readonly AbstractRange: Interface<DraftAbstractRange>;
  /** The class of what `document.createNodeIterator` gives. */
  readonly NodeIterator: Interface<DraftNodeIterator>;
  /** The class of what `document.createTreeWalker` gives. */
  readonly TreeWalker: Interface<DraftTreeWalker>;
  /** The constants for a traversal's `whatToShow`, and for a filter's answers. */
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
