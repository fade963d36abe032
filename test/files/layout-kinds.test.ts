import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import { randomness } from '../support/random.js';

const XML = { parse: (text) => P.parseXml(text), serialize: P.serializeXml };
const HTML = { parse: (text) => P.parseHtml(text, { spelling: true }), serialize: P.serializeHtml };

/** A new version's source, or DOM code with a way to find elements and a way to make them. */
type Change = string | ((find: any, make: any) => unknown);
type Row = [name: string, source: string, change: Change, expected: string];

/** Lines are parted by `|`, to keep a case on one line. */
function laidOut(source: string, change: Change, { parse, serialize }: any) {
  const read = (text) => parse(text.replaceAll('|', '\n'));
  const before = read(source);
  const run = (document) =>
    void (change as any)(
      (selector) => document.querySelector(selector),
      (name) => document.createElement(name),
    );
  const result = P.keepLayout(before, typeof change === 'string' ? read(change) : P.edit(before, run));
  expect(serialize(P.keepLayout(before, result))).toBe(serialize(result));
  return serialize(result).replaceAll('\n', '|');
}

const table = (title: string, format, rows: Row[]) =>
  describe(`keepLayout ${title}`, () => {
    it.each(rows)('%s', (_, source, change, expected) =>
      expect(laidOut(source, change, format)).toBe(expected),
    );
  });

const wrap = (selector, name) => ($, make) => {
  const [node, wrapper] = [$(selector), make(name)];
  node.replaceWith(wrapper);
  wrapper.append(node);
};
const unwrap = (selector) => ($) => $(selector).replaceWith(...$(selector).childNodes);

for (const inline of ['<img>', '<a href=x>b</a>', '<my-box></my-box>']) {
  const div = (...lines) => `<div>${lines.map((line) => `|  ${line}`).join('')}|</div>`;
  const [p, added] = ['<p>a</p>', '<p></p>'];
  table(`beside ${inline}`, HTML, [
    ['adds a block before it', div(p, inline), ($, make) => $('p').after(make('p')), div(p, added, inline)],
    ['adds a block after it', div(p, inline), ($, make) => $('div').append(make('p')), div(p, inline, added)],
    ['removes a block', div(p, inline), ($) => $('p').remove(), div(inline)],
    ['removes a block between two', div(inline, p, inline), ($) => $('p').remove(), div(inline, inline)],
    ['removes it', div(p, inline), ($) => $('p + *').remove(), div(p)],
  ]);
}

table('among inline elements', HTML, [
  [
    'puts no comment between two',
    '<div>| <b>a</b> <!--c-->|</div>',
    ($, make) => $('b').after(make('i')),
    '<div>| <b>a</b><i></i> <!--c-->|</div>',
  ],
  [
    'gives one a line beside a block',
    '<div>|  <p>a</p>|</div>',
    ($, make) => $('p').after(make('img')),
    '<div>|  <p>a</p>|  <img>|</div>',
  ],
  [
    'parts no two that touch',
    '<div>|  <b>a</b>|</div>',
    ($, make) => $('b').after(make('script'), make('i')),
    '<div>|  <b>a</b><script></script><i></i>|</div>',
  ],
  [
    'leaves a new line of text whole',
    '<ul>|  <li></li>|</ul>',
    ($, make) => $('li').append(make('a')),
    '<ul>|  <li><a></a></li>|</ul>',
  ],
]);

table('in a page indents a wrapped', HTML, [
  [
    'link',
    '<body>|  <a>low tide</a>|</body>',
    wrap('a', 'div'),
    '<body>|  <div>|    <a>low tide</a>|  </div>|</body>',
  ],
  [
    'block with a link',
    '<body>|  <p>|    <a>b</a>|  </p>|</body>',
    wrap('p', 'div'),
    '<body>|  <div>|    <p>|      <a>b</a>|    </p>|  </div>|</body>',
  ],
  [
    'block with lines of text',
    '<body>|  <p>|    a&nbsp;<a>b</a>|    c|  </p>|</body>',
    wrap('p', 'div'),
    '<body>|  <div>|    <p>|      a&nbsp;<a>b</a>|      c|    </p>|  </div>|</body>',
  ],
  [
    'pre, but not its text',
    '<body>|  <pre>a|  b</pre>|</body>',
    wrap('pre', 'div'),
    '<body>|  <div>|    <pre>a|  b</pre>|  </div>|</body>',
  ],
]);

