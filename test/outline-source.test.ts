import { ChangeSet, type Text } from '@codemirror/state';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { changesBetween, READING, textOf, unparsedIn, withTyping } from '../docs/examples/outline/source.js';
import { commit, createHistory, diff, jump, parseXml, serializeXml } from '../src/index.js';
import { cases } from './support/cases.js';

const FILES = [
  `<?xml version="1.0"?>\r\n<!DOCTYPE r [\r\n<!ENTITY e "<b/>">\r\n<!ATTLIST a d CDATA "v">\r\n]>\r\n<r>\r\n <a k='v'>t&e;</a>\r\n</r>\r\n`,
  '\ufeff<r>\r\n<a\n k="a\r\nb">x\ry\n</a>\r<!--\r\n--></r>\r\n',
];
const TYPED = [
  '',
  ' ',
  '\n',
  'x',
  '<',
  '>',
  '"',
  '&#x41;',
  '&e;',
  " z = '1'",
  ' d="v"',
  '<c ></c >',
  '<?p  q?>',
];

const keystrokes = fc.array(
  fc.record({ at: fc.nat(), remove: fc.constantFrom(0, 0, 0, 1, 3), insert: fc.constantFrom(...TYPED) }),
  { maxLength: 8 },
);

it("keeps the outline example's pane as it was typed, through undo and redo, well-formed or not", () => {
  const law = fc.property(fc.constantFrom(...FILES), keystrokes, (file, typing) => {
    let history = createHistory(parseXml(file, READING));
    const texts: Text[] = [textOf(history.present)];
    for (const { at, remove, insert } of typing) {
      const old = texts[texts.length - 1];
      const from = at % (old.length + 1);
      const changes = ChangeSet.of({ from, to: Math.min(from + remove, old.length), insert }, old.length);
      const text = changes.apply(old);
      const next = withTyping(history.present, changes, text, '\r\n');
      history = commit(history, diff(history.present, next));
      texts[history.past.length] = text;
      if (!unparsedIn(next)) expect(String(textOf(history.present))).toBe(String(text));
    }
    let text = texts[texts.length - 1];
    for (const way of [-1, 1]) {
      for (let count = 1; count < texts.length; count++) {
        const before = history.present;
        history = jump(history, way);
        text = changesBetween(before, history.present, text).apply(text);
        expect(String(text)).toBe(String(texts[history.past.length]));
      }
      if (way < 0) expect(serializeXml(history.present)).toBe(file);
    }
  });
  fc.assert(law, { numRuns: cases(100), seed: 1 });
});
