/**
 * The frozen tree that a Y.Doc stands for, kept up to date.
 *
 * The invariant: after `refresh`, every record is what a reading from the start would give. Only the parts that
 * an item was noted in are read again, and only they and their ancestors get new records.
 */

import type * as Y from 'yjs';
import { wrongType } from '../../core/node/arguments.js';
import { ATTRIBUTE_NODE, CDATA_SECTION_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { hasSameFields, isIdentical, partOf } from '../../core/node/equality.js';
import { isElement, isFragment } from '../../core/node/guards.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { own } from '../../core/node/own.js';
import { childrenOf, revise, withChild, withChildren } from '../../core/node/records.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { withData, withMarks } from '../../core/node/spelling.js';
import { isBlank, isSpace, setData } from '../../core/node/text.js';
import type { DataNode, ElementNode, FragmentNode, TreeNode } from '../../core/node/types.js';
import { cursorAt, cursorsFrom } from '../../core/tree/cursor.js';
import { type Limits, limitOf } from '../../formats/shared/limits.js';
import { delimiterFault } from '../../formats/xml/characters.js';
import { unpack } from '../../storage/pack.js';
import type { Fields } from './fields.js';
import { CDATA, CLOSE, OPEN, RANGE_START, SLOT, TEXT, WHOLE } from './format.js';
import { Nesting, type Token } from './nesting.js';
import { allowedIn, Part, preferred, readData, repairedData } from './parts.js';
import { charactersOf, isToken, runAfter } from './sequence.js';

export class Mirror {
  readonly nesting: Nesting;
  readonly top: Part;
  /** The part that each token begins, and the one that has the characters after it. */
  private readonly begun = new WeakMap<Token, Part>();
  private readonly holders = new WeakMap<Token, Part>();
  private readonly hosts = new Set<Token>();
  private readonly noted: Y.Item[] = [];

  constructor(
    readonly text: Y.Text,
    readonly fields: Fields,
    private readonly limits: Limits,
    private readonly report: (error: unknown) => void,
  ) {
    this.nesting = new Nesting(text, (owner) => this.relist(owner));
    this.top = this.partOf(this.nesting.top);
    this.hosts.add(this.nesting.top);
  }

  get root(): Part | undefined {
    return this.top.children[0];
  }

  partOf(token: Token): Part {
    let part = this.begun.get(token);
    if (!part) {
      part = new Part(token);
      this.begun.set(token, part);
    }
    return part;
  }

  holderOf(token: Token): Part | undefined {
    return this.holders.get(token);
  }

  note(item: Y.Item): void {
    this.noted.push(item);
  }

  noteFields(id: unknown): void {
    for (const part of this.nesting.withId(OPEN, id).map((token) => this.partOf(token))) {
      part.head = undefined;
      this.touch(part);
    }
  }

  private touch(part: Part): void {
    for (let at: Part | null = part; at && !at.isStale; at = at.parent) {
      at.isStale = true;
      at.parent?.staleParts.push(at);
    }
  }

  /** The node that shows a node's or a range's tokens. */
  nodeShowing(owner: Token): Part | null {
    let node: Token | null = owner;
    while (node && node.kind !== OPEN) node = this.nesting.containerOf(node);
    return node && this.partOf(node);
  }

  private relist(owner: Token): void {
    const node = this.nodeShowing(owner);
    if (!node) return;
    node.parts = null;
    this.touch(node);
  }

  /** The last token before an item that was read already. `null` if the way there was gone before. */
  tokenBefore(item: Y.Item, passed = new Set<Y.Item>()): Token | null {
    for (let at: Y.Item | null = item; at; at = at.left) {
      const token = at.deleted ? undefined : this.nesting.known(at);
      if (token?.host) return token;
      if (passed.size === passed.add(at).size) return null;
    }
    return this.nesting.top;
  }

  /** Takes in what was noted. Gives the texts that changed, if nothing else did. */
  private absorb(): Part[] | null {
    const { nesting, hosts } = this;
    const texts = new Set<Part>();
    const [passedByTokens, passedByText] = [new Set<Y.Item>(), new Set<Y.Item>()];
    const inside = (token: Token): Token => (token.kind === OPEN ? token : (token.host as Token));
    for (const item of this.noted.splice(0)) {
      const known = nesting.known(item);
      if (known?.host) {
        hosts.add(known.host);
        if (!item.deleted) continue;
        nesting.forget(known);
        if (known.kind === CLOSE && known.partner) hosts.add(known.partner);
        // What a range or slot showed is now shown elsewhere.
        for (const other of [RANGE_START, SLOT].flatMap((kind) => nesting.withId(kind, known.id)))
          if (other.host) hosts.add(other.host);
        continue;
      }
      const isNewToken = isToken(item);
      const before = this.tokenBefore(item, isNewToken ? passedByTokens : passedByText);
      const holder = before && !isNewToken ? this.holders.get(before) : undefined;
      if (holder?.token) texts.add(holder);
      else if (before) hosts.add(inside(before));
    }
    for (const part of texts) this.touch(part);
    return hosts.size === 0 ? [...texts] : null;
  }

  /**
   * Brings the records up to date. `onTyping` hears first of the texts that changed, if nothing else did. Says whether
   * that was so, and all that came of it was other data in them.
   */
  refresh(onTyping?: (texts: readonly Part[]) => void): boolean {
    const texts = this.absorb();
    if (texts) onTyping?.(texts);
    else this.nesting.update(this.hosts);
    this.hosts.clear();
    const stale = this.top.isStale ? [this.top] : [];
    const relisted = new Set<Part>();
    for (const part of stale) {
      if (part.token?.kind === OPEN && !part.parts) {
        this.list(part, part.token);
        relisted.add(part);
      }
      for (const inner of part.staleParts) stale.push(inner);
    }
    for (const part of stale.reverse()) {
      const { record, size, depth } = part;
      part.record = (!relisted.has(part) && this.patched(part)) || this.attempt(() => this.recordOf(part));
      Object.assign(part, {
        isStale: false,
        staleParts: [],
        isAlike: !record === !part.record && size === part.size && depth === part.depth,
      });
    }
    return texts !== null && stale.every(({ isAlike }) => isAlike);
  }

  /** A node's record with some children's records in place of their old ones, if that is all there is to do. */
  private patched({ record, head, children, staleParts }: Part): TreeNode | null {
    const isPatchable = (inner: Part): boolean =>
      inner.isAlike && children[inner.index] === inner && inner.head?.isRemoved !== true;
    if (!record || !head || head.isRemoved || staleParts.length !== 1 || !isPatchable(staleParts[0]))
      return null;
    const [{ index, record: child }] = staleParts;
    return childrenOf(record)[index] === child ? record : withChild(record, index, child as TreeNode);
  }

  /** What a peer wrote in the wrong shape is left out. */
  private attempt<T>(read: () => T): T | null {
    try {
      return read();
    } catch (error) {
      this.report(error);
      return null;
    }
  }

  /** The tokens that a node shows, in order, each range's in the place of its slot. */
  private shownIn(node: Token): Token[] {
    const shown: Token[] = [];
    const pending = [{ tokens: node.tokens, index: 0, slot: null as Token | null }];
    for (let frame = pending.at(-1); frame; frame = pending.at(-1)) {
      const token = frame.tokens[frame.index++];
      if (!token) {
        if (frame.slot) shown.push(frame.slot);
        pending.pop();
      } else if (frame.index > 1 && token.kind === RANGE_START && token.owner === token) {
        if (!this.nesting.slotOf(token)) pending.push({ tokens: token.tokens, index: 0, slot: null });
      } else {
        const range = token.kind === SLOT ? this.nesting.rangeIn(token) : undefined;
        if (range) pending.push({ tokens: range.tokens, index: 0, slot: token });
        else shown.push(token);
      }
    }
    return shown;
  }

  private list(node: Part, opening: Token): void {
    const parts: Part[] = [];
    const hasData =
      !Array.isArray(opening.payload[2]) &&
      /^[78]$/.test(`${(opening.payload[2] as TreeNode | undefined)?.nodeType}`);
    let text: Part | null = hasData ? node : null;
    node.runs = [];
    const add = (part: Part): Part => {
      if (part.isText) Object.assign(part, { runs: [], isStale: true });
      part.parent = node;
      parts.push(part);
      return part;
    };
    for (const token of this.shownIn(opening)) {
      const { kind } = token;
      if (token !== opening && kind === OPEN) {
        // The characters after its token are inside it.
        if (hasData) continue;
        add(this.partOf(token));
        text = null;
        continue;
      }
      if (!hasData && (kind === TEXT || kind === CDATA || kind === WHOLE)) text = add(this.partOf(token));
      if (text?.token?.kind === WHOLE) text = null;
      if (!text && runAfter(this.text, token.item).some((item) => !item.deleted && charactersOf(item) !== ''))
        text = add(new Part(null));
      text?.runs.push(token);
      if (text) this.holders.set(token, text);
      else this.holders.delete(token);
    }
    node.parts = parts;
    node.staleParts = parts.filter(({ isStale }) => isStale);
  }

  private withData(part: Part, blank: DataNode): DataNode {
    const [data, marks] = readData(this.text, part.runs);
    const record = withData(blank, data, withMarks(blank.spelling, marks));
    const repaired =
      !part.isText && !part.head?.isVerbatim && delimiterFault(record)
        ? setData(record, repairedData(record))
        : record;
    return part.record && isIdentical(part.record, repaired) ? (part.record as DataNode) : repaired;
  }

  private recordOf(part: Part): TreeNode | null {
    const { token } = part;
    if (part.isText) {
      const nodeType = token?.kind === CDATA ? CDATA_SECTION_NODE : TEXT_NODE;
      const plain = Object.freeze({ nodeType, data: '' }) as DataNode;
      return this.withData(
        part,
        (token?.id !== undefined && this.attempt(() => own({ ...(token.id as object), ...plain }))) || plain,
      );
    }
    if (token?.kind === WHOLE) return part.record ?? this.readWhole(part, token);
    const shown = (part.parts as Part[]).filter(({ record }) => record);
    if (part === this.top) {
      part.children = shown.length > 0 ? [preferred(shown) as Part] : [];
      return null;
    }
    if (part.head === undefined) part.head = this.attempt(() => this.fields.headOf((token as Token).payload));
    if (!part.head) return null;
    const { node, isRemoved } = part.head;
    const record = 'data' in node ? this.withData(part, node) : this.withParts(part, node, shown);
    const holdsSomething = (holder: TreeNode): boolean => childrenOf(holder).some((child) => !isBlank(child));
    const isEmpty =
      'data' in record ? isSpace(record.data) : ![record, ...partOf(record, 'content')].some(holdsSomething);
    return isRemoved && isEmpty ? null : record;
  }

  private readWhole(part: Part, { payload }: Token): TreeNode {
    const record = unpack(payload[1], { maxNodes: limitOf(this.limits, 'maxNodes') }) as TreeNode;
    if (!('nodeType' in record) || 'data' in record || hasOwnChildren(record))
      wrongType('a node that is stored whole', 'read-only', record);
    for (const { node } of cursorsFrom(cursorAt(record))) part.size += Number(node !== record);
    return record;
  }

  private withParts(part: Part, head: TreeNode, shown: readonly Part[]): TreeNode {
    const isTemplate = 'content' in head;
    part.children = allowedIn(head, shown);
    for (let index = 0; index < part.children.length; index++) part.children[index].index = index;
    part.content = (isTemplate && shown.find(({ record }) => isFragment(record))) || null;
    [part.size, part.depth] = [1 + partOf(head, 'attributes').length, 0];
    for (const { size, depth } of part.content ? [part.content, ...part.children] : part.children) {
      part.size += size;
      if (depth > part.depth) part.depth = depth;
    }
    if (isElement(head)) part.depth++;
    const children = part.children.map(({ record }) => record as TreeNode);
    const content = part.content?.record as FragmentNode | undefined;
    const record = withChildren(content ? revise(head as ElementNode, { content }) : head, children, UNKNOWN);
    const old = part.record;
    const isSame =
      old &&
      hasSameFields(old, record) &&
      ['content', 'attributes', 'childNodes'].every((name) =>
        hasSameItems(partOf(old, name), partOf(record, name)),
      );
    return isSame ? old : record;
  }
}

const hasSameItems = (a: readonly TreeNode[], b: readonly TreeNode[]): boolean =>
  a.length === b.length &&
  a.every(
    (item, index) => item === b[index] || (item.nodeType === ATTRIBUTE_NODE && isIdentical(item, b[index])),
  );
