/** Makes views and their records, and uses the old ones again wherever nothing has changed. */

import { wrongType } from '../../core/node/arguments.js';
import {
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  DOCUMENT_NODE,
  PROCESSING_INSTRUCTION_NODE,
  TEXT_NODE,
} from '../../core/node/constants.js';
import { isIdentical, partOf } from '../../core/node/equality.js';
import { isDocumentType, isElement, isFragment } from '../../core/node/guards.js';
import { canHold, hasOwnChildren } from '../../core/node/hierarchy.js';
import { own } from '../../core/node/own.js';
import { childrenOf, EMPTY, revise, withChild, withChildren } from '../../core/node/records.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { withData, withMarks } from '../../core/node/spelling.js';
import { setData } from '../../core/node/text.js';
import type { DataNode, ElementNode, FragmentNode, TreeNode } from '../../core/node/types.js';
import { append, isSameList, sharedEnds } from '../../core/util/sequences.js';
import { foldTree } from '../../core/util/walk.js';
import type { Limits } from '../../formats/shared/limits.js';
import { limitOf } from '../../formats/shared/limits.js';
import { delimiterFault } from '../../formats/xml/characters.js';
import { unpack } from '../../storage/pack.js';
import { type FieldReader, hasSameOwnFields } from './fields.js';
import { CDATA, WHOLE } from './format.js';
import { measure } from './limits.js';
import { beginsText, dataOf, type Lister } from './listing.js';
import type { PlacedRun } from './pieces.js';
import { Piece, View } from './pieces.js';

/** An element or comment whose view is yet to be made, with its old one if it has one. */
interface Pending {
  readonly pieces: readonly Piece[];
  readonly old: View | null;
}

const isSameRun = (a: PlacedRun, b: PlacedRun): boolean =>
  a.client === b.client &&
  a.clock === b.clock &&
  a.boundary === b.boundary &&
  (typeof a.content !== 'string' || a.content === b.content);

/** Two edits can make a `--` or a `?>` that neither author wrote. A space takes the place of its last character. */
function repairedData(node: DataNode): string {
  return node.nodeType === COMMENT_NODE
    ? node.data.replace(/--/g, '- ').replace(/-$/, ' ')
    : node.data.replaceAll('?>', '? ');
}

/** The views that a node can hold, of those that lie in it. Of two roots or document types, the first counts. */
function allowedIn(
  parent: TreeNode,
  views: readonly View[],
  preferred: (rivals: View[]) => View | undefined,
): readonly View[] {
  const allowed = views.every(({ record }) => canHold(parent, record))
    ? views
    : views.filter(({ record }) => canHold(parent, record));
  if (parent.nodeType !== DOCUMENT_NODE) return allowed;
  const root = preferred(allowed.filter(({ record }) => isElement(record)));
  const doctype = allowed
    .slice(0, root && allowed.indexOf(root))
    .find(({ record }) => isDocumentType(record));
  return allowed.filter((view) => view === root || view === doctype || 'data' in view.record);
}

/** With fewer items, or more changes among them, it is as quick to list all. */
const [MIN_ITEMS, MAX_CHANGES] = [8, 16];

/**
 * The items of a long element that have to be listed again, and the old children that they replace. They reach from the
 * last plain child before the first change to the first after the last. Nothing merges or joins across such a child.
 */
function windowIn({
  pieces,
  changedItems,
  children,
  items: former,
  record,
}: View): { items: Piece['items']; start: number; end: number } | null {
  const [{ items }] = pieces;
  if (!Array.isArray(changedItems) || changedItems.length > MAX_CHANGES || items.length < MIN_ITEMS)
    return null;
  if (pieces.length > 1 || !isElement(record) || record.content) return null;
  const [same, sameAtEnd] = items === former ? [items.length, items.length] : sharedEnds(former, items);
  const indexes = changedItems.map((item) => items.indexOf(item)).filter((index) => index >= 0);
  const childAt = (index: number): number => {
    const item = items[index];
    const isPlain =
      item instanceof Piece && item.isExplicit && item.marks.length === 0 && item.view?.pieces.length === 1;
    return isPlain ? children.indexOf(item.view as View) : -1;
  };
  let first = Math.min(same, ...indexes) - 1;
  let last = Math.max(items.length - sameAtEnd - 1, first, ...indexes) + 1;
  while (first >= 0 && childAt(first) < 0) first--;
  while (last < items.length && childAt(last) < 0) last++;
  return {
    items: items.slice(Math.max(0, first), last + 1),
    start: first < 0 ? 0 : childAt(first),
    end: last < items.length ? childAt(last) + 1 : children.length,
  };
}

