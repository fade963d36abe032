/** Two people's edits to paragraphs. Every word is different, so the result shows what became of each. */

import { randomness } from '../random.js';
import { type Item, item, near, type Random, type Scenario, times, vocabulary, write } from './markup.js';
import { faultOfLaws, faultOfMeaning, type Paragraph, type Side } from './prose-oracle.js';

const WORD_EDITS = ['type', 'delete', 'replace', 'bold'];
const EDITS = [
  ...WORD_EDITS,
  ...WORD_EDITS,
  'split',
  'split',
  'join',
  'join',
  'add',
  'remove',
  'move',
  'class',
  'wrap',
];

function writeProse(paragraphs: Paragraph[], margin: string) {
  const blocks: Item[] = [];
  for (const { words, className, div } of paragraphs) {
    const marked = words.map(({ text, isBold }) => (isBold ? `<b>${text}</b>` : text));
    const p = item(
      '',
      'p',
      marked.join(' ').replaceAll('</b> <b>', ' '),
      className ? { class: className } : {},
    );
    if (!div) blocks.push(p);
    else if (blocks.at(-1)?.id === div) blocks.at(-1)?.children.push(p);
    else blocks.push(item(div, 'div', [p]));
  }
  return write(item('', 'body', blocks), margin);
}

/** Makes one edit, and notes it. `typed` gives the words that the person types. */
function edit(random: Random, side: Side, focus: number[], typed: () => string[], word: () => string) {
  const { below, pick } = random;
  const { paragraphs } = side;
  const at = near(random, focus[0], paragraphs.length);
  const paragraph = paragraphs[at];
  const { words } = paragraph;
  const from = near(random, focus[1], words.length);
  const range = words.slice(from, from + 1 + below(3));
  const fresh = (texts: string[]) => texts.map((text) => ({ text, isBold: range[0].isBold }));
  const kind = pick(EDITS);
  let { origins } = paragraph;
  switch (kind) {
    case 'type':
      words.splice(from + below(2), 0, ...fresh(typed()));
      break;
    case 'delete':
      if (range.length === words.length) return;
      words.splice(from, range.length);
      break;
    case 'replace':
      words.splice(from, range.length, ...fresh(times(1 + below(2), word)));
      break;
    case 'bold': {
      const isBold = !range[0].isBold;
      for (const one of range) one.isBold = isBold;
      break;
    }
    case 'split':
      if (from === 0) return;
      paragraphs.splice(at + 1, 0, { ...paragraph, words: words.splice(from) });
      break;
    case 'join': {
      const [next] = paragraphs.splice(at + 1, 1);
      if (!next) return;
      words.push(...next.words);
      origins = paragraph.origins = [...origins, ...next.origins];
      break;
    }
    case 'add':
      origins = [];
      paragraphs.splice(at + below(2), 0, {
        origins,
        words: times(3 + below(5), () => ({ text: word(), isBold: false })),
      });
      break;
    case 'remove':
      if (paragraphs.length === 1) return;
      paragraphs.splice(at, 1);
      break;
    case 'move': {
      const to = below(paragraphs.length);
      if (to === at) return;
      // The versions also read as a move of those that it passes.
      origins = paragraphs.slice(Math.min(at, to), Math.max(at, to) + 1).flatMap((passed) => passed.origins);
      paragraphs.splice(to, 0, ...paragraphs.splice(at, 1));
      break;
    }
    case 'class':
      paragraph.className = pick(['note', 'lead', 'quote']);
      break;
    default:
      paragraph.div ??= word();
  }
  side.edits.push({ kind, origins, words: range.map(({ text }) => text), className: paragraph.className });
}

const editsTo = ({ edits }: Side, origin: number) => edits.filter(({ origins }) => origins.includes(origin));

/** Judged only where each made one edit to the paragraph, so that no later edit can have taken it back. */
function clashes(base: Paragraph[], side: Side, other: Side) {
  return base.some((_, origin) => {
    const [[one, ...more], [two, ...others]] = [editsTo(side, origin), editsTo(other, origin)];
    if (!one || !two || more.length + others.length > 0) return false;
    if (one.kind === 'remove') return ['type', 'replace', 'bold', 'class'].includes(two.kind);
    if (one.kind !== two.kind) return false;
    if (one.kind === 'class') return one.className !== two.className;
    return one.kind === 'replace' && one.words.some((text) => two.words.includes(text));
  });
}

/** Whether `side` keeps off the other's paragraphs, and puts nothing between two of them. */
function keepsApart(side: Side, other: Side) {
  const isTheirs = (origin?: number) => origin !== undefined && editsTo(other, origin).length > 0;
  if (side.edits.some(({ origins }) => origins.some(isTheirs))) return false;
  return side.paragraphs.every(({ origins }, at) => {
    const before = side.paragraphs.slice(0, at).flatMap((paragraph) => paragraph.origins);
    const after = side.paragraphs.slice(at + 1).flatMap((paragraph) => paragraph.origins);
    return origins.length > 0 || !isTheirs(before.at(-1)) || !isTheirs(after[0]);
  });
}

/** Whether each made one edit to words, with at least three words between the two. */
function areFarApart(base: Paragraph[], sides: Side[]) {
  if (!sides.every(({ edits }) => edits.length === 1 && WORD_EDITS.includes(edits[0].kind))) return false;
  const all = base.flatMap(({ words }) => words.map(({ text }) => text));
  const [one, two] = sides.map(({ edits }) => edits[0].words.map((text) => all.indexOf(text)));
  return one.every((first) => two.every((second) => Math.abs(first - second) > 3));
}

export function prose(seed: number): Scenario {
  const random = randomness(seed);
  const { below, pick } = random;
  const word = vocabulary(random);
  const base: Paragraph[] = times(1 + below(4), (origin) => {
    const boldFrom = below(20);
    const words = times(3 + below(10), (at) => ({
      text: word(),
      isBold: at >= boldFrom && at < boldFrom + 3,
    }));
    return { origins: [origin], words };
  });
  const focus = times(2, () => below(100) / 100);
  const obvious = word();
  const [ours, theirs] = times(2, () => {
    const side: Side = { paragraphs: structuredClone(base), edits: [] };
    // Both may think of the same word, and go on differently.
    const likely = below(2) ? [obvious] : [];
    const typed = () => [...(likely.length > 0 ? likely.splice(0) : [word()]), ...times(below(3), word)];
    for (let left = pick([1, 1, 2, 3]); left > 0; left--) edit(random, side, focus, typed, word);
    return side;
  });
  const areSeparate = keepsApart(ours, theirs) && keepsApart(theirs, ours);
  const isClash = clashes(base, ours, theirs) || clashes(base, theirs, ours);
  const margin = pick(['', '\n']);
  const told = ({ edits }: Side) => edits.map(({ kind }) => kind).join(', ');
  return {
    base: writeProse(base, margin),
    ours: writeProse(ours.paragraphs, margin),
    theirs: writeProse(theirs.paragraphs, margin),
    meant: `ours: ${told(ours)}; theirs: ${told(theirs)}`,
    conflict: isClash
      ? 'required'
      : areSeparate || areFarApart(base, [ours, theirs])
        ? 'forbidden'
        : 'allowed',
    faultOf: (merged) => faultOfMeaning(base, [ours, theirs], merged, areSeparate),
    faultOfResolved: (merged) => faultOfLaws(base, [ours, theirs], merged),
  };
}
