import { DOCUMENT_NODE, ELEMENT_NODE } from '../../core/node/constants.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { childrenOf } from '../../core/node/records.js';
import { isTextual, textOf } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { ANY_SIZE } from '../shared/limits.js';
import type { NodeSpan } from '../shared/spans.js';
import type { Collectors } from '../shared/writer.js';
import { parseHtml, parseHtmlFragment } from './parse.js';
import { contextOf, SpelledWriter } from './spelled-writer.js';
import { type HtmlSettings, HtmlWriter } from './writer.js';

/** Saving HTML with its hints: what is written is parsed, and gambles are called off until it reads back rightly. */

export const isLossless = (root: TreeNode): boolean =>
  root.spelling?.syntax === 'html' && root.nodeType !== ELEMENT_NODE && hasOwnChildren(root);

/** A tree as a flat list, so that two can be compared up to where they part. Only an element's item begins with `<`. */
function outline(root: TreeNode): string[] {
  const items: string[] = [];
  const pending: (TreeNode | null)[] = childrenOf(root).toReversed();
  while (pending.length > 0) {
    const node = pending.pop();
    if (!node) {
      items.push('/');
    } else if (isTextual(node)) {
      if (items.at(-1)?.[0] === '"') items[items.length - 1] += node.data;
      else if (node.data !== '') items.push(`"${node.data}`);
    } else if (node.nodeType === ELEMENT_NODE) {
      const attributes = node.attributes.map(({ nodeName, value }) => `\0${nodeName}\0${value}`);
      items.push(`<${node.nodeName} ${node.namespaceURI}${attributes.join('')}`);
      pending.push(null);
      const { childNodes } = node.content ?? node;
      for (let i = childNodes.length - 1; i >= 0; i--) pending.push(childNodes[i]);
    } else {
      items.push(
        `!${nodeNameOf(node)} ${'publicId' in node ? `${node.publicId} ${node.systemId}` : textOf(node)}`,
      );
    }
  }
  return items;
}

/** How many items are the same from the start, or `Infinity` if all are. */
function agreement(ours: readonly string[], theirs: readonly string[]): number {
  const index = ours.findIndex((item, i) => item !== theirs[i]);
  return index >= 0 ? index : ours.length === theirs.length ? Infinity : ours.length;
}

/** Each try costs a parse. A page may have so many, and a short one as many as fit in some characters. */
const SEARCH_TRIES = 40;
const RETRIES = 8;

const TRIED_CHARACTERS = 2_000_000;

interface Attempt {
  readonly text: string;
  readonly gambles: readonly number[];
  /** How much of the outline reads back rightly, and how many elements that is. */
  readonly agreed: number;
  readonly elements: number;
}

class Search {
  private readonly calledOff = new Set<number>();
  private readonly tree: readonly string[];
  /** What the unhinted markup is read as, which is the best that a tree can do that no markup gives. */
  private attainable: readonly string[] | undefined;

  constructor(
    private readonly root: TreeNode,
    private readonly settings: HtmlSettings,
  ) {
    this.tree = outline(root);
  }

  private read(text: string): string[] {
    const { root } = this;
    const options = { ...ANY_SIZE, scripting: this.settings.scripting };
    return outline(
      root.nodeType === DOCUMENT_NODE
        ? parseHtml(text, options)
        : parseHtmlFragment(text, contextOf(root), options),
    );
  }

  writer(collectors: Collectors = {}): SpelledWriter {
    return new SpelledWriter(this.settings, (gamble) => this.calledOff.has(gamble), collectors);
  }

  private attempt(): Attempt {
    const writer = this.writer();
    const text = writer.write(this.root);
    const found = this.read(text);
    let agreed = agreement(this.tree, found);
    if (agreed < Infinity) {
      this.attainable ??= this.read(new HtmlWriter(this.settings).write(this.root));
      agreed = Math.max(agreed, agreement(this.attainable, found));
    }
    return {
      text,
      gambles: writer.gambles,
      agreed,
      elements: found.slice(0, agreed).filter((item) => item[0] === '<').length,
    };
  }

  /** The markup, or `null` if it doesn't read back even with every gamble called off. */
  run(): string | null {
    const { calledOff } = this;
    let attempt = this.attempt();
    const spare = Math.min(1000, TRIED_CHARACTERS / attempt.text.length);
    for (
      let tries = 1, reached = -1, reach = 1;
      attempt.agreed < Infinity;
      tries++, attempt = this.attempt()
    ) {
      const { gambles, agreed, elements } = attempt;
      const open = [...gambles.keys()].filter((gamble) => !calledOff.has(gamble));
      if (open.length === 0) return null;
      [reached, reach] = agreed > reached ? [agreed, 1] : [reached, 2 * reach];
      // The cause mostly lies close to the place where the two part.
      const distance = (gamble: number): number => Math.abs(gambles[gamble] - elements - 0.25);
      open.sort((a, b) => distance(a) - distance(b) || a - b);
      for (const gamble of tries > Math.max(SEARCH_TRIES, spare) ? open : open.slice(0, reach))
        calledOff.add(gamble);
    }
    // Some were only bystanders.
    const suspects = calledOff.size > 1 ? [...calledOff].slice(0, Math.max(RETRIES, spare)) : [];
    for (const gamble of suspects) {
      calledOff.delete(gamble);
      const retry = this.attempt();
      if (retry.agreed === Infinity) attempt = retry;
      else calledOff.add(gamble);
    }
    return attempt.text;
  }
}

export function writeLossless(root: TreeNode, settings: HtmlSettings, spans: NodeSpan | undefined): string {
  const search = new Search(root, settings);
  const text = search.run();
  if (text !== null && !spans) return text;
  return (text === null ? new HtmlWriter(settings, { spans }) : search.writer({ spans })).write(root);
}
