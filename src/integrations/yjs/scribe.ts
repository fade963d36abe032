/** Writes operations into the sequence and the fields. They are known to apply to the mirror's tree. */

import type * as Y from 'yjs';
import { apply, pathBeforeRemoval } from '../../changes/operations/apply.js';
import type {
  AttributeOperation,
  MoveOperation,
  Operation,
  SetOperation,
  SpliceOperation,
  SplitOrMergeOperation,
} from '../../changes/operations/operation.js';
import { describePath, fail } from '../../core/node/errors.js';
import { isEqualJson } from '../../core/node/json.js';
import { expandedName } from '../../core/node/names.js';
import { EMPTY, makeText, revise } from '../../core/node/records.js';
import { fittingMarks, marksOf, withMarks } from '../../core/node/spelling.js';
import type {
  AttributeNode,
  DataNode,
  Mark,
  PathStep,
  Spelling,
  TextNode,
  TreeNode,
} from '../../core/node/types.js';
import { partitionPoint } from '../../core/util/sequences.js';
import { delimiterFault } from '../../formats/xml/characters.js';
import { attributeField, type Head } from './fields.js';
import {
  type Content,
  MARK,
  markToken,
  OPEN,
  type Payload,
  RANGE_END,
  RANGE_START,
  SLOT,
  TEXT,
  textToken,
  WHOLE,
  writeAttribute,
  writeCharacters,
  writeNodes,
} from './format.js';
import type { Mirror } from './mirror.js';
import type { Token } from './nesting.js';
import { type Part, readData } from './parts.js';
import { charactersOf, ENDING, type Pen, runAfter, STRUCTURE, TYPING } from './sequence.js';

export class Scribe {
  private readonly text: Y.Text;

  constructor(
    private readonly mirror: Mirror,
    private readonly pen: Pen,
    private readonly newId: () => string,
  ) {
    this.text = mirror.text;
  }

  write(operation: Operation): void {
    if (operation.type === 'replace') {
      for (const part of this.mirror.top.parts ?? []) this.remove(part);
      this.insert(null, writeNodes([operation.after], this.newId));
    } else if (operation.type === 'move') {
      this.move(operation);
    } else {
      const part = this.at(operation.path);
      if (operation.type === 'insert')
        this.insertNodes(part, operation.index, writeNodes(operation.nodes, this.newId));
      else if (operation.type === 'remove')
        for (const child of this.released(part, operation.index, operation.nodes.length)) this.remove(child);
      else if (operation.type === 'splice') this.splice(part, operation);
      else if (operation.type === 'split') this.split(part, operation);
      else if (operation.type === 'merge') this.merge(part);
      else if (operation.type === 'attribute') this.setAttribute(part, operation);
      else if (operation.type === 'rename') this.setField(part, ['name'], operation.after);
      else this.set(part, operation as SetOperation);
    }
    this.mirror.refresh();
  }

  /** The part at a path. Whoever edits in an element that was removed wants it to stay. */
  private at(path: readonly PathStep[]): Part {
    const keep = (part: Part | null | undefined): Part => {
      if (!part)
        fail('InvalidStateError', `The shared document has nothing to change at ${describePath(path)}`);
      if (!part.head?.isRemoved) return part;
      this.setField(part, ['removed'], false);
      this.mirror.refresh();
      return part;
    };
    return path.reduce(
      (part: Part, step) => keep(step === 'content' ? part.content : part.children[step as number]),
      keep(this.mirror.root),
    );
  }

  private insert(after: Y.Item | null, contents: readonly Content[], tier = STRUCTURE): Y.Item | null {
    return this.pen.insert(after, contents, this.pen.client(tier));
  }

  private endOfRun({ item }: Token): Y.Item | null {
    return runAfter(this.text, item).at(-1) ?? item;
  }

  /** A text's runs, but for those at its end that have nothing of it: they may lie far away. */
  private runsOf(text: Part): Token[] {
    const isFilled = (token: Token): boolean =>
      token === text.token || token.kind === MARK || readData(this.text, [token])[0] !== '';
    return text.runs.filter(isFilled);
  }

  private lastTokenOf(part: Part): Token {
    return (part.isText ? this.runsOf(part).at(-1) : (part.token?.partner ?? part.token)) as Token;
  }

  private endOf(part: Part): Y.Item | null {
    return part.isText ? this.endOfRun(this.lastTokenOf(part)) : this.lastTokenOf(part).item;
  }

  /** Gives a text its token if it has none, so that it stays a node of its own whatever comes before it. */
  private delimit(part: Part | undefined): void {
    if (part && !part.token) this.insert(part.runs[0].item, [[TEXT]]);
  }

