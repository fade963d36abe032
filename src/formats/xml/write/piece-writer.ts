/**
 * The XML writer, with its output kept as pieces and not joined. It writes no markup of its own: it cuts what
 * `XmlWriter` wrote, and passes by what the memo has a piece for.
 *
 * The memo has each element and each long text. So that an edit among thousands of siblings doesn't look up each of
 * them, it also has *runs* of a few dozen siblings. How a text is escaped depends on the texts beside it, so whatever
 * is memoized has a tag or other markup at both of its borders.
 */

import { ELEMENT_NODE, ENTITY_REFERENCE_NODE, TEXT_NODE } from '../../../core/node/constants.js';
import { pinHiddenClasses } from '../../../core/node/hidden-classes.js';
import { isEqualJson } from '../../../core/node/json.js';
import { makeText } from '../../../core/node/records.js';
import type { TreeNode } from '../../../core/node/types.js';
import { getOrCreate } from '../../../core/util/sequences.js';
import { spaceBeforeAttribute } from '../../shared/writer.js';
import { Memo, type MemoEntries } from './memo.js';
import { joinedPiece, MOST_PARTS, type Piece, type Role, textPiece } from './pieces.js';
import { type SerializeXmlOptions, xmlSettings } from './serialize.js';
import { type WriterSettings, type XmlFrame, XmlWriter } from './writer.js';

/** A piece, and what it depends on besides that which the memo compares. */
interface Written {
  readonly piece: Piece;
  /** The parent's `newLine`. */
  readonly newLine: string | null;
  /** How many prefixes such as `ns2` were generated before the piece, and how many in it. */
  readonly generatedBefore: number;
  readonly generated: number;
}

interface Run extends Written {
  readonly nodes: readonly TreeNode[];
}

/**
 * What the memo has for the first node of a run. The run is held weakly by its last markup node too, so that one node
 * which outlives its document doesn't keep its siblings alive.
 */
interface RunStart {
  readonly distanceToLast: number;
  readonly byLast: WeakMap<TreeNode, Run>;
}

const nodeEntries: MemoEntries<Written> = new WeakMap();
const runEntries: MemoEntries<RunStart> = new WeakMap();

/** A new run has the usual length, unless another length lets it end where a known one starts. */
const [SHORTEST_RUN, USUAL_RUN, LONGEST_RUN] = [8, 32, 64];

/** A shorter text is written again with its parent, and all equal ones that a writer meets share one piece. */
const LONG_TEXT = 256;

/** Whether texts on the two sides of a node are independent. So they are at the ends of a list, where there is none. */
const isMarkup = (node: TreeNode | undefined): boolean =>
  node?.nodeType !== TEXT_NODE && node?.nodeType !== ENTITY_REFERENCE_NODE;

/** Whether a node's children are written the same in any other parent that has the same `newLine`. */
const isPlainParent = ({ node, newLine }: XmlFrame): boolean =>
  node.nodeType === ELEMENT_NODE || (newLine === null && node.nodeType !== ENTITY_REFERENCE_NODE);

function isMemoized(node: TreeNode, parent: XmlFrame): boolean {
  if (!isPlainParent(parent)) return false;
  if (node.nodeType === ELEMENT_NODE) return true;
  const { children, index } = parent;
  return (
    'data' in node &&
    node.data.length >= LONG_TEXT &&
    isMarkup(children[index - 1]) &&
    isMarkup(children[index + 1])
  );
}

/** A node or run that is being written. */
interface OpenPiece {
  /** Where its parts begin in the writer's `parts`. */
  readonly firstPart: number;
  readonly generatedBefore: number;
  /** For a run, the indexes of its nodes. */
  readonly range: { readonly start: number; readonly end: number } | null;
}

class PieceWriter extends XmlWriter {
  private readonly nodes: Memo<Written>;
  private readonly runs: Memo<RunStart>;
  /** The parts of all open pieces, the outermost's first. */
  private readonly parts: Piece[] = [];
  private readonly open: OpenPiece[] = [];
  /** How much of the text is in `parts`. `output` has the rest. */
  private taken = 0;
  /** Where each attribute of the start tag in `output` begins and ends, by its index. */
  private attributeSpans: [start: number, end: number][] = [];
  private readonly shortPieces = new Map<Role, Map<string, Piece>>();

  constructor(root: TreeNode, settings: WriterSettings) {
    super(root, settings);
    const style = { ...this.style, indent: settings.indent };
    this.nodes = new Memo(nodeEntries, root, style, this.scope);
    this.runs = new Memo(runEntries, root, style, this.scope);
  }

  writePiece(root: TreeNode): Piece {
    this.write(root);
    return this.parts[0];
  }

  protected override get offset(): number {
    return this.taken + this.output.length;
  }

  protected override noteAttribute(index: number, offset: number, written: string): void {
    this.attributeSpans[index] = [offset + spaceBeforeAttribute(written), offset + written.length];
  }

  protected override enter(node: TreeNode, parent: XmlFrame | undefined): XmlFrame | null {
    if (parent && parent.children.length > MOST_PARTS && this.skipsRun(parent)) return null;
    if (!this.writeGap(node, parent)) {
      this.take('child');
      return null;
    }
    this.take('markup');
    const known = parent && isMemoized(node, parent) ? this.nodes.get(node) : undefined;
    if (parent && known && this.fits(known, parent)) {
      this.reuse(known);
      return null;
    }
    this.openPiece(null);
    const frame = this.enterNode(node, parent);
    if (node.nodeType === ELEMENT_NODE) this.takeAttributes(node.attributes.length);
    const isText = !frame && node.nodeType !== ELEMENT_NODE;
    this.take(isText ? 'child' : 'markup');
    if (!frame) this.closeNode(node, isText);
    return frame;
  }

