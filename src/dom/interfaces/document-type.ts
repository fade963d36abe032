import type { DocumentTypeNode, EntityNode, NotationNode, TreeNode } from '../../core/node/types.js';
import { WorkingList } from '../../core/working/working.js';
import { HANDLE, type Handle } from '../algorithms/handle.js';
import { DraftChild } from './child.js';
import { DraftNamedNodeMap, NamedNodeSource } from './lists.js';
import { DraftNode } from './node.js';
import { defineInterface } from './web-idl.js';

function declarations<Item extends DraftNode>(
  doctype: Handle,
  records: readonly TreeNode[],
): DraftNamedNodeMap<Item> {
  const nodes = new WorkingList(doctype.working, records).all();
  for (const node of nodes) node.isLocked = true;
  return new DraftNamedNodeMap(new NamedNodeSource<Item>(doctype, nodes));
}

export interface DraftDocumentType extends DraftChild {}

/** The DOM's DocumentType. */
export class DraftDocumentType extends DraftNode {
  get #record(): DocumentTypeNode {
    return this[HANDLE].record as DocumentTypeNode;
  }

  /** The name after `<!DOCTYPE`, which should be the root element's. */
  get name(): string {
    return this.nodeName;
  }

  /** The identifier after `PUBLIC`. If there is none: `''`, or `null` with `standard: 'level3'`. */
  get publicId(): string | null {
    return this.#record.publicId || this[HANDLE].standard.absentIdentifier;
  }

  /** The URI of the external DTD, as written. If there is none: `''`, or `null` with `standard: 'level3'`. */
  get systemId(): string | null {
    return this.#record.systemId || this[HANDLE].standard.absentIdentifier;
  }

  /** The declarations between the square brackets, as text, or `null`. */
  get internalSubset(): string | null {
    return this.#record.internalSubset;
  }

  /** The general entities that the DTD declares, read-only. Parameter entities are not among them. */
  get entities(): DraftNamedNodeMap<DraftEntity> {
    return this[HANDLE].sameObject('entities', () => declarations(this[HANDLE], this.#record.entities));
  }

  /** The notations that the DTD declares, read-only. */
  get notations(): DraftNamedNodeMap<DraftNotation> {
    return this[HANDLE].sameObject('notations', () => declarations(this[HANDLE], this.#record.notations));
  }
}

defineInterface(DraftDocumentType, 'DocumentType', { includes: [DraftChild] });

/** The DOM's Notation. */
export class DraftNotation extends DraftNode {
  /** The identifier after `PUBLIC` in the declaration, or `null`. */
  get publicId(): string | null {
    return (this[HANDLE].record as NotationNode).publicId;
  }

  /** The URI in the declaration, as written, or `null`. */
  get systemId(): string | null {
    return (this[HANDLE].record as NotationNode).systemId;
  }
}

defineInterface(DraftNotation, 'Notation');

export interface DraftEntity extends DraftNotation {}

/** The DOM's Entity, which has a notation's identifiers and more. */
export class DraftEntity extends DraftNode {
  get #record(): EntityNode {
    return this[HANDLE].record as EntityNode;
  }

  /** The name after `NDATA` for an unparsed entity, and `null` for a parsed one. */
  get notationName(): string | null {
    return this.#record.notationName;
  }

  /** The encoding that an external entity's bytes were read in, or `null`. */
  get inputEncoding(): string | null {
    return this.#record.inputEncoding;
  }

  /** The encoding that an external entity's text declaration names, or `null`. */
  get xmlEncoding(): string | null {
    return this.#record.xmlEncoding;
  }

  /** The version that an external entity's text declaration names, or `null`. */
  get xmlVersion(): string | null {
    return this.#record.xmlVersion;
  }
}

defineInterface(DraftEntity, 'Entity', { includes: [DraftNotation] });
