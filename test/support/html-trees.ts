import { parse, parseFragment, defaultTreeAdapter as tree } from 'parse5';
import * as P from 'persistent-dom';
import { randomness } from './random.js';

const RAW = 'script style xmp iframe noembed noframes noscript textarea title plaintext'.split(' ');
const OTHERS =
  `svg math svg math foreignObject desc mi mtext mglyph annotation-xml p div b a font br li table tr td col
  caption colgroup select option input template frameset body head html form button STYLE`.split(/\s+/);
const NAMESPACES = [P.HTML_NAMESPACE, P.HTML_NAMESPACE, P.SVG_NAMESPACE, P.MATHML_NAMESPACE, null];
const PIECES = [
  '<img evil>',
  '<img evil>',
  '<!--evil',
  '<!--',
  '-->',
  '<script>',
  '<![CDATA[',
  ']]>',
  '<',
  'evil ',
  '">',
  '&lt;',
];

/** A built tree of HTML, SVG and MathML in any nesting. Only its texts, comments and values say "evil". */
function mixedTree(seed: number) {
  const { below, pick } = randomness(seed);
  const piece = () => (below(4) ? pick(PIECES) : `</${pick(RAW)}>`);
  const data = () => Array.from({ length: 1 + below(2) }, piece).join('');
  const node = (depth) => {
    if (depth > 0 && below(7) < depth) {
      return pick([P.text, P.text, P.text, P.cdata, (text) => P.comment(`c ${text.replaceAll('-->', '')}`)])(
        data(),
      );
    }
    const name = pick(below(3) < Math.min(depth, 2) && below(2) ? RAW : OTHERS);
    const attributes = pick([{}, {}, { encoding: 'text/html' }, { color: data() }]);
    const count = /^(?:br|col|input)$/.test(name) ? 0 : below(4);
    const children = Array.from({ length: count }, () =>
      node(RAW.includes(name) && below(3) ? 7 : depth + 1),
    );
    return P.elementNS(pick(NAMESPACES), name, attributes, children);
  };
  return node(0);
}

function hasForgery(node) {
  if ('data' in node) return !node.data.startsWith('c ');
  if (
    /img|evil/.test(node.tagName ?? '') ||
    node.attrs?.some(({ name }) => !/^(?:encoding|color)$/.test(name))
  )
    return true;
  return (node.content ?? node).childNodes?.some(hasForgery) ?? false;
}

/** The seeds whose markup reads back with something that was text, and how many trees were written at all. */
export function forgeries(count: number) {
  const div = tree.createElement('div', P.HTML_NAMESPACE as any, []);
  const failures: number[] = [];
  let written = 0;
  for (let seed = 0; seed < count; seed++) {
    let markup: string;
    try {
      markup = P.serializeHtml(mixedTree(seed));
    } catch (error: any) {
      if (error.name === 'InvalidStateError') continue;
      throw error;
    }
    written++;
    const readings = [false, true].flatMap((scriptingEnabled) => [
      parse(markup, { scriptingEnabled }),
      parseFragment(markup, { scriptingEnabled }),
      parseFragment(div, markup, { scriptingEnabled }),
    ]);
    if (readings.some(hasForgery)) failures.push(seed);
  }
  return { failures, written };
}
