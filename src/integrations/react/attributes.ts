/** The attributes that an element is shown with, and a ref that sets those that React's props can't express. */

import { XLINK_NAMESPACE, XML_NAMESPACE } from '../../core/node/constants.js';
import { asciiLowerCase } from '../../core/node/names.js';
import type { AttributeNode, ElementNode } from '../../core/node/types.js';
import { nameIn, type Scope } from './tags.js';

/** Values by attribute name, as HTML spells it. */
export type Attributes = ReadonlyMap<string, string>;

const PREFIXES: ReadonlyMap<string | null, string> = /* @__PURE__ */ new Map([
  [XLINK_NAMESPACE, 'xlink'],
  [XML_NAMESPACE, 'xml'],
]);

/** Browsers keep adding events, so all that could name one counts. No event is as short as the `ce` of `once`. */
const EVENT_HANDLER = /^on(?!line$|boarding$)[a-z]{3,}$/i;
/** The elements whose name or ID becomes a property of their form, or of the document. */
const NAMED = /^(?:button|embed|fieldset|form|iframe|img|input|object|output|select|textarea)$/;
/** The members of a node that React relies on. `<input name="appendChild">` would hide that of its form. */
const NODE_MEMBER =
  /^(?:(?:append|remove|first|last)Child|(?:insert|move)Before|(?:get|set|has|remove)Attribute(?:NS)?|(?:add|remove)EventListener|(?:next|previous)Sibling|node(?:Name|Type)|parentNode|ownerDocument|getRootNode|namespaceURI|tagName|textContent)$/;
const NAMED_IN_DOCUMENT = /^(?:embed|form|iframe|img|object)$/;
const DOCUMENT_MEMBER =
  /^(?:create(?:Element(?:NS)?|TextNode|Event)|getElements?By\w+|querySelector(?:All)?|(?:active|document)Element|defaultView|body|head|title|cookie)$/;
const URL_ATTRIBUTE = /^(?:href|xlink:href|src|data|action|formaction)$/i;

function nameOf({ namespaceURI, nodeName, localName }: AttributeNode, scope: Scope): string | null {
  const prefix = PREFIXES.get(namespaceURI);
  if (prefix) return `${prefix}:${localName}`;
  if (namespaceURI !== null && nodeName.startsWith('xlink:')) return null;
  return scope === 'html' && /^style$/i.test(nodeName) ? 'style' : nodeName;
}

/** Whether an attribute would act on more than its own element. */
function reachesOutside(tag: string, name: string, value: string): boolean {
  if (/^(?:name|id)$/i.test(name))
    return (
      (NAMED.test(tag) && NODE_MEMBER.test(value)) ||
      (NAMED_IN_DOCUMENT.test(tag) &&
        (tag === 'object' || /^name$/i.test(name)) &&
        DOCUMENT_MEMBER.test(value))
    );
  // From a server, this template would become the shadow root of its parent.
  return EVENT_HANDLER.test(name) || (tag === 'template' && asciiLowerCase(name) === 'shadowrootmode');
}

export function attributesOf(element: ElementNode, scope: Scope): Attributes {
  const tag = nameIn(element, scope);
  const attributes = new Map<string, string>();
  for (const attribute of element.attributes) {
    const name = nameOf(attribute, scope);
    if (name !== null && !reachesOutside(tag, name, attribute.value)) attributes.set(name, attribute.value);
  }
  return attributes;
}

/** React 19 blocks these, and they stay blocked. */
function isScriptUrl(name: string, value: string): boolean {
  return URL_ATTRIBUTE.test(name) && /^[\0- ]*javascript:/i.test(value.replace(/[\t\n\r]/g, ''));
}

function setAttribute(target: HTMLElement, name: string, value: string): void {
  if (target.getAttribute(name) === value || isScriptUrl(name, value)) return;
  try {
    // A content security policy may forbid the attribute, but allows the property.
    if (name === 'style' && 'cssText' in target.style) target.style.cssText = value;
    else if (name.startsWith('xlink:')) target.setAttributeNS(XLINK_NAMESPACE, name, value);
    else target.setAttribute(name, value);
  } catch {
    // The parser takes names that `setAttribute` refuses, such as `=a`. They mean nothing to a browser.
  }
}

/** The attributes that our own props, or React itself, add to some elements. */
const ADDED: readonly [tag: RegExp, name: string][] = [
  [/^(?:input|option)$/, 'value'],
  [/^(?:title|meta|link|style|script)$/, 'itemprop'],
  // In MathML the name keeps its case.
  [/^(?:title|style)$/, 'itemProp'],
];

const lastSet = new WeakMap<Element, Attributes>();

/**
 * A ref that gives an element just these attributes, after React has set its props. It touches only those that changed
 * in the tree, so a `details` that the user opened stays open.
 */
export function attributesRef(attributes: Attributes): (target: HTMLElement | null) => void {
  return (target) => {
    if (!target) return;
    const last = lastSet.get(target);
    lastSet.set(target, attributes);
    const added = ADDED.flatMap(([tag, name]) => (tag.test(target.localName) ? name : []));
    for (const name of [...added, ...(last?.keys() ?? [])])
      if (!attributes.has(name) && !attributes.has(asciiLowerCase(name))) target.removeAttribute(name);
    for (const [name, value] of attributes) if (last?.get(name) !== value) setAttribute(target, name, value);
  };
}
