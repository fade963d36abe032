import { readFileSync } from 'node:fs';
import { html, svg } from 'property-information';
import { beforeAll, describe, expect, it } from 'vitest';
import { filesIn, inCorpora, withData } from '../conformance/corpora.js';
import { cases } from '../support/cases.js';
import { byReason, expectMisses } from '../support/misses.js';
import { randomness } from '../support/random.js';
import { useChromium } from './chromium.js';
import type { Case } from './page/markup.js';

const chromium = useChromium();

const SVG = 'xmlns="http://www.w3.org/2000/svg"';
const XLINK = 'http://www.w3.org/1999/xlink';
const STYLES = [
  'display:none !important',
  'color:red;oops;margin:0',
  'COLOR:red',
  'fill:red;fill:nonsense',
  'length:1;parent-rule:a;set-property:b;--x:1',
  "content:'a;b';/* c; */top:0;",
];
const plain = (...sources: string[]): Case[] => sources.map((source) => ({ source }));
const exact = (...sources: string[]): Case[] =>
  sources.map((source) => ({ source, onServer: true, quiet: true }));

const EXAMPLES: Record<string, Case[]> = {
  'keeps every declaration of a style': STYLES.flatMap((style) => [
    ...exact(`<p style="${style}">a</p><svg><g style="${style}"/></svg><x-y style="${style}"></x-y>`),
    { source: `<p style="${style}">a</p>`, through: ['p'] },
  ]),
  'gives a custom element attributes, not properties': [
    '<my-box hidden>a</my-box>',
    '<my-box draggable="false" prefix="$" selected once checked value="v" class="c"></my-box>',
    '<my-field form="f" remove="r" on-tap="t"></my-field>',
  ].flatMap((source) => [...exact(source), { source, through: ['my-box', 'my-field'] }]),
  'shows what React would throw on': [
    ...plain(
      '<input type=file value=x><input type=FILE value=x>',
      '<form style="--x:1;color:red"><input name=style></form>',
      '<menuitem>a</menuitem><constructor>b</constructor>',
      '<div constructor=a __proto__=b ref=c key=d children=e>f</div>',
      '<svg><my-box prefix="$"/></svg>',
      '<button is="my-button" class="a" disabled>b</button>',
    ),
    { source: '<textarea rows=2>a</textarea>', through: ['textarea'], quiet: true },
    { source: '<br>a</br>', as: 'xml', through: ['br'], like: '<br>' },
    { source: '<p hasOwnProperty="a"><IMG>b</IMG></p>', as: 'xml', like: '<p hasOwnProperty=a><img></p>' },
    { source: '<svg><select multiple/><input>a</input><a:b:c/></svg>', like: '<svg></svg>' },
    { source: '<form><input name=appendChild><b>a</b></form>', like: '<form><input><b>a</b></form>' },
    { source: `${'<span>'.repeat(3000)}a`, like: `${'<span>'.repeat(512)}a`, clientOnly: true },
  ],
  'leaves the page around it alone': [
    { source: '<html lang=de><title>T</title><body class=b><p>a', as: 'page' },
    ...plain(
      '<title>T</title><meta name=author content=a><link rel=help href=#a><p>b',
      '<style href=a precedence=b>i{}</style><script async src="data:,"></script>',
      '<math><title>T</title></math>',
    ),
    { source: '<base href="/a/"><meta http-equiv=refresh content=99><meta name=viewport>a', like: 'a' },
    { source: '<img name=createElement><p onclick="a()">b', like: '<img><p>b' },
    { source: '<svg><script>document.title = 1</script></svg>', like: '<svg></svg>' },
    { source: '<plaintext>a<b>', like: '<pre>a&lt;b></pre>' },
  ],
  'goes by namespaces, not by prefixes': [
    [`<use xmlns:ns1="${XLINK}" ns1:href="#q"/>`, `<use xmlns:ns1="${XLINK}" xlink:href="#q"/>`],
    ['<use xmlns:xlink="urn:x" xlink:href="#q"/>', '<use xmlns:xlink="urn:x"/>'],
    ['<x:rect xmlns:x="urn:x"><rect/></x:rect><rect xmlns="urn:x"/>', ''],
  ].map(([source, like]) => ({
    source: `<svg ${SVG}>${source}</svg>`,
    as: 'xml',
    like: `<svg ${SVG}>${like}</svg>`,
  })),
  'hydrates text that HTML reads in its own way': [
    ...exact(
      '<style>a > b{content:"&amp;<i>"}</style>',
      '<svg><style>a > b{content:"&amp;&lt;img>"}</style></svg>',
      '<pre>\n\n<b>x</b></pre><pre>\n\nx</pre><textarea>\n\nx</textarea>',
      '<script type="application/json">{"a":"<b>&"}</script>',
      '<xmp>a<b>&</xmp><iframe>a<b></iframe><noscript>a &amp; <b>c</b></noscript>',
    ),
    {
      source: '<style>&lt;/style>&lt;b>a</style>',
      as: 'xml',
      like: '<style>\\3c /style>\\3c b>a</style>',
      onServer: true,
    },
  ],
  'keeps attributes that React has no prop for': [
    ...exact(
      '<table bgcolor=red><tr><td nowrap valign=top>a</table><hr noshade><p inert>b',
      '<select><option>a<option selected>b&nbsp;c</select>',
    ),
    { source: '<table><tr><td nowrap>a</table>', through: ['td'] },
    ...plain(
      '<p hidden="until-found">a</p><video muted></video>',
      '<select><option>a<option selected>\n b\n c </select>',
      '<select><option value=1>a<option value=1 selected>b<option value=1>c</select>',
      '<p classname=a @click=b [c]=d>e</p>',
    ),
  ],
};

