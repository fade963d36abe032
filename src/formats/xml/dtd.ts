import { decodeHTMLStrict } from 'entities/decode';
import type {
  AttributeDeclaration,
  DocumentTypeNode,
  EntityNode,
  NotationNode,
} from '../../core/node/types.js';

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** An entity's declaration. An external one gets its text and encoding once it is read. */
export interface Entity
  extends Mutable<Omit<EntityNode, 'nodeType' | 'childNodes' | 'spelling' | 'userData'>> {
  /** Whether it was declared outside the document's own text, which a standalone document can't rely on. */
  readonly isDeclaredOutside: boolean;
}

export function declareEntity(nodeName: string, fields: Partial<Entity>): Entity {
  const identifiers = { publicId: null, systemId: null, notationName: null, baseURI: null };
  const text = { replacementText: null, xmlVersion: null, xmlEncoding: null, inputEncoding: null };
  return { nodeName, ...identifiers, ...text, isDeclaredOutside: false, ...fields };
}

/** The declared attributes of one element type. */
export interface AttributeList {
  readonly byName: Map<string, AttributeDeclaration>;
  readonly defaults: AttributeDeclaration[];
}

/** The public identifiers under which browsers know HTML's named characters, and their close kin. */
const HTML_ENTITY_DTDS = /^-\/\/(?:W3C|WAPFORUM)\/\/DTD (?:XHTML|MathML)\b/;

/** What a DTD declares, in the form that the parser and the serializer look things up in. */
export class Dtd {
  readonly entities = new Map<string, Entity>();
  readonly parameterEntities = new Map<string, Entity>();
  readonly notations = new Map<string, NotationNode>();
  readonly attributeLists = new Map<string, AttributeList>();
  readonly elementContent = new Set<string>();
  publicId = '';
  /**
   * Whether it has an external subset or uses parameter entities. An undeclared entity is then no error, as it may
   * be declared in what was not read.
   */
  mayBeIncomplete = false;
  private readonly htmlEntities = new Map<string, Entity>();

  /** The first declaration of an attribute is the one that counts. */
  declareAttribute(declaration: AttributeDeclaration): void {
    const list: AttributeList = this.attributeLists.get(declaration.element) ?? {
      byName: new Map(),
      defaults: [],
    };
    this.attributeLists.set(declaration.element, list);
    if (list.byName.has(declaration.name)) return;
    list.byName.set(declaration.name, Object.freeze(declaration));
    if (declaration.defaultValue !== null) list.defaults.push(declaration);
  }

  attribute(element: string, name: string): AttributeDeclaration | undefined {
    return this.attributeLists.get(element)?.byName.get(name);
  }

  entity(name: string): Entity | undefined {
    return this.entities.get(name) ?? this.htmlEntities.get(name) ?? this.htmlEntity(name);
  }

  private htmlEntity(name: string): Entity | undefined {
    const reference = `&${name};`;
    const text = HTML_ENTITY_DTDS.test(this.publicId) ? decodeHTMLStrict(reference) : reference;
    if (text === reference) return undefined;
    const replacementText = text.replace(/[<&\t\n]/g, (character) => `&#${character.charCodeAt(0)};`);
    this.htmlEntities.set(name, declareEntity(name, { replacementText }));
    return this.htmlEntities.get(name);
  }
}

const dtds = new WeakMap<DocumentTypeNode, Dtd>();

/** What a document type's record says that its DTD declares. */
export function dtdOf(doctype: DocumentTypeNode): Dtd {
  const known = dtds.get(doctype);
  if (known) return known;
  const dtd = new Dtd();
  dtd.publicId = doctype.publicId;
  dtd.mayBeIncomplete = doctype.systemId !== '' || /%[^\s;]+;/.test(doctype.internalSubset ?? '');
  for (const { nodeName, systemId, notationName, replacementText } of doctype.entities) {
    dtd.entities.set(nodeName, declareEntity(nodeName, { systemId, notationName, replacementText }));
  }
  for (const declaration of doctype.attributeDeclarations) dtd.declareAttribute(declaration);
  dtds.set(doctype, dtd);
  return dtd;
}

/** What XML makes of the value of an attribute of a declared type. */
export function normalizeValue(value: string, type: string): string {
  return type === 'CDATA' ? value : value.replace(/ +/g, ' ').replace(/^ | $/g, '');
}
