// The browser never edits the text for good: input becomes operations, and the page follows the model.

import {
  type CommitOptions,
  childNodes,
  diff,
  type FragmentNode,
  fragment,
  fromDom,
  fromRange,
  mapRange,
  type Operation,
  type PointRange,
  patchDom,
  toRange,
} from 'persistent-dom';
import { linesIn } from './clipboard.js';
import { type Command, enterBlocks, newParagraph, paste, Step, setBold, type } from './commands.js';

/** A range, and whether it was selected from its end. Shift and an arrow move its start then. */
export type Selected = PointRange & { readonly isBackward?: boolean };

/** Where the document is kept. After each change it has to call the view's `show`. */
export interface Model {
  present(): FragmentNode;
  commit(operations: readonly Operation[], options: CommitOptions<Selected>): void;
  undo(): void;
  redo(): void;
}

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** A caret has no direction. */
export const directed = (range: PointRange | null, isBackward?: boolean): Selected | null =>
  range && isBackward && !isSame(range.start, range.end) ? { ...range, isBackward } : range;

export class View {
  private shown = fragment();
  /** Where the last command left the selection. Typing that goes on from there is the same step. */
  private lastSelection: Selected | null = null;
  private burst = 0;
  /** What Ctrl+B asked for at a caret. It holds until the caret moves. */
  private pending: { bold: boolean; at: PointRange | null } | null = null;
  /** What an input method is replacing. While it is at work the page is the browser's, and isn't patched. */
  private composition: { range: PointRange | null; bold: boolean | undefined; hasBegun: boolean } | null =
    null;

  constructor(
    private readonly editable: HTMLElement,
    private readonly model: Model,
  ) {
    editable.addEventListener('keydown', (event) => this.onKey(event));
    editable.addEventListener('beforeinput', (event) => this.onInput(event));
    editable.addEventListener('paste', (event) => this.onPaste(event));
    editable.addEventListener('compositionstart', () => {
      this.composition = { range: this.selection, bold: this.pendingBold, hasBegun: false };
    });
    editable.addEventListener('compositionend', (event) => this.endComposition(event.data));
  }

  get selection(): Selected | null {
    const live = getSelection();
    if (!live?.rangeCount) return null;
    const range = live.getRangeAt(0);
    const isBackward = live.anchorNode !== range.startContainer || live.anchorOffset !== range.startOffset;
    return directed(fromRange(this.editable, range), isBackward);
  }

  get isComposing(): boolean {
    return this.composition !== null;
  }

  private get pendingBold(): boolean | undefined {
    return isSame(this.pending?.at, this.selection) ? this.pending?.bold : undefined;
  }

  /** The live range of a stored one, or `null` if that doesn't fit the page. */
  rangeAt(stored: PointRange | null): Range | null {
    try {
      return stored && toRange(this.editable, stored);
    } catch {
      return null;
    }
  }

  /** Brings the page up to date. Given a selection, it also goes there. */
  show(selection: Selected | null = null, { scrolls = true } = {}): void {
    if (this.composition) return;
    const present = this.model.present();
    const wasAtLast = isSame(this.selection, this.lastSelection);
    patchDom(this.editable, this.shown, present);
    this.shown = present;
    const range = this.rangeAt(selection);
    if (!range) return;
    const start = [range.startContainer, range.startOffset] as const;
    const end = [range.endContainer, range.endOffset] as const;
    if (selection?.isBackward) getSelection()?.setBaseAndExtent(...end, ...start);
    else getSelection()?.setBaseAndExtent(...start, ...end);
    if (!scrolls) {
      // Another's change has moved the caret, which still is where the typing goes on.
      if (wasAtLast) this.lastSelection = selection;
      return;
    }
    // A caret between elements has no box, but then its element is an empty line, or begins there.
    const { top, bottom } =
      range.getClientRects()[0] ?? (range.endContainer as Element).getBoundingClientRect?.() ?? {};
    if (top < 0) scrollBy(0, top - 16);
    else if (bottom > innerHeight) scrollBy(0, Math.min(top, bottom - innerHeight + 16));
  }

  toggleBold(): void {
    const live = getSelection();
    if (!live?.isCollapsed) {
      this.run(setBold());
      return;
    }
    const element = live.anchorNode instanceof Element ? live.anchorNode : live.anchorNode?.parentElement;
    this.pending = { bold: !(this.pendingBold ?? element?.closest('b')), at: this.selection };
  }

  private run(
    command: Command,
    target = this.selection,
    group: string | null = null,
    selectionBefore = this.selection,
  ): void {
    if (!target) return;
    const step = new Step(this.model.present(), target);
    enterBlocks(step);
    command(step);
    this.lastSelection = directed(step.range, selectionBefore?.isBackward);
    this.pending = null;
    this.model.commit(step.operations, { selectionBefore, selection: this.lastSelection, group });
  }

  private onKey(event: KeyboardEvent): void {
    const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : '';
    if (key === 'b') this.toggleBold();
    else if (key === 'y' || (key === 'z' && event.shiftKey)) this.model.redo();
    else if (key === 'z') this.model.undo();
    else return;
    event.preventDefault();
  }

  private onInput(event: InputEvent): void {
    const { inputType } = event;
    const [aimed] = event.getTargetRanges();
    const target = (aimed && fromRange(this.editable, aimed)) ?? this.selection;
    if (this.composition) {
      // It may take up a word that is there already.
      if (!this.composition.hasBegun) Object.assign(this.composition, { range: target, hasBegun: true });
      return;
    }
    event.preventDefault();
    if (!isSame(this.selection, this.lastSelection)) this.burst++;
    const data = event.data ?? event.dataTransfer?.getData('text/plain') ?? '';
    if (/^insert(Paragraph|LineBreak)$/.test(inputType)) this.run(newParagraph, target);
    else if (/^(insert(Replacement)?Text|delete(?!ByDrag))/.test(inputType))
      this.run(type(data, this.pendingBold), target, `${inputType} ${this.burst}`);
  }

  private onPaste(event: ClipboardEvent): void {
    event.preventDefault();
    const lines = event.clipboardData ? linesIn(event.clipboardData) : [];
    if (lines.length > 0) this.run(paste(lines));
  }

  /** Takes back what the browser did to the page, and types the result instead. */
  private endComposition(data: string): void {
    const { range, bold } = this.composition ?? {};
    const target = range && mapRange(range, diff(this.shown, this.model.present()), { followMoves: true });
    this.composition = null;
    this.shown = fragment(childNodes(fromDom(this.editable)));
    this.show(target);
    this.run(type(data, bold), target, null, target);
  }
}