const TAGS = 'div a img input textarea select button ol video details label form my-box my-field'.split(' ');
const SVG_TAGS = 'g rect use text a'.split(' ');
const ODD_NAMES = 'constructor prefix once ref key children classname data-a-b x:y @a [b] innerhtml is'.split(
  ' ',
);
const VALUES = [
  '',
  '0',
  '2',
  '-1',
  'true',
  'false',
  'a b',
  'until-found',
  'file',
  'checkbox',
  '{{ x }}',
  '#a',
  '<&',
];
const PROPERTIES =
  'color COLOR margin margin-top fill display --x --X -webkit-line-clamp float length content'.split(' ');
const CSS_VALUES = [
  'red',
  '0',
  '1px',
  'none',
  'nonsense',
  '',
  "'a;b'",
  'calc((1px + 2px)*2)',
  'var(--x)',
  '(',
  "'",
  '{a;b}',
];
const namesIn = (schema: typeof html) =>
  Object.values(schema.property)
    .map(({ attribute }) => attribute)
    // Only SVG and MathML have attributes in a namespace.
    .filter((name) => !name.startsWith('on') && (schema === svg || !name.includes(':')));
const NAMES = { html: namesIn(html), svg: namesIn(svg) };

/** An element with random attributes and styles. Every other one is first shown with others. */
function randomCase(seed: number): Case {
  const { below, pick } = randomness(seed);
  const some = (make: () => string) => Array.from({ length: below(6) }, make);
  const isSvg = below(4) === 0;
  const tag = pick(isSvg ? SVG_TAGS : TAGS);
  const isUpdate = seed % 2 === 1 && !/^(?:input|textarea|select)$/.test(tag);
  const name = () =>
    pick(below(5) ? NAMES[isSvg ? 'svg' : 'html'] : [...ODD_NAMES, 'type', 'value', 'hidden']);
  const declaration = () =>
    `${pick(PROPERTIES)}${pick([':', ':', ' : ', ':/*;*/', ''])}${pick(CSS_VALUES)}${below(8) ? '' : ' !important'}`;
  const element = () => {
    const attributes = some(() => `${name()}="${pick(VALUES)}"`).join(' ');
    const text = `<${tag} style="${some(declaration).join(';')}" ${attributes}>a</${tag}>`;
    return isSvg ? `<svg>${text}</svg>` : text;
  };
  return { source: element(), before: isUpdate ? element() : undefined };
}

const ODD_TAGS = (
  'html head body title meta link base style script noscript template svg math foreignObject desc mtext select option ' +
  'textarea input img br menuitem form table tr td pre xmp plaintext iframe object font-face my-box x:y constructor P'
).split(' ');

/** Elements that React or HTML treats in their own way, nested at random. As XML, nothing repairs the nesting. */
function randomNesting(seed: number): Case {
  const { below, pick } = randomness(seed);
  const element = (depth: number): string => {
    const tag = pick(ODD_TAGS);
    const attribute = `${pick(['name', 'type', 'value', 'multiple', 'is', 'lang', 'style'])}="${pick(['', 'a', 'file', 'style', 'firstChild'])}"`;
    const children = Array.from({ length: below(depth) }, () => (below(4) ? element(depth - 1) : '"&lt;"'));
    return `<${tag} ${attribute}>${children.join('')}</${tag}>`;
  };
  const source = () => `<div xmlns:x="urn:x">${element(4)}${element(4)}</div>`;
  return {
    source: source(),
    before: below(2) ? source() : undefined,
    as: below(2) ? 'xml' : undefined,
    anyhow: true,
  };
}

describe.each([
  ['18', { react: 'react-18', 'react-dom': 'react-dom-18' }],
  ['19', {}],
])('Markup on React %s, on the client and hydrated,', (version, alias) => {
  let faultsOf: (subjects: Case[]) => Promise<(string | undefined)[]>;
  beforeAll(async () => {
    faultsOf = await chromium.load('markup', alias);
  });
  async function expectNoFaults(subjects: Case[]) {
    const faults = await faultsOf(subjects);
    expect(
      subjects.flatMap(({ source, before }, at) =>
        faults[at] ? `${before ?? ''} ${source.slice(0, 1000)} ${faults[at]}` : [],
      ),
    ).toEqual([]);
  }

  it.each(Object.entries(EXAMPLES))('%s', (_title, subjects) => expectNoFaults(subjects));

  it('shows random attributes and styles as Chromium does', () =>
    expectNoFaults(Array.from({ length: cases(80) }, (_value, seed) => randomCase(seed))));

  it('leaves the root standing and the page around alone, whatever is nested', () =>
    expectNoFaults(Array.from({ length: cases(40) }, (_value, seed) => randomNesting(seed))));

  withData(['pages'], () => {
    it('shows the body of each real page as Chromium does', async () => {
      const names = filesIn('pages', /^[^/]+\.(?:html|hbs)$/);
      const faults = await faultsOf(
        names.map((name) => ({ source: readFileSync(inCorpora('pages', name), 'utf8'), as: 'body' })),
      );
      expectMisses(
        names.map((id, at) => ({ id, fault: faults[at] })),
        byReason({
          'A meta viewport stands in the body, and would set that of the page around':
            'casper-default.hbs casper-error.hbs',
          ...(version === '19' && { 'React blocks a javascript: URL': 'microblog-templates-_post.html' }),
        }),
      );
      // Without those, the same pages are right.
      const bare = ['casper-default.hbs', 'casper-error.hbs', 'microblog-templates-_post.html'].map((name) =>
        readFileSync(inCorpora('pages', name), 'utf8').replace(
          /<meta name="viewport"[^>]*>|javascript:/g,
          '',
        ),
      );
      await expectNoFaults(bare.map((source) => ({ source, as: 'body' })));
    });
  });
});
