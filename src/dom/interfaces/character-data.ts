import { ELEMENT_NODE } from '../../core/node/constants.js';
import { finish } from '../../core/node/records.js';
import { checkOffset, isSpace } from '../../core/node/text.js';
import type { DataNode, ProcessingInstructionNode, TextNode } from '../../core/node/types.js';
import { holderOf } from '../../core/working/navigation.js';
import { toCount, toData, toText } from '../algorithms/conversions.js';
import { HANDLE, type Handle } from '../algorithms/handle.js';
import { parentHandle, preInsert, remove } from '../algorithms/mutation.js';
import { logicallyAdjacent, removableFor } from '../algorithms/whole-text.js';
import { DraftChild } from './child.js';
import { DraftNode } from './node.js';
import { defineInterface } from './web-idl.js';

function toOffset(node: Handle, value: number): number {
  const offset = toCount(node, value);
  checkOffset(node.record as DataNode, offset);
  return offset;
}

export interface DraftCharacterData extends DraftChild {
  /** The same as `data`, so never `null`. */
  get nodeValue(): string;
  set nodeValue(value: string | null);
}

/** The DOM's CharacterData. */
export class DraftCharacterData extends DraftNode {
  /**
   * The characters, with nothing escaped. Setting it replaces them all: `replaceData` lets ranges keep their places.
   */
  get data(): string {
    return (this[HANDLE].record as DataNode).data;
  }

  set data(value: string) {
    this.nodeValue = toData(value);
  }

  /** The length of `data` in UTF-16 code units, which all offsets count. */
  get length(): number {
    return this.data.length;
  }

  /** Up to `count` code units from `offset` on. Throws an `IndexSizeError` for an offset past the end. */
  substringData(offset: number, count: number): string {
    const start = toOffset(this[HANDLE], offset);
    return this.data.slice(start, start + toCount(this[HANDLE], count));
  }

  /** Replaces up to `count` code units from `offset` on. Throws an `IndexSizeError` for an offset past the end. */
  replaceData(offset: number, count: number, data: string): void {
    const handle = this[HANDLE];
    handle.edit().splice(handle.working, {
      offset: toOffset(handle, offset),
      count: toCount(handle, count),
      inserted: toText(data),
    });
  }

  /** Adds text at the end. A range that ends there stays before it. */
  appendData(data: string): void {
    this.replaceData(this.length, 0, data);
  }

  /** Adds text at `offset`. Throws an `IndexSizeError` for an offset past the end. */
  insertData(offset: number, data: string): void {
    this.replaceData(offset, 0, data);
  }

  /** Removes up to `count` code units from `offset` on. Throws an `IndexSizeError` for an offset past the end. */
  deleteData(offset: number, count: number): void {
    this.replaceData(offset, count, '');
  }
}

defineInterface(DraftCharacterData, 'CharacterData', { includes: [DraftChild] });

/** The DOM's Comment. */
export class DraftComment extends DraftCharacterData {}
defineInterface(DraftComment, 'Comment');

/** The DOM's ProcessingInstruction. */
export class DraftProcessingInstruction extends DraftCharacterData {
  /** The name after `<?`, such as `xml-stylesheet`. */
  get target(): string {
    return (this[HANDLE].record as ProcessingInstructionNode).target;
  }
}

defineInterface(DraftProcessingInstruction, 'ProcessingInstruction');

/** The DOM's Text. A CDATASection is one too. */
export class DraftText extends DraftCharacterData {
  /** This text with the Text nodes and CDATA sections that touch it, also through entity references. */
  get wholeText(): string {
    return logicallyAdjacent(this[HANDLE].working)
      .map(({ record }) => (record as TextNode).data)
      .join('');
  }

  /** Whether this is white space in an element that the DTD declares to hold only elements. */
  get isElementContentWhitespace(): boolean {
    const parent = holderOf(this[HANDLE].working)?.record;
    return (
      parent?.nodeType === ELEMENT_NODE &&
      isSpace(this.data) &&
      (this[HANDLE].dtd?.elementContent.includes(parent.nodeName) ?? false)
    );
  }

  /**
   * Moves the text from `offset` on into a new next sibling, and gives that. Throws an `IndexSizeError` for an
   * offset past the end.
   */
  splitText(offset: number): DraftText {
    const handle = this[HANDLE];
    return handle.handleOf(handle.edit().split(handle.working, toOffset(handle, offset)))
      .draftNode as DraftText;
  }

  /** Replaces all the nodes of `wholeText` by one, and gives that. For `''` it removes them and gives `null`. */
  replaceWholeText(content: string | null): DraftText | null {
    const handle = this[HANDLE];
    const data = toText(content ?? '');
    const removed = new Set(logicallyAdjacent(handle.working).map(removableFor));
    const place = handle.handleOf(removableFor(handle.working));
    place.edit();
    const parent = parentHandle(place);
    const recipient =
      place === handle
        ? handle
        : handle.create(finish({ nodeType: handle.record.nodeType, data: '' } as TextNode));
    if (data !== '') {
      if (recipient !== handle && parent) preInsert(parent, [recipient], place.working);
      removed.delete(recipient.working);
      (recipient.draftNode as DraftText).data = data;
    }
    for (const node of removed) remove(handle.handleOf(node));
    return data === '' ? null : (recipient.draftNode as DraftText);
  }
}

defineInterface(DraftText, 'Text');

/** The DOM's CDATASection. */
export class DraftCdata extends DraftText {}
defineInterface(DraftCdata, 'CDATASection');
