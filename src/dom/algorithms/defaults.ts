/** What a document's DTD says about the attributes of a draft's elements. */

import { attributeName, PARSED_ATTRIBUTE_NAMES } from '../../core/node/names.js';
import { makeAttribute, revise } from '../../core/node/records.js';
import type { AttributeDeclaration, AttributeNode, ElementNode } from '../../core/node/types.js';
import { locateNamespace } from '../../core/tree/namespaces.js';
import { cursorOf } from '../../core/working/navigation.js';
import { dtdOf } from '../../formats/xml/dtd.js';
import type { Handle } from './handle.js';

function declarationsOf(element: Handle): ReadonlyMap<string, AttributeDeclaration> | undefined {
  const doctype = element.dtd;
  return doctype && dtdOf(doctype).attributeLists.get((element.record as ElementNode).nodeName)?.byName;
}

export function declarationOf(element: Handle, name: string): AttributeDeclaration | undefined {
  return declarationsOf(element)?.get(name);
}

/** An attribute with the `defaultValue` and `isId` that the DTD gives it on an element. */
export function asDeclared(element: Handle, attribute: AttributeNode): AttributeNode {
  if (!element.dtd) return attribute;
  const declaration = declarationOf(element, attribute.nodeName);
  const defaultValue = declaration?.defaultValue ?? undefined;
  const isId = attribute.isId || declaration?.type === 'ID' || undefined;
  return defaultValue === attribute.defaultValue && isId === attribute.isId
    ? attribute
    : revise(attribute, { defaultValue, isId });
}

/** The attributes that the DTD gives an element by default. */
export function defaultsOf(element: Handle): AttributeNode[] {
  const declarations = declarationsOf(element);
  const lookup = (prefix: string): string | null =>
    locateNamespace(cursorOf(element.working), prefix) ??
    (declarations?.get(`xmlns:${prefix}`)?.defaultValue || null);
  return [...(declarations?.values() ?? [])].flatMap(({ name, defaultValue }) => {
    if (defaultValue === null) return [];
    const attribute = makeAttribute(attributeName(name, PARSED_ATTRIBUTE_NAMES, lookup), defaultValue);
    return asDeclared(element, revise(attribute, { specified: false }));
  });
}
