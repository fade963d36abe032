import * as P from 'persistent-dom';
import { randomness } from '../../support/random.js';

const BODY = `<div id="hello" class="Foo w-1/2" lang="en-GB"><p class="h">a</p><p class="foo h" title="a b-c"></p><!--c--><p> </p>
  <ul dir="RTL"><li class="h">1</li><li class="w-1/2">2</li><li id="a\u00A0b" lang="de"><a href="">3</a></li><li id="\uFFFD"><a>4</a></li></ul></div>
  <svg xmlns="${P.SVG_NAMESPACE}" viewBox="0 0 1 1" class="foo"><a href="#"></a><foreignObject></foreignObject><linearGradient id="Hello"></linearGradient></svg>
  <form><fieldset disabled=""><legend><input/></legend><legend><input type="TEXT" required=""/></legend><fieldset><button>b</button></fieldset></fieldset>
  <input type="radio" name="r" checked=""/><input type="radio" name="r" checked=""/><input type="checkbox" checked=""/><input readonly=""/><input type="range" required=""/>
  <select><optgroup disabled=""><option>1</option></optgroup><optgroup><option>2</option></optgroup><option>3</option></select>
  <select multiple="" disabled=""><option selected="">1</option><option>2</option></select><textarea></textarea></form>
  <div contenteditable=""><b title="">e</b><i contenteditable="false" title="a-b"><x-y></x-y></i></div><details open=""></details>`;

const NAMES =
  String.raw`* * * p P li div a svg input option foreignObject foreignobject *|p |p *|* \70  d\69v`.split(
    / (?! )/,
  );
const PARTS =
  String.raw`.h .foo .Foo .w-1\/2 #hello #HELLO [viewBox] [viewbox] [title] [TITLE] [title=""] [title~=a] [title~=""]
  [title|=a] [title^="a "] [title$=C] [title*=""] [type=text] [dir=rtl] [*|href] [|class] :root :empty :scope :first-child
  :last-child :only-child :first-of-type :last-of-type :only-of-type :disabled :enabled :checked :required :optional :read-only
  :read-write :link :any-link :hover :lang(en) :lang(DE) :defined :open :EMPTY #\0 #\D800 #\110000 /**/.h`.split(
    /(?<!"a)\s+/,
  );
const RARE = [
  '#hel\\6C o',
  '#hel\\6C\r\no',
  '#a\u00A0b',
  '[title$=C i]',
  '[ title = "a\\\n-b" ]',
  '::before',
  ':nope',
  '..',
  '#1',
  ':not()',
  ':is()',
  ':nth-child(n+)',
];
const FORMULAS = ['1', '2', 'odd', 'EVEN', '2n+1', '-n + 2', 'n', '+3', '0n+0', '-2n+5', '3n - 1'];

function selectorFrom({ below, pick }) {
  const part = (depth, isInHas) => {
    if (below(30) === 0) return pick(RARE.filter((one) => depth === 0 || one !== '::before'));
    if (depth > 1 || below(4)) return pick(PARTS);
    const inner = (hasAround = isInHas) => list(depth + 1, hasAround);
    return pick([
      () => `:${pick(['not', 'is', 'where'])}(${inner()})`,
      () => (isInHas ? '.h' : `:has(${pick(['', '> ', '+', '~ '])}${inner(true)})`),
      () => `:nth-${pick(['', 'last-'])}${pick(['child', 'of-type'])}(${pick(FORMULAS)})`,
      () => `:nth-${pick(['', 'last-'])}child(${pick(FORMULAS)} of ${inner()})`,
    ])();
  };
  const compound = (...place: [number, boolean]) =>
    pick([
      () => pick(NAMES),
      () => part(...place),
      () => part(...place),
      () => pick(NAMES) + part(...place),
    ])();
  const complex = (...place: [number, boolean]) =>
    compound(...place) + (below(3) ? '' : pick([' ', ' > ', '+', ' ~']) + complex(...place));
  const list = (...place: [number, boolean]) =>
    complex(...place) + (below(5) ? '' : `, ${complex(...place)}`);
  return list(0, false);
}

function answer(find, all) {
  try {
    return Array.from(find(), (element) => all.indexOf(element)).join();
  } catch (error: any) {
    return error.name;
  }
}

/** Runs random selectors on Chromium's documents, on our records and on views of them. */
export function run(count: number) {
  const sources = [
    ['text/html', `<!DOCTYPE html>${BODY}`],
    ['text/html', BODY],
    [
      'application/xml',
      `<html xmlns="${P.HTML_NAMESPACE}">${BODY}<P xmlns="" class="h"><input/><p/></P></html>`,
    ],
  ];
  const differences: string[] = [];
  let matching = 0;
  for (const [kind, [type, source]] of sources.entries()) {
    const live = new DOMParser().parseFromString(source, type as DOMParserSupportedType);
    const doc = type === 'text/html' ? P.parseHtml(source) : P.parseXml(source);
    const finders = [
      (selector) => live.querySelectorAll(selector),
      (selector) => P.select(doc, selector).map(({ node }) => node),
      (
        (view) => (selector) =>
          view.querySelectorAll(selector)
      )(P.view(doc)),
    ].map((find) => ({ find, all: Array.from<unknown>(find('*')) }));
    for (let seed = 0; seed < count; seed++) {
      const selector = selectorFrom(randomness(seed));
      const [theirs, ...ours] = finders.map(({ find, all }) => answer(() => find(selector), all));
      if (/\d/.test(theirs)) matching++;
      if (ours.some((one) => one !== theirs))
        differences.push(`${selector} in document ${kind}: ${ours[0]}, not ${theirs}`);
    }
  }
  return {
    differences: [...new Set(differences)].sort((a, b) => a.indexOf(' in d') - b.indexOf(' in d')),
    matching,
  };
}
