/**
 * How the tokens of the sequence nest, and where each range is shown.
 *
 * Nothing is ever copied. A node that moves gets a range around it, and a slot at its new place shows what is in
 * that range. Where ranges overlap, the one that starts later has the content. All of this follows from the
 * sequence alone, so peers that have the same sequence agree.
 */

import type * as Y from 'yjs';
import { EMPTY } from '../../core/node/records.js';
import { append } from '../../core/util/sequences.js';
import { CLOSE, OPEN, type Payload, RANGE_END, RANGE_START, SLOT } from './format.js';
import { payloadOf } from './sequence.js';

export class Token {
  /** The node whose tokens it lies between. */
  host: Token | null = null;
  /** The node or range that has it, and the characters after it. A range's start has itself. */
  owner: Token | null = null;
  /** For a node or a range, the tokens that it has, itself first. */
  tokens: Token[] = [];
  /** For a node, its closing token, and for that the node. */
  partner: Token | null = null;
  /** For a range, what has the place where it starts. */
  home: Token | null = null;

  /** The top has no item. */
  constructor(
    readonly item: Y.Item | null,
    readonly payload: Payload,
  ) {}

  get kind(): string {
    return this.payload[0];
  }

  get id(): unknown {
    return this.payload[1];
  }
}

const isLive = ({ item }: Token): boolean => !item?.deleted;
const byAge = ({ item: a }: Token, { item: b }: Token): number =>
  (a as Y.Item).id.client - (b as Y.Item).id.client || (a as Y.Item).id.clock - (b as Y.Item).id.clock;

export class Nesting {
  readonly top = new Token(null, [OPEN, null]);
  private readonly tokens = new WeakMap<Y.Item, Token>();
  /** By id: nodes, the starts of ranges, and slots. There is one of each, unless a peer misbehaves. */
  private readonly byId: Readonly<Record<string, Map<unknown, Token[]>>> = {
    [OPEN]: new Map(),
    [RANGE_START]: new Map(),
    [SLOT]: new Map(),
  };
  /** The ranges that are shown where they lie, since their slots are inside themselves. */
  private circular = new Set<Token>();
  /** Whether some tokens don't pair up. What that means can only be told from the start. */
  private isIrregular = false;

  /** `onChange` hears of each node or range whose tokens may have changed. */
  constructor(
    private readonly text: Y.Text,
    private readonly onChange: (owner: Token) => void,
  ) {}

  known(item: Y.Item): Token | undefined {
    return this.tokens.get(item);
  }

  withId(kind: string, id: unknown): readonly Token[] {
    return this.byId[kind].get(id) ?? EMPTY;
  }

  private tokenOf(item: Y.Item): Token | null {
    const payload = item.deleted ? null : payloadOf(item);
    let token = payload && this.tokens.get(item);
    if (token || !payload) return token ?? null;
    token = new Token(item, payload);
    this.tokens.set(item, token);
    if (Object.hasOwn(this.byId, token.kind)) append(this.byId[token.kind], token.id, token);
    return token;
  }

  forget(token: Token): void {
    if (!Object.hasOwn(this.byId, token.kind)) return;
    const others = this.withId(token.kind, token.id).filter((other) => other !== token);
    if (others.length > 0) this.byId[token.kind].set(token.id, others);
    else this.byId[token.kind].delete(token.id);
  }

  private first(kind: string, id: unknown): Token | undefined {
    return this.withId(kind, id).filter(isLive).sort(byAge)[0];
  }

  /** The slot that shows a range, unless it is shown where it lies. */
  slotOf(range: Token): Token | undefined {
    const isPlaced =
      range.owner === range && !this.circular.has(range) && this.first(RANGE_START, range.id) === range;
    return isPlaced ? this.first(SLOT, range.id) : undefined;
  }

  /** The slots of the moves that were taken back. */
  get idleSlots(): Token[] {
    return [...this.circular].flatMap(({ id }) => this.withId(SLOT, id));
  }

  rangeIn(slot: Token): Token | undefined {
    const range = this.first(RANGE_START, slot.id);
    return range && this.slotOf(range) === slot ? range : undefined;
  }

  /** The node or range that shows a node or range. */
  containerOf(owner: Token): Token | null {
    return owner.kind === RANGE_START ? (this.slotOf(owner)?.owner ?? owner.home) : owner.home;
  }

