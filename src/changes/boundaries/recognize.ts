/**
 * Recognizes splits, joins, wraps and unwraps in a change, however its operations spelled them.
 *
 * Read a tree as a flat sequence of characters, leaves and tags, and these four change only the tags. So a change is
 * told here as the old version with tokens put in, and with a fate for each piece of a node:
 *
 *   Split    A `pause` and a `resume`, which cut a node in two pieces that become two nodes
 *   Join     Two pieces that become the same node
 *   Wrap     A `start` and an `end`
 *   Unwrap   A piece that becomes no node
 *   Move     A `start` and an `end` around it, and a `slot` where it went. Only for what is none of the four.
 *
 * From `<p>ab</p><p>c</p>` to `<p>a</p><p><i>b</i>c</p>`, leaving out the Text nodes, which are cut as elements are:
 *
 *   <p> a pause(p) resume(p) start(i) b end(i) </p> <p> c </p>
 *   The three pieces of `p` elements become the first new paragraph, the second, and the second again.
 *
 * Invariants:
 * - Only the two versions and their matching are read, so the order of the operations doesn't count.
 * - The tokens are well nested among the old tags, and a `pause` has its `resume` in the same gap.
 * - Following the tokens and fates gives exactly the new version. Any choice that is made here, such as which element
 *   is the half of which, only decides how the change meets another.
 *
 * `order.ts` finds what stayed in place, and `layers.ts` which elements were around each such unit and which are now.
 * This file goes from one unit to the next, and writes a token for each layer that ends or begins between them.
 */

import { EMPTY } from '../../core/node/records.js';
import { append, getOrCreate, partitionPoint } from '../../core/util/sequences.js';
import { enterAndLeave, visitPreorder } from '../../core/util/walk.js';
import type { Matching, Segment } from '../diff/match-node.js';
import { expandedChildren, type MatchNode, segmentEnd } from '../diff/match-node.js';
import type { Layer } from './layers.js';
import type { Staying, Unit } from './order.js';
import { crossedElements, holdersOf, stayingIn } from './order.js';
import type { BoundaryChange, Enclosure, Fate, Gap, Kept, NodeChange, Token } from './types.js';

/** One step through a version: a tag of a node that holds units, a unit, or a node or segment that is not in its place. */
type Event =
  | { readonly type: 'enter' | 'leave' | 'loose'; readonly place: MatchNode; readonly segment?: Segment }
  | { readonly type: 'unit'; readonly place: MatchNode; readonly unit: Unit };

/** The events of one version of a pair, the last first. */
function eventsIn(
  top: MatchNode,
  side: 'before' | 'after',
  units: readonly Unit[],
  holders: ReadonlySet<MatchNode>,
): Event[] {
  const events: Event[] = [];
  let next = 0;
  const addUnit = (place: MatchNode, part: Unit['part']): boolean => {
    const unit = units[next];
    if (unit?.[side] !== place || unit.part !== part) return false;
    events.push({ type: 'unit', place, unit });
    next++;
    return true;
  };
  enterAndLeave(
    top.changed ?? EMPTY,
    (place) => {
      if (!holders.has(place)) {
        if (!addUnit(place, 'node')) events.push({ type: 'loose', place });
        return EMPTY;
      }
      events.push({ type: 'enter', place });
      addUnit(place, 'start');
      for (const segment of place.segments ?? EMPTY)
        if (!addUnit(place, segment)) events.push({ type: 'loose', place, segment });
      return place.changed ?? EMPTY;
    },
    (place) => {
      if (!holders.has(place)) return;
      addUnit(place, 'end');
      events.push({ type: 'leave', place });
    },
  );
  return events.reverse();
}

function changeOf(change: BoundaryChange, before: MatchNode): NodeChange {
  return getOrCreate(change, before, () => ({ fate: 'removed', tokens: new Map() }));
}

function addToken(change: BoundaryChange, { parent, offset }: Gap, token: Token): void {
  append(changeOf(change, parent).tokens, offset, token);
}

const segmentFate = ({ before, after }: Segment): Kept => ({
  after,
  isJoined: after.segments?.[0].before !== before,
});

/** Writes the tokens of one matched pair. The pairs inside it that it doesn't look into are left in `inner`. */
class TokenWriter {
  readonly inner: MatchNode[] = [];
  /** Where the next token goes. */
  private gap: Gap;
  private layer: Layer;
  private readonly oldEvents: Event[];
  private readonly newEvents: Event[];
  private readonly enclosures: Enclosure[] = [];
  /** For each new node, the old one that it has its name and attributes from. */
  private readonly sources = new Map<MatchNode, MatchNode | null>();

  constructor(
    private readonly change: BoundaryChange,
    top: MatchNode,
    private readonly staying: Staying,
  ) {
    const holders = holdersOf(staying.units, top);
    this.oldEvents = eventsIn(top, 'before', staying.units, holders);
    this.newEvents = eventsIn(top.partner as MatchNode, 'after', staying.units, holders);
    this.gap = { parent: top, offset: top.start };
    this.layer = staying.layers.top;
  }

