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
  readonly typeName: string | null;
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
  get nodeValue(): string;
  set nodeValue(value: string | null);
}

/** The DOM's Attr. */
export class DraftAttr extends DraftNode {
  get name(): string {
    return this.nodeName;
  }

  get value(): string {
    return attributeOf(this[HANDLE].working).value;
  }

  set value(value: string) {
    this.nodeValue = toText(value);
  }

  get ownerElement(): DraftElement | null {
    return this[HANDLE].draftNodeOf(this[HANDLE].working.parent);
  }

  get specified(): boolean {
    const { working } = this[HANDLE];
    return !working.parent || attributeOf(working).specified !== false;
  }

  get isId(): boolean {
    const { working } = this[HANDLE];
    return working.parent !== null && attributeOf(working).isId === true;
  }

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