table('indents a wrapped', XML, [
  [
    'only child of a namesake',
    '<r>| <g>|  <a/>|| </g>|</r>',
    wrap('a', 'g'),
    '<r>| <g>|  <g>|   <a/>|  </g>|| </g>|</r>',
  ],
  [
    'line of words',
    '<r>|  <a>low tide</a>|</r>',
    wrap('a', 'g'),
    '<r>|  <g>|    <a>low tide</a>|  </g>|</r>',
  ],
  [
    'element with words in it',
    '<r>| <a>|  <b>low tide</b>| </a>|</r>',
    wrap('a', 'g'),
    '<r>| <g>|  <a>|   <b>low tide</b>|  </a>| </g>|</r>',
  ],
  [
    'comment of several lines',
    '<r>| <a>|  <!-- one||   two|  -->|  <b/>| </a>|</r>',
    wrap('a', 'g'),
    '<r>| <g>|  <a>|   <!-- one||    two|   -->|   <b/>|  </a>| </g>|</r>',
  ],
  [
    'element, but not its text',
    '<r>| <a>one| two</a>|</r>',
    wrap('a', 'g'),
    '<r>| <g>|  <a>one| two</a>| </g>|</r>',
  ],
  [
    'root',
    '<a>|  <b>|    <c/>|  </b>|</a>',
    wrap('a', 'g'),
    '<g>|  <a>|    <b>|      <c/>|    </b>|  </a>|</g>',
  ],
]);

table('unwraps', XML, [
  ['an only child', '<svg>| <g>|  <rect/>| </g>|</svg>', unwrap('g'), '<svg>| <rect/>|</svg>'],
  [
    'one in a new version',
    '<svg>| <g>|  <rect/>| </g>|</svg>',
    '<svg><rect/></svg>',
    '<svg>| <rect/>|</svg>',
  ],
  ['a root', '<g>|  <rect/>|</g>', ($) => $('g').replaceWith($('rect')), '<rect/>'],
  [
    'with blank lines and comments',
    '<r>| <g>|  <a/> <!--c-->||  <b/>| </g>|</r>',
    unwrap('g'),
    '<r>| <a/> <!--c-->|| <b/>|</r>',
  ],
]);

const commented = '<r>|  <b/> <!--why b-->|  <c/>|  <a/>  <!--why a-->|</r>';
const sorted = '<r>|  <a/>  <!--why a-->|  <b/> <!--why b-->|  <c/>|</r>';
table('keeps a comment on the line of its element', XML, [
  [
    'past an insertion',
    '<r>|  <a/> <!--c-->|</r>',
    ($, make) => $('a').after(make('b')),
    '<r>|  <a/> <!--c-->|  <b/>|</r>',
  ],
  ['in a sort by appending', commented, ($) => $('r').append($('a'), $('b'), $('c')), sorted],
  ['in one that changes nothing', sorted, ($) => $('r').append($('a'), $('b'), $('c')), sorted],
  ['in a sort in place', commented, '<r>|  <a/> <!--why b-->|  <b/>|  <c/>  <!--why a-->|</r>', sorted],
  ['in a move', commented, ($) => $('b').before($('a')), sorted],
  [
    'unless it was itself moved',
    '<r>|  <a/> <!--c-->|</r>',
    '<r>|  <!--c-->|  <a/>|</r>',
    '<r>|  <!--c-->|  <a/>|</r>',
  ],
]);

const parted = '<r>|  <a/>||  <b/>|</r>';
table('leaves no empty line', XML, [
  ['when the first goes last', parted, ($) => $('b').after($('a')), '<r>|  <b/>||  <a/>|</r>'],
  ['when the last goes first', parted, ($) => $('a').before($('b')), '<r>|  <b/>||  <a/>|</r>'],
  ['when two change places', parted, '<r>|  <b/>||  <a/>|</r>', '<r>|  <b/>||  <a/>|</r>'],
  ['when the first is removed', parted, ($) => $('a').remove(), '<r>|  <b/>|</r>'],
  ['when the last is removed', parted, ($) => $('b').remove(), '<r>|  <a/>|</r>'],
  [
    'in an empty replacement',
    '<r>|  <a>|    <b/>|  </a>|</r>',
    ($, make) => $('a').replaceWith(make('a')),
    '<r>|  <a/>|</r>',
  ],
]);

it.each([
  ['attributes on lines', '<a x="1" y="2"/>', '<a x="1"|     y="2"/>'],
  ['those with a new value', '<a x="1" y="2"/>', '<a|    x="1"|    y="3"|  />'],
  ['a new one on its own line', '<a x="1"/>', '<a x="1"|     y="2"/>'],
  ['other quotes', '<a x="1"/>', "<a x='1'/>"],
  ['another end', '<a />', '<a></a>'],
  ['a reference', '<a x="é">é</a>', '<a x="&#233;">&#233;</a>'],
])("keepLayout keeps the new version's own spelling: %s", (_, old, tag) => {
  expect(laidOut(`<r>|  ${old}|</r>`, `<r>|  ${tag}|</r>`, XML)).toBe(`<r>|  ${tag}|</r>`);
});

it.each(['\n', '\r\n'])(
  'keepLayout gives back the indentation that was stripped from a page, with %j',
  (end) => {
    const source =
      '<!doctype html>|<html>|  <head>|    <title>t</title>|  </head>|  <body>|    <p>a</p> <!--c-->||    <ul>|      <li>b|    </ul>|  </body>|</html>|'.replaceAll(
        '|',
        end,
      );
    const page = HTML.parse(source);
    expect(P.serializeHtml(P.keepLayout(page, P.stripIndentation(page)))).toBe(source);
  },
);

