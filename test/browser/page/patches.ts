import * as P from 'persistent-dom';
import { randomEdit } from '../../support/edits.js';
import { randomness } from '../../support/random.js';

const TREES = [
  P.parseHtmlFragment(
    '<div><p id=a @click=go>one<b>two</b></p><ul><li>1<li>2<li>3</ul><template><i>t</i></template><o:p>x</o:p></div>',
  ).childNodes[0],
  P.nodeAt(
    P.parseXml(
      '<!DOCTYPE r [<!ENTITY e "v<b/>">]><r xmlns:p="u"><p:a k="1">x&e;y</p:a><![CDATA[c]]><?p d?><s><t/>z</s></r>',
      { entityReferences: 'keep' },
    ),
    [1],
  ),
];

const inAnyOrder = (live) =>
  JSON.stringify(P.fromDom(live), (key, value) =>
    key === 'attributes' ? value.toSorted((a, b) => (a.nodeName < b.nodeName ? -1 : 1)) : value,
  );

function keepsFocus() {
  const page = (markup) => P.parseHtmlFragment(`<form>${markup}</form>`).childNodes[0];
  const before = page('<input id=a value=text><p>1</p><p>2</p>');
  const live = document.body.appendChild(P.toDom(before, document)) as HTMLFormElement;
  const input = live.querySelector('input') as HTMLInputElement;
  input.focus();
  input.setSelectionRange(2, 2);
  P.patchDom(live, before, page('<h1>new</h1><p>1</p><p>2</p><input id=a value=text class=moved>'));
  return document.activeElement === input && input.selectionStart === 2 && live.lastChild === input;
}

/** Follows random edits with patchDom, and gives the seeds where that differs from building anew. */
export function run(sequences: number) {
  const failures: number[] = [];
  for (let seed = 0; seed < sequences; seed++) {
    const random = randomness(seed);
    let tree = TREES[seed % 2];
    let live: Node = P.toDom(tree, document);
    for (let step = 0; step < 10; step++) {
      const before = tree;
      for (let count = random.below(3); count >= 0; count--) tree = randomEdit(tree, random);
      live = P.patchDom(live, before, tree);
      if (inAnyOrder(live) !== inAnyOrder(P.toDom(tree, document))) {
        failures.push(seed);
      }
    }
  }
  return {
    failures,
    keepsFocus: keepsFocus(),
    isFaithful: P.isEqualNode(P.fromDom(P.toDom(TREES[0], document)), TREES[0]),
  };
}
