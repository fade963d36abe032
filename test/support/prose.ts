import * as P from 'persistent-dom';
import type { Outcome } from './misses.js';

const isWritten = ({ node }) => P.isText(node) && node.data.trim().length > 3;
const lastOf = (path) => path.at(-1);

/** What a person does to prose. Each gets a draft's text node and gives whether it could be done there. */
const PROSE_EDITS = {
  wrap(text, { below }) {
    const inner = text.splitText(below(text.length - 1));
    inner.splitText(1 + below(inner.length));
    const wrapper = text.ownerDocument.createElementNS(text.parentNode.namespaceURI, 'hi');
    inner.before(wrapper);
    return wrapper.appendChild(inner);
  },
  unwrap({ parentNode: parent }) {
    for (const child of [...parent.childNodes]) parent.before(child);
    return parent.parentNode.removeChild(parent);
  },
  split(text, { below }) {
    const { parentNode: parent } = text;
    const second = parent.cloneNode();
    parent.after(second);
    text.splitText(1 + below(text.length - 1));
    while (text.nextSibling) second.append(text.nextSibling);
    return true;
  },
  join({ parentNode: parent }) {
    const next = parent.nextElementSibling;
    if (next?.nodeName !== parent.nodeName) return false;
    while (next.firstChild) parent.append(next.firstChild);
    return next.parentNode.removeChild(next);
  },
  move({ parentNode: parent }, _, other) {
    return !parent.contains(other) && other.parentNode.parentNode.insertBefore(parent, other.parentNode);
  },
  normalize: (text) => text.length,
};

const at = (root, path) => path.reduce((node, index) => node.childNodes[index], root);

const textHeld = (operation) =>
  operation.type === 'splice'
    ? operation.remove + operation.insert
    : (operation.nodes ?? []).map(P.textContent).join('');

/**
 * Makes random edits of one kind each, and diffs against the result parsed apart. A caret is right if it is where
 * the edit's own operations take it. Says of each edit whether its diff copies text, and whether it keeps carets.
 */
export function proseTrials(name: string, doc: P.DocumentNode, count: number, random) {
  const texts = [...P.walk(doc)]
    .filter(isWritten)
    .map(P.pathOf)
    .filter((path) => path.length > 3);
  const copies: Outcome[] = [];
  const carets: Outcome[] = [];
  while (copies.length < count) {
    const kind = random.pick(Object.keys(PROSE_EDITS));
    const [path, other] = [random.pick(texts), random.pick(texts)];
    const before =
      kind === 'normalize'
        ? P.updateAt(doc, path, (text: any) => P.splitText(text, 1 + random.below(text.data.length - 1)))
        : doc;
    let isDone = false;
    const { root, operations: made } = P.editWithOperations(before, (draft) => {
      isDone = Boolean(PROSE_EDITS[kind](at(draft, path), random, kind === 'move' && at(draft, other)));
      draft.normalize();
    });
    // An edit may part a surrogate pair, which can't be saved.
    if (!isDone || P.checkRoundTrip(root).length > 0) continue;
    const after = P.parseXml(P.serializeXml(root));
    const operations = P.diff(before, after);
    const result = P.apply(before, operations);
    if (
      P.diff(result, after).length > 0 ||
      !P.isEqualNode(result, after) ||
      !P.isEqualNode(P.apply(result, P.invert(operations)), before)
    ) {
      throw new Error(`The diff of a ${kind} at ${path} doesn't lead there and back`);
    }
    const id = `${name}:${copies.length + 1}`;
    copies.push({ id, fault: operations.some(textHeld) && `the diff of a ${kind} at ${path} copies text` });
    const places = kind === 'normalize' ? [path.with(-1, lastOf(path) + 1)] : [path, path, path];
    const lost = places.filter((place) => {
      const caret = { path: place, offset: 1 + random.below(at(before, place).data.length - 1) };
      const [ours, theirs] = [operations, made].map((steps) =>
        JSON.stringify(P.mapPoint(caret, steps, { followMoves: true })),
      );
      return ours !== theirs;
    });
    carets.push({ id, fault: lost.length > 0 && `the diff of a ${kind} at ${path} loses a caret` });
  }
  return { copies, carets };
}