  write(): void {
    const { units, layers } = this.staying;
    const innermost = units.map(({ before, after, part }) => {
      const around = layers.between(before.parent as MatchNode, after.parent as MatchNode);
      return part === 'node' ? around : layers.below(around, before, after);
    });
    this.chooseSources(innermost);
    units.forEach((unit, index) => {
      this.goTo(innermost[index]);
      this.writeUnit(unit);
    });
    this.goTo(layers.top);
  }

  /** A new node is the old one that it is matched with, if it has a piece of that, and else the first that it has one of. */
  private chooseSources(innermost: readonly Layer[]): void {
    const seen = new Set<Layer>();
    for (const first of innermost) {
      for (let layer: Layer | null = first; layer && !seen.has(layer); layer = layer.parent) {
        seen.add(layer);
        const { before, after } = layer;
        if (after && (!this.sources.get(after) || (before && before === after.partner)))
          this.sources.set(after, before);
      }
    }
  }

  private fateOf({ before, after }: Layer): Fate {
    if (!after) return 'unwrapped';
    return {
      after,
      isJoined: before !== (after.segments ? after.segments[0].before : this.sources.get(after)),
    };
  }

  private add(token: Token): void {
    addToken(this.change, this.gap, token);
  }

  /** Closes the layers that the next unit is not in, and opens those that it is in. */
  private goTo(target: Layer): void {
    const opening: Layer[] = [];
    for (let goal = target; goal !== this.layer; ) {
      if (this.layer.depth >= goal.depth) {
        this.close(this.layer);
      } else {
        opening.push(goal);
        goal = goal.parent as Layer;
      }
    }
    for (const layer of opening.reverse()) this.open(layer);
    this.writeArrivals();
    this.writeDepartures();
  }

  /** Takes the next event if it is this tag. If it isn't, the element is only cut here, or goes on in another piece. */
  private static takes(events: Event[], type: 'enter' | 'leave', place: MatchNode): boolean {
    const next = events.at(-1);
    return next?.type === type && next.place === place && events.pop() !== undefined;
  }

  private close(layer: Layer): void {
    const { before, after } = layer;
    if (after) {
      this.writeArrivals();
      TokenWriter.takes(this.newEvents, 'leave', after);
    }
    if (before) {
      this.writeDepartures();
      if (TokenWriter.takes(this.oldEvents, 'leave', before)) this.gap = gapAfter(before);
      else this.add({ type: 'pause', before });
    } else {
      const enclosure = this.enclosures.pop() as Enclosure;
      enclosure.end = this.gap;
      this.add({ type: 'end', enclosure });
    }
    this.layer = layer.parent as Layer;
  }

  private open(layer: Layer): void {
    const { before, after } = layer;
    const fate = this.fateOf(layer);
    this.writeArrivals();
    this.writeDepartures();
    if (after) TokenWriter.takes(this.newEvents, 'enter', after);
    if (!before) {
      const enclosure = { wrapper: fate as Kept, move: null, end: null };
      this.enclosures.push(enclosure);
      this.add({ type: 'start', enclosure });
    } else if (TokenWriter.takes(this.oldEvents, 'enter', before)) {
      changeOf(this.change, before).fate = fate;
      this.gap = { parent: before, offset: 0 };
    } else {
      this.add({ type: 'resume', before, fate });
    }
    this.layer = layer;
  }

  private writeUnit({ before, part }: Unit): void {
    this.oldEvents.pop();
    this.newEvents.pop();
    if (part === 'node') {
      this.inner.push(before);
      this.gap = gapAfter(before);
    } else if (typeof part !== 'string') {
      this.gap = writeTyping(this.change, part);
    }
  }

  /** Writes tokens beside the text that is open, if one is, since a text holds only characters. */
  private outsideText(write: () => void): void {
    const { before } = this.layer;
    const isInText = before !== null && 'data' in before.node;
    if (isInText) this.add({ type: 'pause', before });
    write();
    if (isInText) this.add({ type: 'resume', before, fate: this.fateOf(this.layer) });
  }

  /** Writes what comes next in the new version and was inserted or moved there. */
  private writeArrivals(): void {
    for (let next = this.newEvents.at(-1); next?.type === 'loose'; next = this.newEvents.at(-1)) {
      const { place, segment } = next;
      this.newEvents.pop();
      this.outsideText(() => {
        for (const token of segment
          ? [{ type: 'slot', move: segment } as const]
          : arrivalTokens(place, this.gap, this.staying.opened))
          this.add(token);
      });
    }
  }

  /** Passes what comes next in the old version and was removed or moved away. */
  private writeDepartures(): void {
    for (let next = this.oldEvents.at(-1); next?.type === 'loose'; next = this.oldEvents.at(-1)) {
      const { place, segment } = next;
      this.oldEvents.pop();
      this.gap = segment ? writeMovedSegment(this.change, segment, this.fateOf(this.layer)) : gapAfter(place);
      if (!segment) writeDeparture(this.change, place, this.staying.opened, this.inner);
    }
  }
}

