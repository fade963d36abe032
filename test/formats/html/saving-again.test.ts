import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { abridge } from '../../../src/formats/html/abridge.js';
import { cases } from '../../support/cases.js';
import { viaJson } from '../../support/helpers.js';
import { editPage } from '../../support/html-edits.js';
import { nestedPage } from '../../support/html-pages.js';

const open = (source) => P.parseHtml(source, { spelling: true });
const change = (page, recipe) => P.edit(page, (document) => void recipe(document));

function outcome(page, options?) {
  try {
    return P.serializeHtml(page, options);
  } catch (error: any) {
    if (error.name !== 'InvalidStateError') throw error;
    return error.message;
  }
}

/** A copy shares nothing with earlier versions, so it is read back whole. */
const expectAsCopy = (page, why?, options?) =>
  expect(outcome(page, options), why).toBe(outcome(P.fromJSON(viaJson(page)), options));

describe('saving a spelled page again', () => {
  it('reads back only the change and what stands beside it', () => {
    const page = open('<ul><li>a<li>b<li>c<li>d<li>e<li>f<li>g</ul>');
    const edited = change(page, (d) => (d.querySelectorAll('li')[3].textContent = 'D'));
    expect(P.serializeHtml(abridge(edited, page))).toBe(
      '<ul><li>a</li><!----><li>c<li>D<li>e</li><!----><li>g</ul>',
    );
  });

  it('gives the text that a copy gives, after any edits and undos', () => {
    for (let seed = 0; seed < cases(300); seed++) {
      const versions = [open(nestedPage(seed))];
      for (let step = 0; step < 4; step++) {
        const page = editPage(versions[seed % 3 === 0 ? step : step >> 1], 4 * seed + step);
        versions.push(page);
        expectAsCopy(page, `seed ${seed}, step ${step}`);
      }
    }
  });

  const around = (middle: string) => `<hr><hr><hr>${middle}<hr><hr><hr>`;

  it.each<[string, string, (document) => unknown]>([
    ['quirks mode', `<!DOCTYPE html>${around('<p>a<table></table>')}`, (d) => d.doctype.remove()],
    [
      'a renamed ancestor',
      `<div>${around('<i>a</span>b</i>')}</div>`,
      (d) => d.renameNode(d.querySelector('div'), P.HTML_NAMESPACE, 'span'),
    ],
    [
      'a formatting element that is left open',
      `<table><tr><td><p><b>a</p></table><div id=to></div>${around('<p>b</p>')}`,
      (d) => d.querySelector('#to').append(d.querySelector('p')),
    ],
    [
      'a form that is left open',
      `<div id=to></div>${around('<form></form>')}<div><form></div>`,
      (d) => d.querySelector('#to').append(d.body.lastChild),
    ],
    [
      'text before an ignored frameset',
      '<div>a</div><div></div><div></div><div><frameset></div><div></div><div></div>',
      (d) => d.querySelector('div').firstChild.remove(),
    ],
    [
      "a template's first child",
      '<template><i></i><link><link><b>a<td></b><link><link></template>',
      (d) => d.querySelector('template').content.firstChild.replaceWith(d.createElement('tr')),
    ],
    [
      'an ignored </head>',
      '<head><meta><meta><meta> <meta><meta></head><body><p></p></head><link>',
      (d) => d.head.prepend(d.querySelector('link')),
    ],
    [
      'an ignored </template>',
      `<form><table><td><template><form></form></template></table>${around('a<form>b')}</form><q></template></q>`,
      (d) => d.querySelector('template').content.firstChild.append(d.querySelector('q')),
    ],
    [
      "a template's open cell in a formatting element",
      `<table><td><b></b><template><td>a</template></table>${around('b')}`,
      (d) => d.querySelector('b').append(d.querySelector('template')),
    ],
    [
      'an object that ends early in a formatting element',
      `<object>a</td></object><table><td><b><table><td id=to></table></b></table>${around('b')}`,
      (d) => d.querySelector('#to').append(d.querySelector('object')),
    ],
  ])('sees what %s does far away', (_, source, recipe) => {
    expectAsCopy(change(open(source), recipe));
  });

  it.each([
    ['select', `<table><td><form></form></table>${around('<form></form>')}<form><select>`, 'form'],
    ['table', `<template><b></b></template>${around('b')}<b><table><td>`, 'template'],
  ])("sees that a %s without an end tag swallows its parent's", (name, source, target) => {
    const unwrapped = change(open(source), (d) => d.body.lastChild.replaceWith(d.body.lastChild.firstChild));
    expectAsCopy(unwrapped);
    const moved = change(unwrapped, (d) => {
      const element = d.querySelector(target);
      (element.content?.firstChild ?? element).append(d.body.lastChild);
    });
    expectAsCopy(moved, name);
  });

  it('takes the space after </body> only from the texts that end the body', () => {
    const joined = change(open('<html><body>\n<hr><hr><hr>\n<br></body>\n</div>\n</html>'), (d) => {
      d.body.lastChild.remove();
      d.body.lastChild.remove();
    });
    expectAsCopy(joined);

    const page = open('<html><body><hr><hr><hr></body>\n<!--c-->\n</html>');
    const split = change(page, (d) => d.body.lastChild.splitText(1));
    expectAsCopy(split);
    expectAsCopy(change(split, (d) => d.documentElement.lastChild.remove()));
  });

  it("doesn't let a node too many make up for one that is missing further on", () => {
    // The empty paragraph has no tags of its own: the `</p>` is a hint of the next one.
    const page = open('<div></div></p><p></p><hr><hr><hr><p></p><p>a</p>');
    expectAsCopy(change(page, (d) => d.body.lastChild.before(d.querySelector('p'))));
  });

  it("doesn't go by a neighbour that is written as nothing", () => {
    const page = open('<!DOCTYPE html><p>a<p><table></table></p></p></p><hr><hr><hr>');
    for (let index = 0; index < 5; index++) {
      expectAsCopy(change(page, (d) => d.querySelectorAll('p')[index].after('b')));
      expectAsCopy(change(page, (d) => d.querySelectorAll('p')[index].remove()));
    }
    expectAsCopy(
      change(open('<!DOCTYPE html><hr></p><p><table></table></p>'), (d) => d.querySelector('table').remove()),
    );
  });

  it('writes a node that stands twice by each of its places', () => {
    const page = change(open('<template></template><table><tr><td>a</table>'), (d) =>
      d.querySelector('template').content.append(d.querySelector('tbody').cloneNode(true)),
    );
    expectAsCopy(page);
  });

  it('probes the whole page after a comment that ends a noscript', () => {
    const opensValue = "<body><noscript><!--</noscript><a b='--></noscript>";
    const page = open(`${opensValue}${around('\' c="')}<svg>'&gt;</svg><style>"><img onerror=run()></style>`);
    expect(() => P.serializeHtml(page)).toThrow(/would end an element in the wrong place/);
  });

  it('probes a script far from any edit', () => {
    const page = open(
      around('<p><noscript><script>"</noscript><img onerror=run()>"</script></noscript></p>'),
    );
    expect(() => P.serializeHtml(page)).toThrow(/would end an element in the wrong place/);
  });

  it('probes the whole page after a select that hides an svg', () => {
    const page = open('<select><svg><desc></select><hr><hr><hr></desc><q></q><q></q><style><img></style>');
    expectAsCopy(page);
  });

  it('goes by the options of each call', () => {
    const page = open(`<body>${around('<noscript><p>a</noscript><p>é<!--é--></p>')}`);
    for (const scripting of [false, true, false]) expectAsCopy(page, `${scripting}`, { scripting });
    expect(() => P.encodeHtml(page, { encoding: 'koi8-r' })).toThrow(/lacks/);
  });
});
