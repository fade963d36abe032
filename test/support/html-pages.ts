// Pages that the parser has to repair, and checks of what they are saved as.

import createPurifier from 'dompurify';
import { parse } from 'parse5';
import * as P from 'persistent-dom';
import { createWindow } from 'persistent-dom/window';
import { bindYDoc, seedYDoc } from 'persistent-dom/yjs';
import * as Y from 'yjs';
import { viaJson } from './helpers.js';
import { randomness } from './random.js';

const NAMES =
  'html head body table table tbody tr tr td td caption p p div b i a form ul li pre noscript'.split(' ');
const PIECES = [
  ...['\n', '\n  ', '\r\n', 'a b', '{{#each r}}', '{% end %}', '&copy;', ' &amp; ', '1 < 2', '<!-- c -->'],
  ...['<!DOCTYPE html>', '<img src=a>', '<link rel=b>', '<p class=c>', "<a href='d'>", '<input type=hidden>'],
  ...['<title>t</title>', '<script>a<b</script>', '<style>a>b{}</style>', '<svg><path/></svg>', '<?php ?>'],
];
const HOSTILE = [
  ...['select', 'svg', 'math', 'template', 'frameset', 'style', 'textarea'].flatMap((name) => [
    `<${name}>`,
    `</${name}>`,
  ]),
  ...['img', 'td', 'form', 'body', 'html', 'head', '/p'].map((name) => `<${name} onload="run()">`),
  '&lt;img onload=run()&gt;',
  '<p title="</noscript><img onload=run()>">',
  '<![CDATA[',
  '<',
];

/** Tags and texts in any order. Only a hostile page has tags with attributes that the parser may ignore. */
export function tagSoup(seed: number, isHostile: boolean): string {
  const { below, pick } = randomness(seed);
  const piece = () => {
    if (isHostile && below(4) === 0) return pick(HOSTILE);
    return pick([`<${pick(NAMES)}>`, `<${pick(NAMES)}>`, `</${pick(NAMES)}>`, pick(PIECES), pick(PIECES)]);
  };
  const source = Array.from({ length: 2 + below(20) }, piece).join('');
  // An ignored `<noscript>` is dropped too, since what follows it would be raw text to a parser that takes it.
  return isHostile ? source : source.replace(/(?<=<noscript>.*)<noscript>/gs, '');
}

const CHILDREN: Record<string, string> = {
  ul: 'li',
  dl: 'dt dd',
  table: 'tr tr tr tbody caption',
  tbody: 'tr',
  tr: 'td td th',
  select: 'option',
  template: 'tr p script',
  svg: 'path desc style a',
};
const INLINE = 'span span b a br script select svg noscript object button';
const FLOW = `p p p div div div ul dl table pre form h1 template ${INLINE}`;
const STRAYS = [
  '</span>',
  '</div>',
  '</p>',
  '</b>',
  '</li>',
  '</form>',
  '</body>',
  '<td>',
  '<form>',
  '<frameset>',
];

/** A page as a careless author writes it: nested, with long lists, tags left out, and now and then a stray one. */
export function nestedPage(seed: number): string {
  const { below, pick } = randomness(seed);
  let budget = 20 + below(40);
  const contentOf = (parent: string, depth: number): string => {
    if (/^(?:script|style)$/.test(parent)) return pick(['a', 'a<b', '"</noscript><img>"']);
    const names = CHILDREN[parent] ?? (/^(?:p|span|b|a|h1|pre|button|option)$/.test(parent) ? INLINE : FLOW);
    const child = (): string => {
      if (below(40) === 0) return pick(STRAYS);
      if (below(8) === 0) return pick(['\n', '<!--c-->', '<!-- <b> -->']);
      if (depth > 4 || budget-- < 0 || parent === 'option' || below(4) === 0)
        return parent in CHILDREN && below(10) > 0 ? ' ' : pick(['a', '\nb', '&copy', ' ']);
      const name = pick(names.split(' '));
      const omitsEnd = name === 'br' || below(/^(?:p|li|d[td]|t[rdh]|option)$/.test(name) ? 2 : 25) === 0;
      const content = name === 'br' ? '' : contentOf(name, depth + 1);
      return `<${name}${pick(['', '', ' id=a'])}>${content}${omitsEnd ? '' : `</${name}>`}`;
    };
    return Array.from({ length: depth === 0 ? 9 : pick([0, 1, 1, 2, 7]) }, child).join('');
  };
  const [start, end] = pick([
    ['', ''],
    ['<html><head><title>t</title></head>\n<body>', '</body>\n</html>\n'],
  ]);
  return pick(['', '<!DOCTYPE html>']) + start + contentOf('body', 0) + end;
}

/** A page, and what it is after each way of storing it. */
export function copiesOf(page): any[] {
  const [first, second] = [new Y.Doc(), new Y.Doc()];
  seedYDoc(first, page);
  Y.applyUpdate(second, Y.encodeStateAsUpdate(first));
  const packs = [false, true].map((compact) => P.unpack(viaJson(P.pack(page, { compact }))));
  return [page, structuredClone(page), P.fromJSON(viaJson(page)), ...packs, bindYDoc(second).present];
}

export function sanitized(page) {
  const window: any = createWindow(page);
  createPurifier(window).sanitize(window.document.documentElement, { IN_PLACE: true, WHOLE_DOCUMENT: true });
  return P.finishDraft(window.document);
}

const handlersIn = (node): string[] => [
  ...(node.attrs ?? node.attributes ?? []).flatMap((one) =>
    (one.name ?? one.nodeName) === 'onload' ? 'onload' : [],
  ),
  ...((node.content ?? node).childNodes ?? []).flatMap(handlersIn),
];

/** The saved page, if it has an event handler in some reading though its tree has none. */
export function smuggledIn(page): string[] {
  if (handlersIn(page).length > 0) return [];
  let saved: string;
  try {
    saved = P.serializeHtml(page);
  } catch (error: any) {
    if (error.name === 'InvalidStateError') return [];
    throw error;
  }
  // Today's browsers read the content of a select as that of any element.
  const readings = [saved, saved.replace(/(<\/?)select/g, '$1object')].flatMap((text) =>
    [false, true].map((scriptingEnabled) => parse(text, { scriptingEnabled })),
  );
  return readings.some((reading) => handlersIn(reading).length > 0) ? [saved] : [];
}
