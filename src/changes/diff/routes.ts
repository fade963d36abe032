import { isBlank } from '../../core/node/text.js';
import { getOrCreate } from '../../core/util/sequences.js';
import { rootOf } from '../../core/util/walk.js';
import type { Working } from '../../core/working/working.js';
import type { Transfer } from '../operations/piece-table.js';
import type { TrackingEditor } from '../operations/tracking-editor.js';
import type { Motion } from './match-node.js';
import { type MatchNode, MOVED, REGROUPED, STILL } from './match-node.js';

/**
 * Reads from the moves that a `TrackingEditor` saw what the two versions don't show: which nodes were moved, and by which
 * way. `<a/><b/>` becomes `<b/><a/>` by a move of either, which decides where another's insertion between them goes.
 */
export class Routes {
  /** For each parent, where the first node that came into it was from. */
  private readonly firstSources: Map<Working, Working>;
  private readonly emptied = new Map<Working, boolean>();

  /** `beforeOf` gives the place that a node had in the old version. */
  constructor(
    private readonly editor: TrackingEditor,
    private readonly beforeOf: (node: Working) => MatchNode | null,
  ) {
    this.firstSources = new Map(editor.transfers.toReversed().map(({ from, to }) => [to, from]));
  }

  private isGone(node: Working): boolean {
    return rootOf(node) !== this.editor.root;
  }

  /** Whether it was removed with nothing left in it but white space. */
  private wasEmptied(parent: Working): boolean {
    return getOrCreate(
      this.emptied,
      parent,
      () => this.isGone(parent) && parent.children.all().every(({ record }) => isBlank(record)),
    );
  }

  /** A transfer only regroups if it fills a new element from one place, or empties one that is then removed. */
  private regroups({ from, to, isFar }: Transfer): boolean {
    return (
      from !== to &&
      !isFar &&
      ((!this.beforeOf(to) && this.firstSources.get(to) === from) || this.wasEmptied(from))
    );
  }

  motionOf(transfers: readonly Transfer[]): Motion {
    if (transfers.length === 0) return STILL;
    return transfers.every((transfer) => this.regroups(transfer)) ? REGROUPED : MOVED;
  }

  /** Sets `motion`, `hadStopover`, `wasJoinedTo`, `isUnwrapped` and `heldMore` on the places of a matching. */
  annotate(afterOf: (node: Working) => MatchNode | undefined): void {
    const { beforeOf } = this;
    const isTemporary = (parent: Working): boolean => !beforeOf(parent) && this.isGone(parent);
    /** Whether all that left a parent went up to its place, at once or by way of another that was unwrapped in turn. */
    const isUnwrapped = new Map<Working, boolean>();
    for (const transfer of this.editor.transfers.toReversed()) {
      const { node, from, to, direction, isFar } = transfer;
      const isAcross = direction === 'across' && from !== to;
      for (const place of [beforeOf(node), afterOf(node)]) {
        if (!place) continue;
        place.motion = Math.max(place.motion, this.motionOf([transfer])) as Motion;
        place.hadStopover ||= isAcross && (isTemporary(from) || isTemporary(to));
      }
      const target = isAcross && !isFar ? beforeOf(to) : null;
      if (target) target.wasJoinedTo = true;
      if (from === to || direction === 'down') continue;
      const goesUp = direction === 'up' || isUnwrapped.get(to) === true;
      isUnwrapped.set(from, goesUp && isUnwrapped.get(from) !== false && this.wasEmptied(from));
    }
    for (const [parent, value] of isUnwrapped) {
      const place = beforeOf(parent);
      if (!place?.isUnmatched) continue;
      place.isUnwrapped = value;
      place.heldMore = !this.wasEmptied(parent);
    }
  }
}
