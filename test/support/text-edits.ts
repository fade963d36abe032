import * as P from 'persistent-dom';
import { expect } from 'vitest';

const TYPED = [
  'x',
  'the ',
  ' ',
  '\n',
  '\r\n',
  '\r',
  '\t',
  'é',
  '😀',
  '>',
  '"',
  "'",
  '\u0085',
  '&amp;',
  '&#65;',
  '&#x1F600;',
];
const MARKUP = [
  '<n/>',
  '<n a="1" ></n >',
  '<!-- c -->',
  '<?pi d?>',
  '<![CDATA[<]]>',
  '<q:n xmlns:q="urn:q" q:a="1"/>',
  '&e;',
  '&m;',
  '&none;',
];
const FAULTS = [
  '<',
  '&',
  '</n>',
  '<n>',
  '<!--',
  ']]>',
  '\0',
  '\u0001',
  '\u0080',
  '\uD83D',
  '<u:n/>',
  '<![CDATA[',
  '=',
];
const ATTRIBUTES = [
  ' added="1"',
  "\n  added = '&lt;'",
  ' xmlns="urn:other"',
  ' xmlns=""',
  ' xmlns:p="urn:other"',
  ' xmlns:u="urn:u"',
  ' ',
];

/** An edit of XML text such as people make, and now and then a slip. */
export function randomTextEdit(text: string, random, kind = random.below(16)): string {
  const { below, pick } = random;
  const splice = (at: number, count: number, insert = '') =>
    text.slice(0, at) + insert + text.slice(at + count);
  /** The first match from a random place on. */
  const find = (pattern: RegExp, limit = text.length) => {
    const search = new RegExp(pattern, 'g');
    search.lastIndex = below(limit);
    return search.exec(text) ?? search.exec(text);
  };
  const after = (pattern: RegExp, limit?: number) => {
    const found = find(pattern, limit);
    return found ? found.index + found[0].length : 0;
  };
  const inContent = () => after(/<[\w/][^<>]*>[^<&]{0,3}/);
  const leaf = find(/<([\w:]+)[^<>]*(?:\/>|>[^<]*<\/\1>)/);
  const [start, element] = [leaf?.index ?? 0, leaf?.[0] ?? ''];
  switch (kind) {
    case 0:
      return splice(below(text.length + 1), 0, pick(FAULTS));
    case 1:
      return splice(below(text.length), 1 + below(pick([1, 1, 40])));
    case 2:
      return splice(inContent(), 0, pick(MARKUP));
    case 3:
      return splice(after(/<\w[\w:]*/, pick([1, text.length])), 0, pick(ATTRIBUTES));
    case 4:
      return splice(after(/=["']/), 0, pick(TYPED));
    case 5:
      return splice(
        start,
        element.length,
        pick([
          '',
          element + element,
          `<w>${element}</w>`,
          `<w xmlns:p="urn:w">${element}</w>`,
          `<!--${element}-->`,
        ]),
      );
    case 6: {
      const to = inContent();
      return to > start
        ? splice(to, 0, element).replace(element, '')
        : splice(start, element.length).slice(0, to) + element + splice(start, element.length).slice(to);
    }
    case 7:
      return splice(after(/xmlns[\w:]*=["']/), 0, 'x');
    case 8: {
      const name = /^<([\w:]+)/.exec(element)?.[1] ?? 'n';
      const declaration = pick([
        `<!ENTITY e "${pick(['', 'one', 'two'])}">`,
        `<!ENTITY m "a<i k='v'>b</i>">`,
        `<!ATTLIST ${name} ${pick(['given CDATA "yes"', 'id ID #IMPLIED', 'xmlns CDATA "urn:given"'])}>`,
      ]);
      if (/<!DOCTYPE[^>[]*\[/.test(text)) return splice(after(/<!DOCTYPE[^>[]*\[/), 0, declaration);
      if (text.includes('<!DOCTYPE')) return splice(after(/<!DOCTYPE[^>[]*/), 0, ` [${declaration}]`);
      return splice(after(/^\uFEFF?(?:<\?xml[^>]*>)?/, 1), 0, `<!DOCTYPE r [${declaration}]>`);
    }
    case 9:
      return pick([
        () => splice(below(Math.min(200, text.length)), below(2), pick(['', ' ', 'x'])),
        () =>
          text.replace(
            /version=(.)1\.(.)/,
            (_, quote, minor) => `version=${quote}1.${minor === '0' ? 1 : 0}`,
          ),
        () => text.replace(/<!(?:ENTITY|ATTLIST)[^>]*>/, ''),
      ])();
    case 10:
      return randomTextEdit(randomTextEdit(text, random, 11), random);
    default:
      return splice(inContent(), 0, pick(TYPED));
  }
}

/** Deep equality of plain data, many times quicker than the matchers. */
function isDeepEqual(a, b): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  if (Array.isArray(a)) return a.length === b.length && a.every((item, i) => isDeepEqual(item, b[i]));
  let count = 0;
  for (const key in a) if (++count && !(key in b && isDeepEqual(a[key], b[key]))) return false;
  for (const _ in b) count--;
  return count === 0;
}

function outcome(parse) {
  try {
    return { tree: parse() };
  } catch (error: any) {
    if (!(error instanceof P.ParseError || error instanceof P.LimitError)) throw error;
    return { error: { ...error, name: error.name, message: error.message } };
  }
}

/** Holds `reparse` against `parseXml`. Gives the tree, or `undefined` for a text that both refuse alike. */
export function checkedReparse(previous, text: string, options?): P.DocumentNode | undefined {
  const expected = outcome(() => P.parseXml(text, options));
  const actual = outcome(() => P.reparse(previous, text, options));
  if (!isDeepEqual(actual, expected)) expect(actual).toStrictEqual(expected);
  return actual.tree;
}
