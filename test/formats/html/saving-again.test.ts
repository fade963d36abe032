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
    expect(P.serializeHtml(abridge(edited, page))).toBe('<ul><li>a<li>c<li>D<li>e<li>g</ul>');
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
  ])('sees what %s does far away', (_, source, recipe) => {
    expectAsCopy(change(open(source), recipe));
  });

  it('probes a script far from any edit', () => {
    const page = open(
      around('<p><noscript><script>"</noscript><img onerror=run()>"</script></noscript></p>'),
    );
    expect(() => P.serializeHtml(page)).toThrow(/would end an element in the wrong place/);
  });

  it('goes by the options of each call', () => {
    const page = open(`<body>${around('<noscript><p>a</noscript><p>é<!--é--></p>')}`);
    for (const scripting of [false, true, false]) expectAsCopy(page, `${scripting}`, { scripting });
    expect(() => P.encodeHtml(page, { encoding: 'koi8-r' })).toThrow(/lacks/);
  });
});
