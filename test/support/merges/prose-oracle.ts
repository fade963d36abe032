/** What a merge of prose has to hold, word by word. */

import { type Item, merge3, read } from './markup.js';

export interface Paragraph {
  /** The indexes of the base's paragraphs that it comes from. */
  origins: number[];
  words: { text: string; isBold: boolean }[];
  className?: string;
  /** Which `div` it is in. */
  div?: string;
}

export interface Side {
  paragraphs: Paragraph[];
  edits: { kind: string; origins: number[]; words: string[]; className?: string }[];
}

const BREAK = '¶';
const wordsOf = (paragraphs: Paragraph[]) => paragraphs.flatMap(({ words }) => words.map(({ text }) => text));
const tokensOf = (paragraphs: Paragraph[]) => [
  ...paragraphs.flatMap((one) => [BREAK, ...wordsOf([one])]),
  BREAK,
];
const count = (words: string[], word: string) => words.filter((other) => other === word).length;
const did = ({ edits }: Side, ...kinds: string[]) => edits.some(({ kind }) => kinds.includes(kind));
const spelled = ({ words, className, div }: Paragraph) =>
  `${className} ${Boolean(div)} ${words.map(({ text, isBold }) => (isBold ? `*${text}` : text))}`;

/** The paragraphs of a result, and whether it has anything else. Bold letters are capitals on the way. */
function readProse(source: string) {
  const paragraphs: Paragraph[] = [];
  let isMisshapen = false;
  const inline = ({ name, text, children, attributes }: Item): string => {
    if (name === '#text') return text;
    const content = children.map(inline).join('');
    if (name === 'b' && Object.keys(attributes).length === 0) return content.toUpperCase();
    isMisshapen = true;
    return ` ${content} `;
  };
  const visit = (node: Item, div?: string) => {
    const isBlock = node.name === 'div' || node.name === 'body';
    if (node.name !== 'p' && (isBlock ? node.attributes.class : inline(node).trim())) isMisshapen = true;
    if (isBlock) for (const child of node.children) visit(child, node.name === 'div' ? 'div' : div);
    else {
      const texts = (node.name === 'p' ? node.children : [node]).map(inline).join('').match(/\S+/g) ?? [];
      const words = texts.map((text) => ({ text: text.toLowerCase(), isBold: text !== text.toLowerCase() }));
      if (words.length > 0) paragraphs.push({ origins: [], words, className: node.attributes.class, div });
    }
  };
  visit(read(source));
  return { paragraphs, isMisshapen };
}

/** The words of `side` that it has in another order than the base, with respect to some other word. */
function displaced(base: string[], side: string[]) {
  const kept = side.filter((word) => base.includes(word));
  return kept.filter((word, at) =>
    kept.some((other, to) => at < to !== base.indexOf(word) < base.indexOf(other)),
  );
}

function faultOfOrder(seen: string[], found: string[]) {
  const expected = seen.filter((word) => count(found, word) === 1);
  const wrong = found.filter((word) => expected.includes(word)).find((word, at) => word !== expected[at]);
  return wrong && `out of order: ${wrong}`;
}

/** Laws 9 and 10, as far as they hold whichever side of each conflict is taken. */
export function faultOfLaws(base: Paragraph[], sides: Side[], merged: string) {
  const found = wordsOf(readProse(merged).paragraphs);
  const was = wordsOf(base);
  const [ours, theirs] = sides.map(({ paragraphs }) => wordsOf(paragraphs));
  const isShared = (word: string) => !was.includes(word) && ours.includes(word) && theirs.includes(word);
  for (const word of found) {
    if (!ours.includes(word) && !theirs.includes(word)) return `a word that neither has: ${word}`;
    if (count(found, word) > (isShared(word) ? 2 : 1)) return `doubled: ${word}`;
  }
  const lost = was.find((word) => ours.includes(word) && theirs.includes(word) && !found.includes(word));
  if (lost) return `lost: ${lost}`;
  const moved = [...displaced(was, ours), ...displaced(was, theirs)];
  const hasMove = sides.some((side) => did(side, 'move'));
  const isSettled = (word: string) =>
    hasMove
      ? [was, ours, theirs].every((words) => words.includes(word)) && !moved.includes(word)
      : !isShared(word);
  return faultOfOrder(ours.filter(isSettled), found) ?? faultOfOrder(theirs.filter(isSettled), found);
}

