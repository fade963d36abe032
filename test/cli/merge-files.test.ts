import { expect, it } from 'vitest';
import { mergeAsFiles } from '../support/markers.js';

const marked = (ours, theirs) => `<<<<<<< ours\n${ours}\n=======\n${theirs}\n>>>>>>> theirs`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

it.each<[string, string | null, (text: string) => Buffer]>([
  ['UTF-8 with a byte-order mark', 'UTF-8', (text) => Buffer.from(`\uFEFF${text}`)],
  ['CRLF', null, (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['ISO-8859-1', 'ISO-8859-1', (text) => Buffer.from(text, 'latin1')],
  ['Shift_JIS', 'Shift_JIS', (text) => Buffer.from(text.replaceAll('é', '\x83\x5C'), 'latin1')],
  ['UTF-16LE', 'UTF-16', (text) => utf16(`\uFEFF${text}`)],
  ['UTF-16BE that is declared UTF-16', 'UTF-16', (text) => utf16(`\uFEFF${text}`).swap16()],
  ['UTF-16BE without a byte-order mark', 'UTF-16BE', (text) => utf16(text).swap16()],
  ['UTF-8 that git made of UTF-16', 'UTF-16', (text) => Buffer.from(text)],
])('keeps %s', (_, declared, encode) => {
  const file = (body) =>
    encode(`<?xml version="1.0"${declared ? ` encoding="${declared}"` : ''}?>\n<r>\n${body}\n</r>\n`);
  const merged = (...bodies) => Buffer.from(mergeAsFiles(bodies.map(file)).bytes);
  expect(merged('<a/>', '<a j="é"/>', '<a k="é"/>')).toEqual(file('<a j="é" k="é"/>'));
  expect(merged('<a>1</a>', '<a>é</a>', '<a>3</a>')).toEqual(file(marked('<a>é</a>', '<a>3</a>')));
  expect(merged('<a>1</a>', '<a>é</a>', '<a>3')).toEqual(file(marked('<a>é</a>', '<a>3')));
});

it("writes the other side's lines with our line ends", () => {
  const { text } = mergeAsFiles([
    '<r>\n<a/>\n</r>\n',
    '<r>\r\n<a k="1"/>\r\n</r>\r\n',
    '<r>\n<a/>\n<b>\n</b>\n</r>\n',
  ]);
  expect(text).toBe('<r>\r\n<a k="1"/>\r\n<b>\r\n</b>\r\n</r>\r\n');
});

it('follows the other side into another encoding', () => {
  const file = (encoding, body) => `<?xml version="1.0" encoding="${encoding}"?>\n${body}\n`;
  const latin1 = (body) => Buffer.from(file('ISO-8859-1', body), 'latin1');
  const { text } = mergeAsFiles([latin1('<r/>'), latin1('<r k="é"/>'), file('UTF-8', '<r>€</r>')]);
  expect(text).toBe(file('UTF-8', '<r k="é">€</r>'));
});

it('merges a page as its author wrote it', () => {
  const page = (item) => `<!doctype html>\n<title>T</title>\n<UL>\n${item}\n<li>two&nbsp;<br>\n</UL>\n`;
  const merged = (...items) => mergeAsFiles(items.map(page), 'index.HTML').text;
  expect(merged('<li>one', '<li class=a>one', '<li>one more')).toBe(page('<li class=a>one more'));
  expect(merged('<li id=a>one', '<li id=a>eins', '<li id=a>one more')).toBe(
    page(marked('<li id=a>eins', '<li id=a>one more')),
  );
});

it('leaves a page to git when the merged tree would be read as another', () => {
  const page = (name, content) =>
    `<!doctype html>\n<${name} id=a>\nhigh and low\n<i>tide</i>\n${content}<b>table</b>\n</${name}>\n`;
  // A `div` would end the `p`.
  const { text, notes } = mergeAsFiles(
    [page('div', ''), page('p', ''), page('div', '<div>new</div>\n')],
    'a.html',
  );
  expect(text).toBe(page('p', '<div>new</div>\n'));
  expect(notes).toMatchObject([{ message: expect.stringContaining('merged by lines') }]);
});

const deep = (text) => `${'<a>'.repeat(6000)}\n${text}\n${'</a>'.repeat(6000)}\n`;

it.each([
  ['base is empty', 'a.html', ['', '<p>1\n', '<p>2\n'], `${marked('<p>1', '<p>2')}\n`],
  ['base has conflict markers', 'a.html', [`${marked(1, 2)}\n`, '1\n', '2\n'], `${marked(1, 2)}\n`],
  [
    "theirs can't be read",
    'a.xml',
    ['<r>\n\n</r>\n', '<r k="">\n\n</r>\n', '<r>\n\n</r\n'],
    '<r k="">\n\n</r\n',
  ],
  ["base can't be read", 'a.xml', [1, 2, 3].map(deep), deep(marked(2, 3))],
])('leaves it to git when %s', (reason, path, versions, text) => {
  expect(mergeAsFiles(versions, path)).toMatchObject({
    text,
    isClean: !text.includes('<<<<<<<'),
    notes: [{ message: expect.stringContaining(`merged by lines, since ${reason}`) }],
  });
});

it('leaves ours as a conflict when the files are binary', () => {
  expect(mergeAsFiles(['\0\0a', '\0\0b', '\0\0c'])).toMatchObject({ text: '\0\0b', isClean: false });
});

it("keeps a conflict that git's merge of lines would not see", () => {
  const file = (first, last) => `<r>\n${first}<a/>\n<b/>\n<c/>\n${last}</r>\n`;
  const versions = [file('', ''), file('<s id="n">1</s>\n', ''), file('', '<s id="n">2</s>\n')];
  expect(mergeAsFiles(versions)).toMatchObject({
    isClean: false,
    text: expect.stringContaining('<<<<<<< ours'),
  });
});