  /** The item to insert after. At the end of a range that is its slot, where no other change of that text can come between. */
  private placeIn(parent: Part, child: Part | undefined): Y.Item | null {
    const previous = child ?? parent.content;
    if (!previous) return (parent.token as Token).item;
    let place = this.endOf(previous);
    for (
      let token = this.lastTokenOf(previous);
      token.owner?.kind === RANGE_START && token.owner.tokens.at(-1) === token;
    ) {
      const slot = this.mirror.nesting.slotOf(token.owner);
      if (!slot || this.endOfRun(token) !== place) break;
      [token, place] = [slot, slot.item];
    }
    return place;
  }

  private insertNodes(parent: Part, index: number, contents: readonly Content[]): void {
    const place = this.placeIn(parent, parent.children[index - 1]);
    this.delimit(parent.children[index]);
    this.insert(place, contents);
  }

  /** Some children that are about to go. */
  private released(parent: Part, index: number, count: number): Part[] {
    this.delimit(parent.children[index + count]);
    return parent.children.slice(index, index + count);
  }

  /** Deletes all that is shown in a node. Its own tokens stay, for what another may be putting between them. */
  private remove(root: Part): void {
    const parts = [root];
    for (const part of parts) {
      const { token } = part;
      const tokens = [
        ...part.runs.filter(({ kind }) => kind === MARK),
        ...(token && (part !== root || token.kind !== OPEN) ? [token, token.partner] : []),
      ];
      for (const item of [...part.itemsIn(this.text), ...tokens.map((one) => one?.item)])
        if (item) this.pen.delete(item);
      for (const inner of part.parts ?? []) parts.push(inner);
    }
    if (root.token?.kind === OPEN) this.setField(root, ['removed'], true);
  }

  private move({ from, to }: MoveOperation): void {
    // Or a move that was taken back would be made after all, once this one has ended its cycle.
    for (const { item } of this.mirror.nesting.idleSlots) this.pen.delete(item as Y.Item);
    this.mirror.refresh();
    this.at(from);
    const source = this.at(from.slice(0, -1));
    const target = this.at(pathBeforeRemoval(to.slice(0, -1), from));
    const [index, place] = [from.at(-1), to.at(-1)] as number[];
    const others = (): Part[] => target.children.filter((_, at) => target !== source || at !== index);
    for (const neighbour of new Set([source.children[index], source.children[index + 1], others()[place]]))
      this.delimit(neighbour);
    this.mirror.refresh();

    this.show(source.children[index], this.placeIn(target, others()[place - 1]));
  }

  /** Has a part shown after an item, and leaves it lying where it is. */
  private show(part: Part, after: Y.Item | null): void {
    const slots = this.stretchesOf(part).map(([start, end]): Payload => {
      const id = this.newId();
      this.insert(end, [[RANGE_END, id]], ENDING);
      this.insert(start, [[RANGE_START, id]]);
      return [SLOT, id];
    });
    this.insert(after, slots);
  }

  /** Where a node lies: for each stretch, the item before it and its last. */
  private stretchesOf(part: Part): [before: Y.Item | null, last: Y.Item | null][] {
    if (!part.isText) return [[((part.token as Token).item as Y.Item).left, this.endOf(part)]];
    const stretches: [Y.Item | null, Y.Item | null][] = [];
    for (const token of this.runsOf(part)) {
      const before = token === part.token || token.kind === MARK ? (token.item as Y.Item).left : token.item;
      const last = stretches.at(-1);
      if (last?.[1] === before) last[1] = this.endOfRun(token);
      else stretches.push([before, this.endOfRun(token)]);
    }
    return stretches;
  }

  /** The item that ends with the character before an offset, or at 0 the token that the text begins with. */
  private itemAt(part: Part, offset: number): Y.Item | null {
    let left = offset;
    for (const item of offset > 0 ? part.itemsIn(this.text) : []) {
      const { length } = item.deleted ? '' : charactersOf(item);
      if (left <= length) return this.pen.cut(item, left);
      left -= length;
    }
    return part.runs[0].item;
  }

  private splice(part: Part, operation: SpliceOperation): void {
    const { offset, remove, insert } = operation;
    const wanted = apply(part.record as DataNode, [{ ...operation, path: EMPTY }]);
    const start = this.itemAt(part, offset);
    if (remove !== '') {
      const end = this.itemAt(part, offset + remove.length) as Y.Item;
      const items = part.itemsIn(this.text);
      for (const item of items.slice(items.indexOf(start as Y.Item) + 1, items.indexOf(end) + 1))
        this.pen.delete(item);
    }
    this.insert(start, writeCharacters(insert), TYPING);
    if (wanted.data === '') this.delimit(part);
    if (!part.isText && delimiterFault(wanted)) this.setField(part, ['verbatim'], true);
    this.setMarks(operation.path, marksOf(wanted));
  }

