import { edit, element, isElement, isText, serializeXml } from 'persistent-dom';
import { expect, it } from 'vitest';

it('narrows a draft node by a guard, and removes any child', () => {
  const edited = edit(element('r', {}, 'gone', element('a'), 'text'), (root) => {
    root.firstChild?.remove();
    for (const node of root.childNodes) {
      if (isElement(node)) node.setAttribute('k', 'v');
      else if (isText(node)) node.appendData('!');
    }
  });
  expect(serializeXml(edited)).toBe('<r><a k="v"/>text!</r>');
});
