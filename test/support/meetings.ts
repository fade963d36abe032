// Two edits of one small document, given as the versions that they lead to, and the one right result.

import * as P from 'persistent-dom';

/** What happens, the content of the root before, after each edit, and in the end. */
export const MEETINGS: [string, string, string, string, string][] = [
  [
    'one joins and one unbolds',
    '<p><b>one two </b></p><p>three</p>',
    '<p><b>one two </b>three</p>',
    '<p><b>one </b>two </p><p>three</p>',
    '<p><b>one </b>two three</p>',
  ],
  [
    'both press Enter',
    '<p>one two three</p>',
    '<p>one two </p><p>three</p>',
    '<p>one </p><p>two three</p>',
    '<p>one </p><p>two </p><p>three</p>',
  ],
  [
    'one presses Enter in what one makes bold',
    '<p>one two</p>',
    '<p>one </p><p>two</p>',
    '<p>on<b>e tw</b>o</p>',
    '<p>on<b>e </b></p><p><b>tw</b>o</p>',
  ],
  [
    'one presses Enter in what one unbolds',
    '<p><b>one two</b></p>',
    '<p><b>one </b></p><p><b>two</b></p>',
    '<p>one two</p>',
    '<p>one </p><p>two</p>',
  ],
  [
    'one splits what one gives a class and an ID',
    '<p>one two</p>',
    '<p>one </p><p>two</p>',
    '<p class="c" id="i">one two</p>',
    '<p class="c" id="i">one </p><p class="c">two</p>',
  ],
  [
    'one joins what one puts a rule between',
    '<p>one </p><p>two</p>',
    '<p>one two</p>',
    '<p>one </p><hr/><p>two</p>',
    '<p>one </p><hr/><p>two</p>',
  ],
  ['one wraps and one appends', '<a>x</a>', '<g><a>x</a></g>', '<a>x</a><n/>', '<g><a>x</a></g><n/>'],
  [
    'one wraps two and one puts between them',
    '<a>x</a><b>y</b>',
    '<g><a>x</a><b>y</b></g>',
    '<a>x</a><n/><b>y</b>',
    '<g><a>x</a><n/><b>y</b></g>',
  ],
  [
    'one moves out of what one appends to',
    '<g><a/></g><h/>',
    '<g/><h><a/></h>',
    '<g><a/><n/></g><h/>',
    '<g><n/></g><h><a/></h>',
  ],
  [
    'one removes a list that one types in',
    '<ul><li>a</li></ul>',
    '',
    '<ul><li>ab</li></ul>',
    '<ul><li>b</li></ul>',
  ],
];

export function meeting([, ...contents]: (typeof MEETINGS)[number]) {
  const [base, one, other] = contents.map((content) => P.parseXml(`<r>${content}</r>`).childNodes[0]);
  // The root's spelling is not at issue.
  const [first, second] = [one, other].map((version) => P.diff(base, version, { loose: true }));
  return { base, first, second, expected: `<r>${contents[3]}</r>` };
}
