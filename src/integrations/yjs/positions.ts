/** Between points and Yjs's relative positions, which name a character or a token and so outlast any change. */

import * as Y from 'yjs';
import { ownPath } from '../../changes/operations/operation.js';
import type { Point } from '../../changes/operations/points.js';
import { expectCount, expectObject } from '../../core/node/arguments.js';
import { describeNode, describePath, fail } from '../../core/node/errors.js';
import { list } from '../../core/node/records.js';
import { CLOSE, MARK, OPEN, SEQUENCE, WHOLE } from './format.js';
import type { Mirror } from './mirror.js';
import type { Token } from './nesting.js';
import { type Part, readData } from './parts.js';
import { charactersOf, runAfter } from './sequence.js';

const positionAt = (id: Y.ID, side: 'before' | 'after'): Y.RelativePosition =>
  new Y.RelativePosition(null, SEQUENCE, id, side === 'after' ? -1 : 0);

function inText(mirror: Mirror, part: Part, offset: number): Y.RelativePosition {
  let left = offset;
  for (const item of part.itemsIn(mirror.text).filter(({ deleted }) => !deleted)) {
    const { length } = charactersOf(item);
    if (offset === 0 && part.token) break;
    if (left <= length && length > 0)
      return positionAt(
        Y.createID(item.id.client, item.id.clock + Math.max(0, left - 1)),
        left > 0 ? 'after' : 'before',
      );
    left -= length;
  }
  return positionAt(((part.token as Token).item as Y.Item).id, 'after');
}

export function toRelative(mirror: Mirror, point: Point): Y.RelativePosition {
  const path = ownPath(expectObject(point, 'the point').path);
  const offset = expectCount(point.offset, 'the offset');
  const part = path.reduce(
    (at: Part | null | undefined, step) => (step === 'content' ? at?.content : at?.children[step as number]),
    mirror.root,
  );
  const record = part?.token?.kind !== WHOLE && part?.record;
  if (!record) return fail('NotFoundError', `There is no text or element at ${describePath(path)}`);
  if (offset > ('data' in record ? record.data : part.children).length)
    fail('IndexSizeError', `There is no offset ${offset} in ${describeNode(record)}`);
  if ('data' in record) return inText(mirror, part, offset);
  const next = part.children[offset];
  if (next && !next.token) return inText(mirror, next, 0);
  const token = (next?.token ?? part.token?.partner ?? part.token) as Token;
  return positionAt((token.item as Y.Item).id, 'before');
}

function pointIn(part: Part | null | undefined, offset: number): Point | null {
  const path = part?.path;
  return path ? Object.freeze({ path: list(path), offset }) : null;
}

/** The point before a part, or with 1 after it. One that is not shown has the place where it would be. */
function pointBeside(part: Part, shift: 0 | 1): Point | null {
  const { parent } = part;
  const earlier = new Set(parent?.parts?.slice(0, parent.parts.indexOf(part) + shift));
  return (
    parent &&
    (pointIn(parent, parent.children.filter((child) => earlier.has(child)).length) ?? pointBeside(parent, 0))
  );
}

function pointAfter(mirror: Mirror, token: Token, characters: number): Point | null {
  const text = mirror.holderOf(token);
  if (text)
    return (
      pointIn(
        text,
        readData(mirror.text, text.runs.slice(0, text.runs.indexOf(token)))[0].length + characters,
      ) ?? pointBeside(text, 0)
    );
  if (token.kind === CLOSE && token.partner) return pointBeside(mirror.partOf(token.partner), 1);
  if (token.kind === WHOLE) return pointBeside(mirror.partOf(token), 1);
  const node = mirror.nodeShowing(token.kind === OPEN ? token : (token.owner as Token));
  return node && (pointIn(node, 0) ?? pointBeside(node, 0));
}

export function fromRelative(mirror: Mirror, position: unknown): Point | null {
  const { item: id, assoc } = Y.createRelativePositionFromJSON(expectObject(position, 'the position'));
  const { store } = mirror.text.doc as Y.Doc;
  const item = id && id.clock >= 0 && id.clock < Y.getState(store, id.client) && Y.getItem(store, id);
  if (!(item instanceof Y.Item) || item.parent !== mirror.text || !id) return null;
  const token = mirror.tokenBefore(item) as Token;
  if (token.item === item && assoc >= 0 && token.kind !== MARK) {
    const closed = token.kind === CLOSE && token.partner && mirror.partOf(token.partner);
    return closed
      ? (pointIn(closed, closed.children.length) ?? pointBeside(closed, 0))
      : pointBeside(mirror.partOf(token), 0);
  }
  const run = runAfter(mirror.text, token.item);
  const widthOf = (other: Y.Item): number => (other.deleted ? 0 : charactersOf(other).length);
  const earlier = run
    .slice(0, Math.max(0, run.indexOf(item)))
    .reduce((sum, other) => sum + widthOf(other), 0);
  return pointAfter(
    mirror,
    token,
    earlier + Math.min(widthOf(item), id.clock - item.id.clock + Number(assoc < 0)),
  );
}
