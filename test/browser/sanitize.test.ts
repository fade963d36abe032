import createDOMPurify from 'dompurify';
import { parseHtml } from 'persistent-dom';
import { createWindow } from 'persistent-dom/window';
import { expect, it } from 'vitest';
import { useChromium } from './chromium.js';

const chromium = useChromium();

it("lets DOMPurify remove each name that would hide a member of Chromium's document or form", async () => {
  const names: string[] = await chromium.run('members');
  const purify = createDOMPurify(createWindow(parseHtml('')) as never);
  expect(names).toContain('domain');
  expect(names.filter((name) => purify.sanitize(`<img name="${name}">`) !== '<img>')).toEqual([]);
});
