import { apply, invert, isCdata, isText, mapPath, mapPoint, nodeAt, pathOf, walk } from 'persistent-dom';
import { expect } from 'vitest';

/** Each code unit of a tree's text, with its point. */
export const charactersOf = (root): { path: any; offset: number; unit: string }[] =>
  [...walk(root)].flatMap((cursor: any) =>
    isText(cursor.node) || isCdata(cursor.node)
      ? cursor.node.data.split('').map((unit, offset) => ({ path: pathOf(cursor), offset, unit }))
      : [],
  );

export const plainText = (root): string =>
  charactersOf(root)
    .map(({ unit }) => unit)
    .join('');

/** Where a character is after operations, or `null` if one of them removed it. */
function followCharacter({ path, offset }, operations) {
  // The point after a character goes with it through a split, which the one before it doesn't.
  let point = { path, offset: offset + 1 };
  for (const operation of operations) {
    const isHit = operation.type === 'splice' && String(operation.path) === String(point.path);
    if (isHit && point.offset > operation.offset) {
      if (point.offset <= operation.offset + operation.remove.length) return null;
    } else if (operation.type === 'remove' && !mapPath(point.path, [operation])) {
      return null;
    }
    point = mapPoint(point, [operation], { followMoves: true });
  }
  return { path: point.path, offset: point.offset - 1 };
}

/**
 * Checks a command's operations by their result, their inverse, their JSON round trip and their mapped points, and
 * gives the result. `kept` is the old text that must stay itself, in order (law 8): by default all of it. `text` is the
 * text of the result: by default `kept`.
 */
export function checkCommand(root, operations, { kept = plainText(root), text = kept }: any = {}) {
  const result = apply(root, operations);
  expect(Object.isFrozen(operations)).toBe(true);
  expect(plainText(result)).toBe(text);
  expect(apply(result, invert(operations))).toEqual(root);
  expect(apply(root, JSON.parse(JSON.stringify(operations)))).toEqual(result);

  const positions = new Map(charactersOf(result).map(({ path, offset }, at) => [`${path} ${offset}`, at]));
  const survivors = charactersOf(root).flatMap((character) => {
    const point = followCharacter(character, operations);
    return point ? { ...point, unit: character.unit } : [];
  });
  expect(survivors.map(({ unit }) => unit).join('')).toBe(kept);
  expect(survivors.map(({ path, offset }) => (nodeAt(result, path) as any).data[offset]).join('')).toBe(kept);
  const order = survivors.map(({ path, offset }) => positions.get(`${path} ${offset}`) as number);
  expect(order).toEqual([...new Set(order)].sort((a, b) => a - b));
  return result;
}
