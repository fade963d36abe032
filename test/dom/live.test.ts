import { JSDOM } from 'jsdom';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { expectError } from '../support/helpers.js';

describe('a live DOM', () => {
  const html =
    '<!DOCTYPE html><p @click="go" id="a">one<!--c--></p><template><b>t</b></template><svg xlink:href="x"><a:b/></svg><o:p>x</o:p>';
  const { document } = new JSDOM(html).window;

  it('is captured and built as the parser has it', () => {
    expect(P.fromDom(document)).toEqual(P.parseHtml(html));
    expect(P.fromDom(P.toDom(P.parseHtml(html), document))).toEqual(P.parseHtml(html));
  });

  it('is patched in place, but for a renamed root', () => {
    const before = P.parseHtmlFragment('<ul><li>1</li><li>2</li></ul>').childNodes[0] as P.ElementNode;
    const live: any = P.toDom(before, document);
    const [first, second] = live.childNodes;
    const after = P.insertBefore(
      P.updateAt(before, [1, 0], () => '2nd'),
      P.comment('new'),
      0,
    );
    expect(P.patchDom(live, before, after)).toBe(live);
    expect([live.innerHTML, live.children[0] === first, live.lastChild === second]).toEqual([
      '<!--new--><li>1</li><li>2nd</li>',
      true,
      true,
    ]);
    expect(P.patchDom(live, after, P.renameNode(after, P.HTML_NAMESPACE, 'ol')).outerHTML).toMatch(
      /^<ol><!--new-->/,
    );
  });

  it('is not patched blindly after something else changed it', () => {
    expectError(
      () => P.patchDom(document.createElement('p'), P.fragment('a'), P.fragment('b')),
      'InvalidStateError',
      'at [0]',
    );
    expectError(() => P.normalize(document as any), 'TypeError', 'fromDom');
  });
});