  /** Reads again what lies directly in some nodes. */
  update(hosts: Iterable<Token>): void {
    const owners: Token[] = [];
    let isRegular = !this.isIrregular;
    for (const host of hosts) isRegular &&= !isLive(host) || this.scan(host, owners, { skipsKnown: true });
    if (!isRegular) this.isIrregular = !this.scan(this.top, owners, { skipsKnown: false });
    if (this.circular.size > 0 || this.cycleFrom(owners)) owners.push(...this.breakCycles());
    for (const owner of owners) this.onChange(owner);
  }

  /** False if the tokens don't pair up. */
  private scan(host: Token, owners: Token[], { skipsKnown }: { skipsKnown: boolean }): boolean {
    const open: [node: Token, level: Token[]][] = [[host, []]];
    const close = (partner: Token | null): void => {
      const [node, level] = open.pop() as [Token, Token[]];
      node.partner = partner;
      if (partner) partner.partner = node;
      this.share(node, level, owners);
    };
    let isRegular = true;
    for (let item = host.item ? host.item.right : this.text._start; item; item = item.right) {
      const token = this.tokenOf(item);
      if (!token) continue;
      if (token.kind === CLOSE) {
        const depth = open.findLastIndex(([node]) => node.item && node.id === token.id);
        isRegular &&= depth === open.length - 1;
        if (skipsKnown && (!isRegular || (depth === 0 && host.partner !== token))) return false;
        token.partner = null;
        while (depth >= 0 && open.length > depth) close(open.length === depth + 1 ? token : null);
        if (open.length === 0) return true;
      }
      open[open.length - 1][1].push(token);
      if (token.kind !== OPEN) continue;
      if (skipsKnown && token.partner && isLive(token.partner)) {
        open[open.length - 1][1].push(token.partner);
        item = token.partner.item as Y.Item;
      } else {
        open.push([token, []]);
      }
    }
    isRegular &&= open.length === 1 && host === this.top;
    while (open.length > 0 && (isRegular || !skipsKnown)) close(null);
    return isRegular;
  }

  /** Shares the tokens that lie directly in a node between it and the ranges there. */
  private share(node: Token, level: readonly Token[], owners: Token[]): void {
    const ends = new Map<unknown, number>();
    for (let index = 0; index < level.length; index++)
      if (level[index].kind === RANGE_END) ends.set(level[index].id, index);
    const open = [node];
    node.tokens = [node];
    owners.push(node);
    level.forEach((token, index) => {
      const ended =
        token.kind === RANGE_END ? open.findLastIndex(({ id }, depth) => depth > 0 && id === token.id) : -1;
      if (ended > 0) open.splice(ended, 1);
      const owner = open[open.length - 1];
      owner.tokens.push(token);
      [token.host, token.home, token.owner] = [node, owner, owner];
      if (token.kind === RANGE_START && (ends.get(token.id) ?? -1) > index) {
        [token.owner, token.tokens] = [token, [token]];
        open.push(token);
      }
      if (token.kind === RANGE_START)
        owners.push(token, ...this.withId(SLOT, token.id).flatMap((slot) => slot.owner ?? []));
      else if (token.kind === SLOT)
        owners.push(...this.withId(RANGE_START, token.id).flatMap((range) => range.home ?? []));
    });
  }

  /** The nodes and ranges of a cycle that is reached from some, if there is one. */
  private cycleFrom(owners: readonly Token[]): Token[] | null {
    const rounds = new Map<Token, number>();
    for (const [round, owner] of owners.entries()) {
      const way: Token[] = [];
      let at: Token | null = owner;
      for (; at && !rounds.has(at); at = this.containerOf(at)) {
        rounds.set(at, round);
        way.push(at);
      }
      if (at && rounds.get(at) === round) return way.slice(way.indexOf(at));
    }
    return null;
  }

  /** Takes back one move in each cycle, by a rule that is the same for all peers. Gives what that may have changed. */
  private breakCycles(): Token[] {
    const before = this.circular;
    const ranges = [...this.byId[RANGE_START].values()].flat().filter(isLive).sort(byAge);
    this.circular = new Set();
    for (let cycle = this.cycleFrom(ranges); cycle; cycle = this.cycleFrom(ranges)) {
      const members = new Set(cycle);
      const moves = cycle.filter((owner) => owner.kind === RANGE_START && this.slotOf(owner)).sort(byAge);
      this.circular.add(moves.find(({ home }) => !members.has(home as Token)) ?? moves[0]);
    }
    return [...before, ...this.circular].flatMap((range) =>
      [range.home, ...this.withId(SLOT, range.id).map(({ owner }) => owner)].filter(
        (owner) => owner !== null,
      ),
    );
  }
}
