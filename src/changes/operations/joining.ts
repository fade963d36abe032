import { isEqualJson } from '../../core/node/json.js';
import type { AttributeOperation, Operation, SpliceOperation } from './operation.js';

/** Keeping a long run of small changes small. */

/** One splice for two that touch, as those of typing and deleting do. */
function joinSplices(first: SpliceOperation, second: SpliceOperation): SpliceOperation | null {
  const start = second.offset - first.offset;
  const end = start + second.remove.length;
  if (
    first.marks ||
    second.marks ||
    start > first.insert.length ||
    end < 0 ||
    !isEqualJson(first.path, second.path)
  )
    return null;
  return Object.freeze({
    ...first,
    offset: Math.min(first.offset, second.offset),
    remove:
      second.remove.slice(0, Math.max(0, -start)) +
      first.remove +
      second.remove.slice(first.insert.length - start),
    insert: first.insert.slice(0, Math.max(0, start)) + second.insert + first.insert.slice(end),
  });
}

/** One operation for two changes of one attribute, as those of dragging are. */
function joinAttributes(first: AttributeOperation, second: AttributeOperation): AttributeOperation | null {
  const isSame =
    first.after &&
    second.before &&
    second.after &&
    first.index === second.index &&
    isEqualJson(first.path, second.path);
  return isSame ? Object.freeze({ ...first, after: second.after }) : null;
}

export function concatOperations(earlier: readonly Operation[], later: readonly Operation[]): Operation[] {
  const [last, next] = [earlier.at(-1), later[0]];
  const joined =
    (last?.type === 'splice' && next.type === 'splice' && joinSplices(last, next)) ||
    (last?.type === 'attribute' && next.type === 'attribute' && joinAttributes(last, next));
  // Spread first: V8's concat is slow on a frozen array. Unlike push, it leaves no spare capacity.
  return joined ? withLast(earlier, joined).concat(later.slice(1)) : [...earlier].concat([...later]);
}

export function withLast<T>(items: readonly T[], last: T): T[] {
  const copy = [...items];
  copy[copy.length - 1] = last;
  return copy;
}