const gapAfter = ({ parent, index }: MatchNode): Gap => ({ parent: parent as MatchNode, offset: index + 1 });

/** The offset at which a segment ends in one of its texts. */
function endOf(segment: Segment, side: 'before' | 'after'): number {
  const segments = segment[side].segments as Segment[];
  const offset = side === 'before' ? 'from' : 'to';
  const first = partitionPoint(segments, (other) => other[offset] < segment[offset]);
  return segmentEnd(segments, segments.indexOf(segment, first), side);
}

/** Writes what was typed in a segment, each stretch after the characters that it replaces. Gives the segment's end. */
function writeTyping(change: BoundaryChange, segment: Segment): Gap {
  const { before: parent, after, runs } = segment;
  const end = { from: endOf(segment, 'before'), to: endOf(segment, 'after'), length: 0 };
  let done = segment.to;
  for (const { from, to, length } of [...runs, end]) {
    if (to > done) addToken(change, { parent, offset: from }, { type: 'text', after, from: done, to });
    done = to + length;
  }
  return { parent, offset: end.from };
}

/** Cuts a segment out of its text, which goes on with the fate `rest`. Gives the segment's end. */
function writeMovedSegment(change: BoundaryChange, segment: Segment, rest: Fate): Gap {
  const { before } = segment;
  const enclosure: Enclosure = { wrapper: null, move: segment, end: null };
  const cut = (gap: Gap, type: 'start' | 'end', fate: Fate): void => {
    addToken(change, gap, { type: 'pause', before });
    addToken(change, gap, { type, enclosure });
    addToken(change, gap, { type: 'resume', before, fate });
  };
  cut({ parent: before, offset: segment.from }, 'start', segmentFate(segment));
  enclosure.end = writeTyping(change, segment);
  cut(enclosure.end, 'end', rest);
  return enclosure.end;
}

/**
 * Writes the moves of an old node that didn't stay, or of what is in it. Moved pairs are added to `pairs`. An element
 * among `opened` that is here has lost all its content, so it counts as removed, and its partner as new.
 */
function writeDeparture(
  change: BoundaryChange,
  top: MatchNode,
  opened: ReadonlySet<MatchNode>,
  pairs: MatchNode[],
): void {
  visitPreorder([top], (before) => {
    const { segments, partner } = before;
    const move = (opened.has(before) ? null : partner) ?? (segments?.length === 1 ? segments[0] : null);
    if (move) {
      const enclosure = { wrapper: null, move, end: gapAfter(before) };
      addToken(
        change,
        { parent: before.parent as MatchNode, offset: before.index },
        { type: 'start', enclosure },
      );
      addToken(change, enclosure.end, { type: 'end', enclosure });
      pairs.push(before);
      return EMPTY;
    }
    if (partner) changeOf(change, before).fate = 'removed';
    for (const segment of segments ?? EMPTY) writeMovedSegment(change, segment, 'removed');
    return partner || before.holdsMatched ? expandedChildren(before) : EMPTY;
  });
}

/** The tokens for a node of the new version that holds nothing that stayed. */
function arrivalTokens(top: MatchNode, gap: Gap, opened: ReadonlySet<MatchNode>): Token[] {
  const tokens: Token[] = [];
  const enclosures: Enclosure[] = [];
  const isOpened = (after: MatchNode): boolean =>
    after.partner ? opened.has(after.partner) : !after.segments && after.holdsMatched;
  enterAndLeave(
    [top],
    (after) => {
      if (isOpened(after)) {
        const enclosure = { wrapper: { after, isJoined: false }, move: null, end: gap };
        enclosures.push(enclosure);
        tokens.push({ type: 'start', enclosure });
        return 'content' in after.node ? [after.expandContent(), ...after.expand()] : after.expand();
      }
      if (after.isUnmatched) tokens.push({ type: 'node', after });
      for (const move of after.segments ?? (after.partner ? [after] : EMPTY))
        tokens.push({ type: 'slot', move });
      return EMPTY;
    },
    (after) => isOpened(after) && tokens.push({ type: 'end', enclosure: enclosures.pop() as Enclosure }),
  );
  return tokens;
}

/** The change between the two versions of a matching. Two paired nodes that have data must have the same. */
export function recognize(matching: Matching): BoundaryChange {
  const change: BoundaryChange = new Map();
  const crossed = crossedElements(matching);
  const pairs = [matching.before];
  for (const before of pairs) {
    const { partner, segments, content } = before;
    if (segments) {
      changeOf(change, before).fate = segmentFate(segments[0]);
      writeTyping(change, segments[0]);
    } else if (before.changed || content || partner?.node !== before.node) {
      changeOf(change, before).fate = { after: partner as MatchNode, isJoined: false };
      if (content) pairs.push(content);
      const writer = new TokenWriter(change, before, stayingIn(before, crossed));
      writer.write();
      for (const inner of writer.inner) pairs.push(inner);
    }
  }
  return change;
}
