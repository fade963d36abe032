/** The small productions that content, the prolog and the DTD share. */

import {
  CDATA_SECTION_NODE,
  COMMENT_NODE,
  PROCESSING_INSTRUCTION_NODE,
} from '../../../core/node/constants.js';
import { finish, list } from '../../../core/node/records.js';
import { makeMark } from '../../../core/node/spelling.js';
import type {
  CdataNode,
  CommentNode,
  DataNode,
  Mark,
  ProcessingInstructionNode,
  Spelling,
} from '../../../core/node/types.js';
import { illegalCharacter, isCharacter, lineEnds } from '../characters.js';
import type { ParseContext } from './context.js';
import type { Scanner } from './scanner.js';

export const CHARACTER_REFERENCE = /&#(?:\d+|x[\dA-Fa-f]+);/y;
export const MALFORMED_REFERENCE = 'A character reference looks like &#160; or &#xA0;';

export const codeOf = (reference: string): number => Number(`0${reference.slice(2, -1)}`);

/** XML's `CharRef`, from its `&#` on. Gives the character. */
export function readCharacterReference(scanner: Scanner, isXml11: boolean): string {
  const start = scanner.position;
  const reference = scanner.match(CHARACTER_REFERENCE) ?? scanner.fail(MALFORMED_REFERENCE);
  const code = codeOf(reference);
  if (code > 0x10ffff) scanner.fail('This reference is beyond Unicode', start);
  return isCharacter(code, isXml11)
    ? String.fromCodePoint(code)
    : scanner.fail(illegalCharacter(code, isXml11), start);
}

export const BARE_AMPERSAND =
  'This & begins no reference, which would end in ";". Write a plain ampersand as &amp;';

/** XML's `EntityRef`, from its `&` on. Gives the name. */
export function readEntityName(scanner: Scanner): string {
  const start = scanner.position++;
  const name = scanner.tryName();
  if (name === null || !scanner.take(';')) {
    scanner.fail(BARE_AMPERSAND, start);
  }
  return name.includes(':') ? scanner.fail("An entity's name can't have a colon", start) : name;
}

/** Finishes a node whose data is as in the source: normalizes its line ends, and marks those that were unusual. */
function withLineEnds<N extends DataNode>(
  node: N,
  scanner: Scanner,
  context: ParseContext,
  hints: Spelling = {},
): N {
  if (scanner.origin) return finish(node);
  const marks: Mark[] = [];
  let shrunk = 0;
  const data = node.data.replace(lineEnds(context.isXml11), (lineEnd: string, offset: number) => {
    if (lineEnd !== context.lineEnd) marks.push(makeMark(offset - shrunk, 1, lineEnd));
    shrunk += lineEnd.length - 1;
    return '\n';
  });
  const spelling = Object.freeze(marks.length > 0 ? { ...hints, marks: list(marks) } : hints);
  const isSpelled = context.keepsSpelling && Object.keys(spelling).length > 0;
  return finish<DataNode>(isSpelled ? { ...node, data, spelling } : { ...node, data }) as N;
}

export function readComment(scanner: Scanner, context: ParseContext): CommentNode {
  const start = scanner.position;
  scanner.position += '<!--'.length;
  const data = scanner.until('--', 'comment', start);
  if (!scanner.take('>')) scanner.fail('A comment can\'t contain "--"', scanner.position - 2);
  return withLineEnds({ nodeType: COMMENT_NODE, data }, scanner, context);
}

export function readCdata(scanner: Scanner, context: ParseContext): CdataNode {
  const start = scanner.position;
  scanner.position += '<![CDATA['.length;
  return withLineEnds(
    { nodeType: CDATA_SECTION_NODE, data: scanner.until(']]>', 'CDATA section', start) },
    scanner,
    context,
  );
}

export const LATE_DECLARATION =
  'The XML declaration must be the very first thing in a file. Remove any blank line or space before it';

export function readInstruction(scanner: Scanner, context: ParseContext): ProcessingInstructionNode {
  const start = scanner.position;
  scanner.position += '<?'.length;
  const target = scanner.plainName("an instruction's target");
  if (target === 'xml') {
    scanner.fail(LATE_DECLARATION, start);
  }
  if (target.toLowerCase() === 'xml') {
    scanner.fail(`The target ${target} is reserved: the XML declaration is in lower case`, start);
  }
  const before = scanner.space();
  if (before === '' && !scanner.sees('?>')) scanner.failExpected('a space after the target');
  const data = scanner.until('?>', 'instruction', start);
  return withLineEnds(
    { nodeType: PROCESSING_INSTRUCTION_NODE, target, data },
    scanner,
    context,
    before === (data && ' ') ? {} : { before },
  );
}