/** Makes the views of one document. */
export class ViewBuilder {
  constructor(
    private readonly lister: Lister,
    private readonly fields: FieldReader,
    private readonly limits: Limits,
    private readonly report: (error: unknown) => void,
  ) {}

  /** What a peer wrote in the wrong shape is left out. */
  private attempt<T>(read: () => T): T | null {
    try {
      return read();
    } catch (error) {
      this.report(error);
      return null;
    }
  }

  /** Of two roots, one that was removed and only stays around what another put in gives way. */
  private readonly preferred = (rivals: View[]): View | undefined =>
    rivals.find(({ pieces }) => pieces.length === 0 || !this.fields.isRemoved(pieces[0])) ?? rivals[0];

  private wholeView(runs: readonly PlacedRun[]): View {
    const record = unpack(runs[0].content[1], { maxNodes: limitOf(this.limits, 'maxNodes') }) as TreeNode;
    if (!('nodeType' in record) || 'data' in record || hasOwnChildren(record))
      wrongType('a node that is stored whole', 'read-only', record);
    return Object.assign(new View(record, EMPTY, runs), { size: measure(record).size });
  }

  private leafView(runs: readonly PlacedRun[], old: View | undefined): View | null {
    if (old && isSameList(old.runs, runs, isSameRun)) return old;
    const [kind, fields] = typeof runs[0].content === 'string' ? EMPTY : runs[0].content;
    if (kind === WHOLE) return this.attempt(() => this.wholeView(runs));
    const [data, marks] = dataOf(runs);
    const plain = Object.freeze({
      nodeType: kind === CDATA ? CDATA_SECTION_NODE : TEXT_NODE,
      data,
    }) as DataNode;
    const annotated =
      (beginsText(runs[0]) &&
        fields !== undefined &&
        this.attempt(() => own({ ...(fields as object), ...plain }))) ||
      plain;
    const record =
      marks.length > 0 ? withData(annotated, data, withMarks(annotated.spelling, marks)) : annotated;
    // A copy has no spare capacity.
    return new View(old && isIdentical(old.record, record) ? old.record : record, EMPTY, runs.slice());
  }

  private pendingFor(pieces: readonly Piece[]): Pending | View {
    const old = pieces[0].view;
    const isSame = old !== null && isSameList(old.pieces, pieces) && pieces.every(({ view }) => view === old);
    if (old && !isSame) old.changedItems = 'all';
    return isSame && !old.isDirty ? old : { pieces, old };
  }

  private partsOf({ pieces, old }: Pending): readonly (Pending | View)[] {
    if (old && !old.changedItems) {
      const parts = old.content ? [old.content, ...old.children] : old.children;
      return parts.filter(({ isDirty }) => isDirty).map((view) => ({ pieces: view.pieces, old: view }));
    }
    const { nodeType } = Object(pieces[0].container.start.payload[2]);
    if (nodeType === COMMENT_NODE || nodeType === PROCESSING_INSTRUCTION_NODE) return EMPTY;
    const window = old && windowIn(old);
    if (!window) return this.listed(pieces, old?.children ?? EMPTY);
    const { items, start, end } = window;
    const kept = (views: readonly View[]): (Pending | View)[] =>
      views.map((view) => (view.isDirty ? { pieces: view.pieces, old: view } : view));
    return kept(old.children.slice(0, start)).concat(
      this.listed([{ items }], old.children.slice(start, end)),
      kept(old.children.slice(end)),
    );
  }

  /** The children in some items. Texts that are as one of `former` keep its view. */
  private listed(holders: readonly Pick<Piece, 'items'>[], former: readonly View[]): (Pending | View)[] {
    const leaves = former.length > 0 ? new Map<number, View[]>() : null;
    for (const view of former)
      if (leaves && view.pieces.length === 0) append(leaves, view.runs[0].clock, view);
    const parts: (Pending | View)[] = [];
    for (const child of this.lister.childrenOf(holders)) {
      const part =
        'pieces' in child
          ? this.pendingFor(child.pieces)
          : this.leafView(
              child.runs,
              leaves?.get(child.runs[0].clock)?.find(({ runs }) => runs[0].client === child.runs[0].client),
            );
      if (part) parts.push(part);
    }
    return parts;
  }

