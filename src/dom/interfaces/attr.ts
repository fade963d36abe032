import type { ElementNode } from '../../core/node/types.js';
import { attributeOf } from '../algorithms/attribute-list.js';
import { toText } from '../algorithms/conversions.js';
import { declarationOf } from '../algorithms/defaults.js';
import { HANDLE } from '../algorithms/handle.js';
import type { DraftElement } from './element.js';
import { DraftNode } from './node.js';
import { defineInterface } from './web-idl.js';

/** The DOM's TypeInfo. */
export interface DraftTypeInfo {
  /** An attribute's type in the DTD, such as `ID` or `CDATA`. `null` if none is declared. */
  readonly typeName: string | null;
  /** The URI of the XML standard if there is a type, since all types come from a DTD. */
  readonly typeNamespace: string | null;
  /** A DTD's types derive from nothing, so this is always false. */
  isDerivedFrom(namespace: string | null, name: string, method: number): boolean;
}

export function typeInfo(typeName: string | null): DraftTypeInfo {
  return Object.freeze({
    typeName,
    typeNamespace: typeName && 'http://www.w3.org/TR/REC-xml',
    isDerivedFrom: () => false,
  });
}

export interface DraftAttr {
  /** The same as `value`, except that setting `null` gives an empty string. */
  get nodeValue(): string;
  set nodeValue(value: string | null);
}

/** The DOM's Attr. */
export class DraftAttr extends DraftNode {
  /** The name with its prefix, such as `xml:lang`. */
  get name(): string {
    return this.nodeName;
  }

  /** The text, with references expanded. Setting it makes a DTD's default `specified`. */
  get value(): string {
    return attributeOf(this[HANDLE].working).value;
  }

  set value(value: string) {
    this.nodeValue = toText(value);
  }

  /** The element that has this attribute, or `null`. An attribute's `parentNode` is always `null`. */
  get ownerElement(): DraftElement | null {
    return this[HANDLE].draftNodeOf(this[HANDLE].working.parent);
  }

  /** False while the attribute is only a default that the DTD supplied. */
  get specified(): boolean {
    const { working } = this[HANDLE];
    return !working.parent || attributeOf(working).specified !== false;
  }

  /** Whether it is marked as its element's ID, as a DTD or `setIdAttribute` does. */
  get isId(): boolean {
    const { working } = this[HANDLE];
    return working.parent !== null && attributeOf(working).isId === true;
  }

  /** The type that the DTD declares for this attribute. */
  get schemaTypeInfo(): DraftTypeInfo {
    const element = this.ownerElement;
    if (!element) return typeInfo(null);
    const validated = this[HANDLE].owner?.parameters?.attributeTypes?.(
      (element[HANDLE].record as ElementNode).nodeName,
      this.name,
    );
    return typeInfo(validated ?? declarationOf(element[HANDLE], this.name)?.type ?? null);
  }
}

defineInterface(DraftAttr, 'Attr');
