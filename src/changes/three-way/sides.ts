/** The two people whose changes are brought together. */

export const SIDES = ['ours', 'theirs'] as const;
export type Side = (typeof SIDES)[number];
export type BySide<T> = Record<Side, T>;

export const otherSide = (side: Side): Side => (side === 'ours' ? 'theirs' : 'ours');
export const bySide = <T>(make: (side: Side) => T): BySide<T> => ({
  ours: make('ours'),
  theirs: make('theirs'),
});