  private setMarks(path: readonly PathStep[], marks: readonly Mark[]): void {
    if (marks.length === 0 && !this.at(path).runs.some(({ kind }) => kind === MARK)) return;
    this.mirror.refresh();
    const part = this.at(path);
    const kept: Mark[] = [];
    let offset = 0;
    for (const token of part.runs) {
      const [, length, source] = token.payload as [string, number, string];
      const mark =
        marks[
          partitionPoint(marks, (other) => other.offset < offset) +
            kept.filter((other) => other.offset === offset).length
        ];
      if (token.kind === MARK && mark?.offset === offset && mark.length === length && mark.source === source)
        kept.push(mark);
      else if (token.kind === MARK) this.pen.delete(token.item as Y.Item);
      offset += readData(this.text, [token])[0].length;
    }
    for (const mark of marks.filter((one) => !kept.includes(one)).reverse()) {
      this.mirror.refresh();
      this.insert(this.itemAt(this.at(path), mark.offset), [markToken(mark)]);
    }
  }

  private split(text: Part, { offset, userData }: SplitOrMergeOperation): void {
    this.insert(this.itemAt(text, offset), [
      textToken({
        ...makeText(''),
        nodeType: (text.record as TextNode).nodeType,
        ...(userData && { userData }),
      }),
    ]);
    if (offset === 0) this.delimit(text);
  }

  private merge(first: Part): void {
    const { children, parts } = first.parent as Part;
    const second = children[children.indexOf(first) + 1];
    // A removed element between the two is not shown, but would keep them apart.
    if (parts?.[parts.indexOf(first) + 1] !== second) this.show(second, this.endOf(first));
    this.delimit(first);
    if (second.token) this.pen.delete(second.token.item as Y.Item);
  }

  private setField(part: Part, field: readonly string[], value: unknown): void {
    const { id } = part.token as Token;
    this.mirror.fields.set(id, field, value);
    this.mirror.noteFields(id);
  }

  private setAttribute(element: Part, { index, before, after }: AttributeOperation): void {
    const { attributes } = element.head as Head;
    const put = (attribute: AttributeNode, rank: number): void =>
      this.setField(element, attributeField(attribute), [rank, writeAttribute(attribute)]);
    if (before && (!after || expandedName(before) !== expandedName(after)))
      this.setField(element, attributeField(before), null);
    if (!after) return;
    const [low, high] = [attributes[index - 1]?.[0], attributes[index + Number(before !== null)]?.[0]];
    const own = before && attributes[index][0];
    const rank =
      own ?? (low === undefined ? (high ?? 1) - 1 : high === undefined ? low + 1 : (low + high) / 2);
    const isInOrder =
      own !== null && expandedName(before as AttributeNode) === expandedName(after)
        ? true
        : rank !== low && rank !== high;
    if (isInOrder) put(after, rank);
    // Two that were added at once have one rank, and leave no room between them.
    else
      attributes
        .map(([, attribute]) => attribute)
        .toSpliced(index, Number(before !== null), after)
        .forEach(put);
  }

  private set(part: Part, { path, field, after }: SetOperation): void {
    const record = part.record as TreeNode;
    const [old, fresh] = [Reflect.get(record, field), after].map((value) =>
      field === 'spelling' ? withMarks(value ?? undefined, []) : value,
    );
    if (part.token?.kind === WHOLE || (part.isText && !isEqualJson(old ?? null, fresh ?? null))) {
      const revised = revise(record, { [field]: after ?? undefined });
      this.insert(
        part.token ? part.token.item : part.runs[0].item,
        part.isText ? [textToken(revised)] : writeNodes([revised], this.newId),
      );
      if (part.token) this.pen.delete(part.token.item as Y.Item);
    } else if (field !== 'spelling' && field !== 'userData') {
      this.setField(part, [field], after);
    } else if (!part.isText) {
      const entry = (fields: object | null | undefined, key: string): unknown[] =>
        fields && Object.hasOwn(fields, key) ? [Reflect.get(fields, key)] : [];
      for (const key of Object.keys({ ...old, ...fresh }))
        if (!isEqualJson(entry(old, key), entry(fresh, key)))
          this.setField(part, [field, key], entry(fresh, key));
    }
    if (field === 'spelling' && 'data' in record)
      this.setMarks(path, fittingMarks((after as Spelling | null)?.marks ?? [], record.data.length));
  }
}