/** Every word that was typed stands, every word that was deleted is gone, and a move was made. */
function faultOfWords(base: Paragraph[], sides: Side[], found: string[]) {
  const was = wordsOf(base);
  for (const [side, other] of [sides, sides.toReversed()]) {
    const [mine, yours] = [side, other].map(({ paragraphs }) => wordsOf(paragraphs));
    const back = was.find((word) => !mine.includes(word) && found.includes(word));
    if (back) return `deleted, but there: ${back}`;
    const typed = mine.filter((word) => !was.includes(word));
    const lost = typed.find((word) => !found.includes(word));
    if (lost) return `typed, but lost: ${lost}`;
    const shared = typed.find((word) => yours.includes(word));
    const [one, two] = [side, other].map(({ paragraphs }) =>
      tokensOf(paragraphs).find((_, at, tokens) => tokens[at + 1] === shared),
    );
    if (shared && one === two && one !== BREAK && count(found, shared) > 1)
      return `typed by both, doubled: ${shared}`;
    const fault = did(other, 'move')
      ? undefined
      : faultOfOrder(
          mine.filter((word) => word !== shared),
          found,
        );
    if (fault) return fault;
  }
}

/** Between two words that all kept, where only one changed anything, the words and breaks are that one's. */
function faultOfGaps(versions: Paragraph[][]) {
  const tokens = versions.map(tokensOf);
  const kept = wordsOf(versions[0]).filter((word) => tokens.every((list) => list.includes(word)));
  const gaps = tokens.map((list) =>
    list
      .map((token) => (kept.includes(token) ? '|' : token))
      .join(' ')
      .split('|'),
  );
  const [base, ours, theirs, found] = gaps;
  const wrong = base.findIndex(
    (gap, at) => (ours[at] === gap || theirs[at] === gap) && found[at] !== merge3(gap, ours[at], theirs[at]),
  );
  return wrong < 0 ? undefined : `other words or breaks: before ${kept[wrong] ?? 'the end'}`;
}

/** Bold goes with a word. So do the class and the `div`, unless a split or join leaves a choice. */
function faultOfFormats(versions: Paragraph[][], hasNewBreaks: boolean) {
  const formats = versions.map(
    (paragraphs) =>
      new Map(
        paragraphs.flatMap(({ words, className, div }) =>
          words.map(({ text, isBold }) => [text, { bold: isBold, class: className, div: Boolean(div) }]),
        ),
      ),
  );
  for (const word of formats[0].keys()) {
    const all = formats.map((format) => format.get(word));
    if (all.includes(undefined)) continue;
    for (const key of hasNewBreaks ? (['bold'] as const) : (['bold', 'class', 'div'] as const)) {
      const [base, ours, theirs, found] = all.map((format) => format?.[key]);
      if (found !== merge3(base, ours, theirs)) return `another ${key}: ${word}`;
    }
  }
}

/** After edits to separate paragraphs, each paragraph is just as the one who edited it left it. */
function faultOfParagraphs(versions: Paragraph[][]) {
  const [base, ours, theirs, found] = versions.map((paragraphs) => paragraphs.map(spelled));
  const meant = [
    ...ours.filter((one) => !base.includes(one) || theirs.includes(one)),
    ...theirs.filter((one) => !base.includes(one)),
  ];
  return `${meant.sort()}` === `${found.sort()}` ? undefined : 'other paragraphs';
}

/** What is wrong with a result that came without a conflict. */
export function faultOfMeaning(base: Paragraph[], sides: Side[], merged: string, areSeparate: boolean) {
  const { paragraphs, isMisshapen } = readProse(merged);
  if (isMisshapen) return 'an element or text out of place';
  const versions = [base, ...sides.map((side) => side.paragraphs), paragraphs];
  const anybodyDid = (...kinds: string[]) => sides.some((side) => did(side, ...kinds));
  return (
    faultOfLaws(base, sides, merged) ??
    faultOfWords(base, sides, wordsOf(paragraphs)) ??
    (anybodyDid('move') ? undefined : faultOfGaps(versions)) ??
    faultOfFormats(versions, anybodyDid('split', 'join')) ??
    (areSeparate ? faultOfParagraphs(versions) : undefined)
  );
}
