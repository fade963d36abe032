import { parseXml, serializeXml } from 'persistent-dom';
import { joinAt } from 'persistent-dom/commands';
import { expect, it } from 'vitest';
import { checkCommand } from '../../support/commands.js';

it('joins an element to the one before it', () => {
  const doc = parseXml('<r><p>a</p><p>b<i>c</i></p></r>');
  expect(serializeXml(checkCommand(doc, joinAt(doc, [0, 1])))).toBe('<r><p>ab<i>c</i></p></r>');
});