it('keepLayout gives the text that a printer gives, after a wrap and after its unwrap', () => {
  const leaves = ['<a/>', '<a>low tide</a>', '<b k="1">one</b>', '<b>see <a>the tides</a> here</b>', '<g/>'];
  for (let seed = 0; seed < cases(300); seed++) {
    const { pick, below } = randomness(seed);
    const unit = pick(['  ', '\t', '    ']);
    /** The lines of an element, each marked with its path. */
    const grow = (path: number[]): { path: number[]; text: string }[] => {
      const line = (text) => ({ path, text: unit.repeat(path.length) + text });
      if (path.length > 2 || (path.length > 0 && below(2))) return [line(pick(leaves))];
      const name = pick(['a', 'b', 'g']);
      const inner = Array.from({ length: 1 + below(3) }, (_, index) => grow([...path, 2 * index + 1]));
      return [line(`<${name}>`), ...inner.flat(), line(`</${name}>`)];
    };
    const lines = grow([]);
    const { path } = pick(lines.slice(1, -1));
    const [start, last] = (['findIndex', 'findLastIndex'] as const).map((find) =>
      lines[find]((line) => line.path === path),
    );
    const texts = lines.map(({ text }) => text);
    const [name, indent] = [pick(['g', 'w']), unit.repeat(path.length)];
    const inner = texts.slice(start, last + 1).map((text) => unit + text);
    const expected = texts.toSpliced(
      start,
      inner.length,
      `${indent}<${name}>`,
      ...inner,
      `${indent}</${name}>`,
    );

    const before = P.parseXml(texts.join('\n'));
    const wrapped = P.keepLayout(
      before,
      P.updateAt(before, [0, ...path], (node: any) => P.element(name, {}, node)),
    );
    expect(P.serializeXml(wrapped), `seed ${seed}`).toBe(expected.join('\n'));
    const unwrapped = P.updateAt(wrapped, [0, ...path], (node: any) => node.childNodes);
    expect(P.serializeXml(P.keepLayout(wrapped, unwrapped)), `seed ${seed}`).toBe(texts.join('\n'));
  }
});

it('keepLayout leaves each element on a line with its comment, whatever is added, removed or moved', () => {
  for (let seed = 0; seed < cases(300); seed++) {
    const { pick, below } = randomness(seed);
    const lineOf = new Map<string, string>();
    const lines = Array.from({ length: 2 + below(4) }, (_, index) => {
      lineOf.set(`e${index}`, `  <e${index}/>${pick(['', ` <!--${index}-->`])}`);
      return (index > 0 && below(4) === 0 ? '\n' : '') + lineOf.get(`e${index}`);
    });
    const before = P.parseXml(`<r>\n${lines.join('\n')}\n</r>`);
    const after = P.edit(before, (document: any) => {
      const root = document.documentElement;
      for (let step = below(3); step >= 0; step--) {
        const [one, other] = [pick<any>([...root.children]), pick<any>([...root.children])];
        const added = document.createElement(`n${step}`);
        const isRemovable = root.children.length > 1 && !lineOf.get(one.nodeName)?.includes('<!--');
        pick([
          () => one.after(added),
          () => one.before(added),
          () => root.append(added),
          () => isRemovable && one.remove(),
          () => one !== other && one.after(other),
          () => root.append(...[...root.children].reverse()),
        ])();
      }
    });
    const names = P.select(after, 'r > *').map(({ node }) => node.nodeName);
    const text = P.serializeXml(P.keepLayout(before, after));
    const expected = names.map((name) => lineOf.get(name) ?? `  <${name}/>`);
    expect(text.replace(/(?<!<r>)\n\n(?!<\/r>)/g, '\n'), `seed ${seed}`).toBe(
      `<r>\n${expected.join('\n')}\n</r>`,
    );
  }
});

it('keepLayout neither parts nor joins the words that a browser shows', () => {
  const shown = (page) =>
    P.serializeHtml(page)
      .replace(/<\/?(?:p|div)>/g, '¶')
      .replace(/<[^>]*>/g, '')
      .replace(/\s+/g, ' ')
      .replace(/ ?¶[ ¶]*/g, '¶');
  const items = ['<p>p</p>', '<b>b</b>', '<my-box>m</my-box>', '<!--c-->', '<script></script>'];
  for (let seed = 0; seed < cases(300); seed++) {
    const { pick, below } = randomness(seed);
    const inner = Array.from({ length: 1 + below(4) }, () => pick(['', ' ', '\n  ']) + pick(items));
    const before = HTML.parse(`<div>\n  ${inner.join('').trim()}\n</div>`);
    const after = P.edit(before, (document: any) => {
      const elements = [...document.querySelectorAll('div > *')];
      if (elements.length === 0) return;
      const [one, other] = [pick(elements), pick(elements)];
      const added = document.createElement(pick(['p', 'i']));
      added.append('n');
      pick([
        () => one.after(added),
        () => one.before(added),
        () => one.replaceWith(added),
        () => one.remove(),
        () => one !== other && one.after(other),
        () =>
          wrap('', pick(['div', 'span']))(
            () => one,
            (name) => document.createElement(name),
          ),
      ])();
    });
    expect(shown(P.keepLayout(before, after)), `seed ${seed}`).toBe(shown(after));
  }
});
