// Two edits that are made at once on one document, with what may come of them.

import * as P from 'persistent-dom';

const textsIn = (root) => {
  const walker = root.ownerDocument.createTreeWalker(root, 4);
  const texts: any[] = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  return texts;
};

/** A range around some characters of one Text node. */
function around(root, characters) {
  const text = textsIn(root).find(({ data }) => data.includes(characters));
  const range = root.ownerDocument.createRange();
  range.setStart(text, text.data.indexOf(characters));
  range.setEnd(text, range.startOffset + characters.length);
  return range;
}

const type = (after, typed) => (root) =>
  around(root, after).endContainer.insertData(around(root, after).endOffset, typed);
const erase = (characters) => (root) => around(root, characters).deleteContents();
const split = (after) => (root) => around(root, after).endContainer.splitText(around(root, after).endOffset);
const wrap =
  (characters, name = 'b') =>
  (root) =>
    around(root, characters).surroundContents(P.element(name));
const normalize = (root) => root.normalize();
const moveFirst = (root) => root.append(root.firstChild);

const enter = (after) => (root) => {
  const range = around(root, after);
  const paragraph = range.endContainer.parentElement.closest('p');
  range.collapse(false);
  range.setEnd(paragraph, paragraph.childNodes.length);
  paragraph.insertAdjacentElement('afterend', P.element('p')).append(range.extractContents());
};

const unwrap = (root) => {
  const bold = root.querySelector('b');
  while (bold.firstChild) bold.before(bold.firstChild);
  bold.remove();
};

const join = ({ firstChild: first }) => {
  while (first.nextSibling.firstChild) first.append(first.nextSibling.firstChild);
  first.nextSibling.remove();
};

const TWO = '<p>abcdef</p><p>gh</p>';
const CUT = '<p>abc|def</p><p>gh</p>';
const BOLD = '<p>ab<b>cd</b>ef</p><p>gh</p>';

/** A name, the document, in which `|` parts Text nodes, the two edits, and each result that is right. */
export const RACES: [string, string, (root) => unknown, (root) => unknown, ...string[]][] = [
  [
    'typing and typing',
    TWO,
    type('c', 'X'),
    type('c', 'Y'),
    '<p>abcXYdef</p><p>gh</p>',
    '<p>abcYXdef</p><p>gh</p>',
  ],
  ['typing and deleting', TWO, type('c', 'X'), erase('bcde'), '<p>aXf</p><p>gh</p>'],
  ['typing and a split', TWO, type('e', 'X'), split('b'), '<p>abcdeXf</p><p>gh</p>'],
  ['typing and normalizing', CUT, type('e', 'X'), normalize, '<p>abcdeXf</p><p>gh</p>'],
  ['typing and bold', TWO, type('c', 'X'), wrap('bcd'), '<p>a<b>bcXd</b>ef</p><p>gh</p>'],
  ['typing after bold', TWO, type('e', 'X'), wrap('bc'), '<p>a<b>bc</b>deXf</p><p>gh</p>'],
  ['typing and unwrapping', BOLD, type('c', 'X'), unwrap, '<p>abcXdef</p><p>gh</p>'],
  ['typing and Enter', TWO, type('e', 'X'), enter('b'), '<p>ab</p><p>cdeXf</p><p>gh</p>'],
  ['typing at the end and Enter', TWO, type('f', 'X'), enter('b'), '<p>ab</p><p>cdefX</p><p>gh</p>'],
  ['typing and a join', TWO, type('g', 'X'), join, '<p>abcdefgXh</p>'],
  ['typing and a move', TWO, type('c', 'X'), moveFirst, '<p>gh</p><p>abcXdef</p>'],
  ['two splits', TWO, split('b'), split('d'), TWO],
  ['two normalizations', CUT, normalize, normalize, TWO],
  ['a split and normalizing', CUT, split('e'), normalize, TWO],
  ['bold and normalizing', CUT, wrap('de'), normalize, '<p>abc<b>de</b>f</p><p>gh</p>'],
  ['bold and a split', TWO, wrap('bcd'), split('c'), '<p>a<b>bcd</b>ef</p><p>gh</p>'],
  ['bold in two places', TWO, wrap('b'), wrap('e', 'i'), '<p>a<b>b</b>cd<i>e</i>f</p><p>gh</p>'],
  ['bold inside bold', TWO, wrap('bcde'), wrap('cd', 'i'), '<p>a<b>b<i>cd</i>e</b>f</p><p>gh</p>'],
  ['two unwrappings', BOLD, unwrap, unwrap, TWO],
  ['Enter before bold', TWO, enter('b'), wrap('de'), '<p>ab</p><p>c<b>de</b>f</p><p>gh</p>'],
  ['Enter after bold', TWO, enter('d'), wrap('bc'), '<p>a<b>bc</b>d</p><p>ef</p><p>gh</p>'],
  ['Enter and unwrapping', BOLD, enter('a'), unwrap, '<p>a</p><p>bcdef</p><p>gh</p>'],
  ['Enter and normalizing', CUT, enter('a'), normalize, '<p>a</p><p>bcdef</p><p>gh</p>'],
  ['Enter twice', TWO, enter('b'), enter('d'), '<p>ab</p><p>cd</p><p>ef</p><p>gh</p>'],
  ['Enter and a join', TWO, enter('b'), join, '<p>ab</p><p>cdefgh</p>'],
  ['two joins', TWO, join, join, '<p>abcdefgh</p>'],
  ['two moves', TWO, moveFirst, moveFirst, '<p>gh</p><p>abcdef</p>'],
];

export function race([, source, one, other, ...results]: (typeof RACES)[number]) {
  const parsed = P.parseXml(`<r>${source}</r>`).childNodes[0];
  const base = P.transform(parsed, (node) => (P.isText(node) ? node.data.split('|') : node));
  const [first, second] = [one, other].map(
    (recipe) => P.editWithOperations(base, (root) => void recipe(root)).operations,
  );
  return { base, first, second, expected: results.map((result) => `<r>${result}</r>`) };
}