  private dataView({ pieces, old }: Pending, blank: DataNode): View {
    const runs = this.lister.shownIn(pieces).filter((item): item is PlacedRun => !(item instanceof Piece));
    const [data, marks] = dataOf(runs);
    const written = withData(blank, data, withMarks(blank.spelling, marks));
    const record =
      delimiterFault(written) && !this.fields.fieldsOf(pieces[0]).isVerbatim
        ? setData(written, repairedData(written))
        : written;
    return new View(old && isIdentical(old.record, record) ? old.record : record, pieces, runs);
  }

  private parentView({ pieces, old }: Pending, blank: TreeNode, parts: readonly View[]): View {
    const children = allowedIn(blank, parts, this.preferred);
    const content = ('content' in blank && parts.find(({ record }) => isFragment(record))) || null;
    const records = children.map(({ record }) => record);
    const isSame =
      old &&
      hasSameOwnFields(old.record, blank) &&
      old.content?.record === content?.record &&
      isSameList(childrenOf(old.record), records);
    const filled = content
      ? revise(blank as ElementNode, { content: content.record as FragmentNode })
      : blank;
    const record = isSame ? old.record : records.length > 0 ? withChildren(filled, records, UNKNOWN) : filled;
    const view = new View(record, pieces, EMPTY, children.length > 0 ? children : EMPTY, content);
    view.size += partOf(blank, 'attributes').length;
    for (const part of content ? [content, ...children] : children) {
      view.size += part.size;
      if (part.depth > view.depth) view.depth = part.depth;
    }
    if (isElement(blank)) view.depth++;
    return view;
  }

  /** An old view with new views for some of its children, which have only changed within. */
  private patchedView(old: View, changed: readonly View[]): View {
    let { record, content, size, depth } = old;
    const children = [...old.children];
    const records = changed.length > 1 ? [...childrenOf(record)] : null;
    let index = -1;
    for (const view of changed) {
      const isContent = isFragment(view.record);
      if (!isContent) index = children.findIndex((child, at) => at > index && child.isDirty);
      const former = (isContent ? content : children[index]) as View;
      size += view.size - former.size;
      if (view.depth !== former.depth) depth = -1;
      if (isContent) content = view;
      else children[index] = view;
      if (view.record === former.record) continue;
      if (isContent) record = revise(record as ElementNode, { content: view.record as FragmentNode });
      else if (records) records[index] = view.record;
      else record = withChild(record, index, view.record);
    }
    if (records && !isSameList(records, childrenOf(record))) record = withChildren(record, records, UNKNOWN);
    const view = new View(record, old.pieces, EMPTY, children, content);
    view.size = size;
    view.depth =
      depth >= 0
        ? depth
        : children.reduce((most, part) => Math.max(most, part.depth), content?.depth ?? 0) +
          Number(isElement(record));
    return view;
  }

  private viewOf(pending: Pending, parts: readonly View[]): View | null {
    const { pieces, old } = pending;
    let view: View;
    if (old && !old.changedItems) {
      view = this.patchedView(old, parts);
    } else {
      const blank = this.attempt(() => this.fields.nodeOf(pieces[0]));
      if (!blank) return null;
      view = 'data' in blank ? this.dataView(pending, blank) : this.parentView(pending, blank, parts);
    }
    for (const piece of pieces) piece.view = view;
    return view;
  }

  /** The view of the tree in the piece that holds the whole sequence. */
  rootIn(top: Piece): View | null {
    const build = (part: Pending | View): View | null =>
      foldTree<Pending | View, View | null>(
        part,
        (item) => (item instanceof View ? EMPTY : this.partsOf(item)),
        (item, parts) =>
          item instanceof View
            ? item
            : this.viewOf(
                item,
                parts.includes(null) ? parts.filter((view) => view !== null) : (parts as View[]),
              ),
      );
    const roots = this.lister
      .childrenOf([top])
      .flatMap(
        (child) =>
          ('pieces' in child ? build(this.pendingFor(child.pieces)) : this.leafView(child.runs, undefined)) ??
          [],
      );
    return this.preferred(roots) ?? null;
  }
}
