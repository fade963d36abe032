/** Starting a draft, and choosing the interface of each node in it. */

import { Editor } from '../../changes/operations/editor.js';
import { TrackingEditor } from '../../changes/operations/tracking-editor.js';
import { expectOneOf, expectOptions } from '../../core/node/arguments.js';
import {
  ATTRIBUTE_NODE,
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_NODE,
  ENTITY_REFERENCE_NODE,
  NOTATION_NODE,
  PROCESSING_INSTRUCTION_NODE,
  TEXT_NODE,
} from '../../core/node/constants.js';
import { own } from '../../core/node/own.js';
import { makeDocument } from '../../core/node/records.js';
import type { TreeNode } from '../../core/node/types.js';
import { isHtmlTree } from '../../core/tree/read.js';
import { isInQuirksMode } from '../../core/working/quirks.js';
import { Working } from '../../core/working/working.js';
import type { Limits } from '../../formats/shared/limits.js';
import { Handle, type Session } from '../algorithms/handle.js';
import { BROWSER, LEVEL_3 } from '../algorithms/standards.js';
import { DraftAttr } from './attr.js';
import { DraftCdata, DraftComment, DraftProcessingInstruction, DraftText } from './character-data.js';
import { DraftEntityReference } from './child.js';
import { DraftDocument, DraftXmlDocument } from './document.js';
import { DraftDocumentType, DraftEntity, DraftNotation } from './document-type.js';
import { DraftElement, elementInterface } from './element.js';
import type { DraftNode } from './node.js';
import { DraftFragment } from './parent.js';

/** Options of `edit`, `createDraft` and `view`. The limits are on `innerHTML` and its kin. */
export interface DraftOptions extends Limits {
  /** Where the two contradict each other: `'browser'`, the default, or `'level3'`. */
  readonly standard?: 'browser' | 'level3';
}

const NODE_CLASSES: Readonly<Record<TreeNode['nodeType'], new (handle: Handle) => DraftNode>> = {
  [ELEMENT_NODE]: DraftElement,
  [ATTRIBUTE_NODE]: DraftAttr,
  [TEXT_NODE]: DraftText,
  [CDATA_SECTION_NODE]: DraftCdata,
  [ENTITY_REFERENCE_NODE]: DraftEntityReference,
  [ENTITY_NODE]: DraftEntity,
  [PROCESSING_INSTRUCTION_NODE]: DraftProcessingInstruction,
  [COMMENT_NODE]: DraftComment,
  [DOCUMENT_NODE]: DraftDocument,
  [DOCUMENT_TYPE_NODE]: DraftDocumentType,
  [DOCUMENT_FRAGMENT_NODE]: DraftFragment,
  [NOTATION_NODE]: DraftNotation,
};

const NO_OPTIONS: DraftOptions = {};
const STANDARDS = ['browser', 'level3'] as const;
const EMPTY_XML = makeDocument({});
const EMPTY_HTML = makeDocument({ contentType: 'text/html' });

function createDraftNode(handle: Handle): DraftNode {
  const { record } = handle;
  if (record.nodeType === ELEMENT_NODE) return new (elementInterface(record))(handle);
  const isXmlDocument = record.nodeType === DOCUMENT_NODE && !handle.isInHtml && !handle.isPlainDocument;
  return new (isXmlDocument ? DraftXmlDocument : NODE_CLASSES[record.nodeType])(handle);
}

export function startSession(
  root: TreeNode,
  options: DraftOptions | undefined,
  {
    state = 'open',
    isLogged = false,
    window = null,
  }: Partial<Pick<Session, 'state' | 'window'>> & { isLogged?: boolean } = {},
): Handle {
  const record = own(root, 'the root');
  const settings = options === undefined ? NO_OPTIONS : { ...expectOptions(options) };
  const isLevel3 =
    expectOneOf(expectOptions(options).standard ?? 'browser', STANDARDS, 'standard') === 'level3';
  const editor = isLogged ? new TrackingEditor(record, { isLogged }) : new Editor(record);
  const session = {
    editor,
    standard: isLevel3 ? LEVEL_3 : BROWSER,
    options: settings,
    state,
    window,
    hasAnnotations: false,
    createDraftNode,
  };
  if (record.nodeType === DOCUMENT_NODE) {
    return Object.assign(new Handle(editor.root, session, null), { isQuirks: isInQuirksMode(editor.root) });
  }
  // A lone node gets an empty document, so that `ownerDocument.createElement` works.
  const owner = isHtmlTree(record) ? EMPTY_HTML : EMPTY_XML;
  return new Handle(editor.root, session, new Handle(new Working(owner), session, null));
}
