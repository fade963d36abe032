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

  get name(): string {
    return this.nodeName;
  }

  get publicId(): string | null {
    return this.#record.publicId || this[HANDLE].standard.absentIdentifier;
  }

  get systemId(): string | null {
    return this.#record.systemId || this[HANDLE].standard.absentIdentifier;
  }

  get internalSubset(): string | null {
    return this.#record.internalSubset;
  }

  get entities(): DraftNamedNodeMap<DraftEntity> {
    return this[HANDLE].sameObject('entities', () => declarations(this[HANDLE], this.#record.entities));
  }

  get notations(): DraftNamedNodeMap<DraftNotation> {
    return this[HANDLE].sameObject('notations', () => declarations(this[HANDLE], this.#record.notations));
  }
}

defineInterface(DraftDocumentType, 'DocumentType', { includes: [DraftChild] });

/** The DOM's Notation. */
export class DraftNotation extends DraftNode {
  get publicId(): string | null {
    return (this[HANDLE].record as NotationNode).publicId;
  }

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

  get notationName(): string | null {
    return this.#record.notationName;
  }

  get inputEncoding(): string | null {
    return this.#record.inputEncoding;
  }

  get xmlEncoding(): string | null {
    return this.#record.xmlEncoding;
  }

  get xmlVersion(): string | null {
    return this.#record.xmlVersion;
  }
}

defineInterface(DraftEntity, 'Entity', { includes: [DraftNotation] });