  protected override leave(frame: XmlFrame): void {
    this.closeRun(frame);
    super.leave(frame);
    this.take('markup');
    this.closeNode(frame.node, false);
  }

  /** Moves the output, up to an offset, into a piece. */
  private take(role: Role, end = this.offset): void {
    const length = end - this.taken;
    if (length === 0 && role === 'markup') return;
    const text = this.output.slice(0, length);
    this.output = this.output.slice(length);
    this.taken = end;
    const create = (): Piece => textPiece(role, text);
    const shortPieces = getOrCreate(this.shortPieces, role, () => new Map<string, Piece>());
    this.parts.push(length < LONG_TEXT ? getOrCreate(shortPieces, text, create) : create());
  }

  /** An attribute that was not written, such as a default one, gets an empty piece. */
  private takeAttributes(count: number): void {
    for (let index = 0; index < count; index++) {
      const [start, end] = this.attributeSpans[index] ?? [this.taken, this.taken];
      this.take('markup', start);
      this.take('attribute', end);
    }
    if (count > 0) this.attributeSpans = [];
  }

  private fits({ newLine, generatedBefore, generated }: Written, parent: XmlFrame): boolean {
    return newLine === parent.newLine && (generated === 0 || generatedBefore === this.scope.generated);
  }

  private reuse({ piece, generated }: Written): void {
    this.parts.push(piece);
    this.taken += piece.length;
    this.scope.generated += generated;
    this.lastText = '';
  }

  private openPiece(range: OpenPiece['range']): void {
    this.open.push({ firstPart: this.parts.length, generatedBefore: this.scope.generated, range });
  }

  /** Ends the innermost open piece. With a role, its parts are joined. Without, it is its only part. */
  private closePiece(role: Role | null, parent: XmlFrame | undefined): Written {
    const { firstPart, generatedBefore } = this.open.pop() as OpenPiece;
    if (role) this.parts.push(joinedPiece(role, this.parts.splice(firstPart)));
    const generated = this.scope.generated - generatedBefore;
    return { piece: this.parts[firstPart], newLine: parent?.newLine ?? null, generatedBefore, generated };
  }

  private closeNode(node: TreeNode, isText: boolean): void {
    const parent = this.frames.at(-1);
    const written = this.closePiece(isText ? null : 'child', parent);
    if (parent && isMemoized(node, parent)) this.nodes.keep(node, written);
  }

  /** Where a run can start, passes by a known one or else opens a new one. */
  private skipsRun(parent: XmlFrame): boolean {
    const { children, index, gaps } = parent;
    this.closeRun(parent);
    if (this.open.at(-1)?.range || gaps || !isPlainParent(parent) || !isMarkup(children[index])) return false;
    const run = this.runAt(parent, index);
    if (run) {
      this.reuse(run);
      parent.index += run.nodes.length - 1;
    } else {
      this.openPiece({ start: index, end: this.endOfNewRun(parent) });
    }
    return run !== null;
  }

  private runAt(parent: XmlFrame, index: number): Run | null {
    const { children } = parent;
    const start = this.runs.get(children[index]);
    const run = start?.byLast.get(children[index + start.distanceToLast]);
    if (!run || !this.fits(run, parent)) return null;
    const { nodes } = run;
    for (let i = 0; i < nodes.length; i++) if (nodes[i] !== children[index + i]) return null;
    return isMarkup(children[index + nodes.length]) ? run : null;
  }

  private endOfNewRun(parent: XmlFrame): number {
    const { children, index } = parent;
    for (let end = index + SHORTEST_RUN; end <= index + LONGEST_RUN; end++)
      if (end >= children.length || this.runAt(parent, end)) return Math.min(end, children.length);
    let end = index + USUAL_RUN;
    while (!isMarkup(children[end])) end++;
    return end;
  }

  /** Ends the open run, if the walk has come to its end. */
  private closeRun(parent: XmlFrame): void {
    const range = this.open.at(-1)?.range;
    if (range?.end !== parent.index) return;
    const nodes = parent.children.slice(range.start, range.end);
    const distanceToLast = nodes.findLastIndex(isMarkup);
    const run = { ...this.closePiece('group', parent), nodes };
    this.runs.keep(nodes[0], { distanceToLast, byLast: new WeakMap([[nodes[distanceToLast], run]]) });
  }
}

/** A root is written once, however often it is asked for. */
const roots = new WeakMap<TreeNode, { readonly piece: Piece; readonly settings: WriterSettings }>();

/** What `serializeXml` gives, as a piece. */
export function xmlPiece(root: TreeNode, options: SerializeXmlOptions | undefined): Piece {
  const settings = xmlSettings(options);
  const known = roots.get(root);
  if (known && isEqualJson(known.settings, settings)) return known.piece;
  const piece = new PieceWriter(root, settings).writePiece(root);
  roots.set(root, { piece, settings });
  return piece;
}

const sample = new PieceWriter(makeText(''), xmlSettings({}));
sample.writePiece(makeText(''));
pinHiddenClasses(sample);
