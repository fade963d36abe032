// @vitest-environment jsdom
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { Markup } from 'persistent-dom/react';
import { act, createElement, StrictMode } from 'react';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { renderToStaticMarkup, renderToString } from 'react-dom/server';
import { afterAll, afterEach, expect, it, vi } from 'vitest';

vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
afterAll(() => void vi.unstubAllGlobals());
const complaints = vi.spyOn(console, 'error');
afterEach(() => expect(complaints.mock.calls).toEqual([]));

const markup = (node, components?) =>
  createElement(StrictMode, null, createElement(Markup, { node, components }));

it.each([
  [
    '<p class="a" style="margin-top: 1px; --x: y" hidden data-n="1" aria-label="l">a<!--c-->&lt;b<br></p>',
    '<p class="a" style="margin-top:1px;--x:y" hidden="" data-n="1" aria-label="l">a&lt;b<br/></p>',
  ],
  [
    '<svg viewBox="0 0 1 1"><use xlink:href="#a" stroke-width="2"/></svg>',
    '<svg viewBox="0 0 1 1"><use xlink:href="#a" stroke-width="2"></use></svg>',
  ],
  ['<table> <tr> <td> a </td> </tr> </table>', '<table><tbody><tr><td> a </td></tr></tbody></table>'],
  [
    '<input type="checkbox" checked><input value="v"><textarea>t</textarea>',
    '<input type="checkbox" checked=""/><input value="v"/><textarea>t</textarea>',
  ],
  [
    '<select><option>a<option selected>b</select>',
    '<select><option>a</option><option selected="">b</option></select>',
  ],
  [
    '<a onclick="x()" ref="r" key="k" children="c" dangerouslySetInnerHTML="d" style="">a</a><x-y class="c"></x-y>',
    '<a>a</a><x-y class="c"></x-y>',
  ],
])('renders %s on a server, and hydrates it', async (source, expected) => {
  const tree = markup(P.parseHtmlFragment(source));
  expect(renderToStaticMarkup(tree)).toBe(expected);
  const container = document.createElement('div');
  container.innerHTML = renderToString(tree);
  const { firstChild } = container;
  await act(() => hydrateRoot(container, tree));
  expect(container.firstChild).toBe(firstChild);
});

it("gives the caller's component its current path, without rendering it again", async () => {
  const [paths, getters] = [[] as unknown[], [] as any[]];
  const a = ({ attributes, getPath, children }) => {
    getters.push(getPath);
    return createElement(
      'button',
      { type: 'button', title: attributes.href, onClick: () => paths.push(getPath()) },
      children,
    );
  };
  const [components, container] = [{ a }, document.createElement('div')];
  const root = createRoot(container);
  const show = (node) => act(() => root.render(markup(node, components)));
  const click = () => container.querySelector('button')?.click();
  const first = P.parseHtmlFragment('<p>go <a href="/x">there</a></p>');
  await show(first);
  click();
  const { length } = getters;
  await show(P.insertBefore(first, P.parseHtmlFragment('<h1>Title</h1>'), 0));
  click();
  expect(container.innerHTML).toBe('<h1>Title</h1><p>go <button type="button" title="/x">there</button></p>');
  expect([paths, getters.length]).toEqual([
    [
      [0, 1],
      [1, 1],
    ],
    length,
  ]);
  await show(P.fragment());
  expect(getters.at(-1)()).toBe(null);
});

it.each([
  ['the root', P.element('a')],
  ['a child', P.element('p', {}, P.element('a'))],
])('gives no path for %s once React has unmounted it', async (_, node) => {
  let found: any;
  const a = ({ getPath }) => {
    found = getPath;
    return null;
  };
  const root = createRoot(document.createElement('div'));
  await act(() => root.render(markup(node, { a })));
  expect(found()).toEqual(node.localName === 'a' ? [] : [0]);
  await act(() => root.unmount());
  expect(found()).toBe(null);
});

it('leaves what the user changed when another attribute changes', async () => {
  const container = document.createElement('div');
  const root = createRoot(container);
  const show = (source) => act(() => root.render(markup(P.parseHtmlFragment(source))));
  await show('<details open title=a>text</details>');
  container.querySelector('details')?.removeAttribute('open');
  await show('<details open title=b>text</details>');
  expect(container.innerHTML).toBe('<details title="b">text</details>');
});

it('can be imported in a server component', () => {
  expect(readFileSync('src/react.ts', 'utf8')).toMatch(/^'use client';$/m);
  const script = "console.log(Object.keys(await import('./src/react.ts')).join())";
  const options = ['--conditions=react-server', '--import=tsx', '--input-type=module', '-e', script];
  expect(execFileSync(process.execPath, options, { encoding: 'utf8' })).toContain('Markup');
});

it('keeps the elements of another vocabulary, but for those that HTML would draw or act on', () => {
  const node = P.parseXml('<text xmlns="urn:tei"><persName>Jo</persName><title>Tides</title><img/></text>');
  expect(renderToStaticMarkup(createElement(Markup, { node }))).toBe(
    '<text xmlns="urn:tei"><persname>Jo</persname>Tides</text>',
  );
});
