import { ENTITY_REFERENCE_NODE } from '../../../core/node/constants.js';
import { describeCharacter } from '../../../core/node/errors.js';
import { isKnownEmpty, marksOf } from '../../../core/node/spelling.js';
import { isSpace, textIn, withWholePairs } from '../../../core/node/text.js';
import type {
  AttributeNode,
  DataNode,
  Mark,
  Spelling,
  TextNode,
  TreeNode,
} from '../../../core/node/types.js';
import { afterReturn, joinPieces, spellMarked } from '../../shared/marked-text.js';
import {
  findIllegal,
  illegalCharacter,
  isCharacter,
  lineEnds,
  NOT_LITERAL_10,
  NOT_LITERAL_11,
  referenceTo,
} from '../characters.js';
import { normalizeValue } from '../dtd.js';
import type { Verifier } from './verifier.js';

/** What decides how characters are written, for a whole document. */
export interface XmlStyle {
  readonly isXml11: boolean;
  readonly lineEnd: string;
  readonly usesHints: boolean;
  /** The source of a pattern for a character that the encoding lacks, if there are any. */
  readonly lacking: string | null;
}

/**
 * Escapes character data and attribute values: as their hints say if that reads back, and otherwise in the usual
 * way.
 */
export class Speller {
  /**
   * The characters to escape, by the quote around them, or `''` for text. `quick` is a cheap test for whether there
   * may be any.
   */
  private readonly special: Readonly<Record<string, { quick: RegExp; all: RegExp }>>;
  private readonly lacking: RegExp | null;

  constructor(
    private readonly style: XmlStyle,
    private readonly verifier: Verifier,
    /** Hears of a node that can't be written. What is spelled for it is then of no use. */
    private readonly refuse: (node: TreeNode, reason: string) => void,
  ) {
    const always = `&<>\\r${style.isXml11 ? `${NOT_LITERAL_11}\\x85\\u2028` : NOT_LITERAL_10}`;
    const patterns = (more: string): { quick: RegExp; all: RegExp } => ({
      quick: new RegExp(`[${always}${more}${style.lacking ? '\\x7F-\\uFFFF' : ''}]`),
      all: new RegExp(`[${always}${more}]${style.lacking ? `|${style.lacking}` : ''}`, 'gu'),
    });
    this.special = {
      '': patterns(style.lineEnd === '\n' ? '' : '\\n'),
      '"': patterns('"\\t\\n'),
      "'": patterns("'\\t\\n"),
    };
    this.lacking = style.lacking ? new RegExp(style.lacking, 'gu') : null;
  }

  hintsOf(node: TreeNode): Spelling | undefined {
    return this.style.usesHints ? node.spelling : undefined;
  }

  /** A hint that has to be white space, or `undefined` if it isn't. */
  space(hint: string | undefined): string | undefined {
    if (hint === undefined || hint === ' ' || hint === '') return hint;
    const plain = this.style.isXml11 ? hint.replace(/[\x85\u2028]/g, '') : hint;
    return isSpace(plain) && !this.encodingFault(hint) ? hint : undefined;
  }

  /** Why a text that can't hold references can't be written in the encoding, or `null`. */
  encodingFault(text: string): string | null {
    const offset = this.lacking ? text.search(this.lacking) : -1;
    return offset < 0 ? null : `its encoding lacks ${describeCharacter(text.codePointAt(offset) as number)}`;
  }

  private escape(node: TreeNode, text: string, quote: string): string {
    const { quick, all } = this.special[quote];
    if (!quick.test(text)) return text;
    const { isXml11, lineEnd } = this.style;
    return text.replace(all, (character) => {
      const code = character.codePointAt(0) as number;
      if (!isCharacter(code, isXml11)) this.refuse(node, illegalCharacter(code, isXml11));
      return code === 0x0a && quote === '' ? lineEnd : referenceTo(character);
    });
  }

  private marks(node: TreeNode): readonly Mark[] {
    return this.style.usesHints ? marksOf(node) : [];
  }

  text(node: TextNode): string {
    if (node.spelling?.marks && this.style.usesHints) {
      const marked = spellMarked(node.data, node.spelling.marks, (text) => this.escape(node, text, ''));
      const hinted = marked.replaceAll(']]>', ']]&gt;');
      if (this.verifier.isText(hinted, node.data) && !this.encodingFault(hinted)) return hinted;
    }
    return this.escape(node, node.data, '');
  }

  /** A text's markup, changed so that it doesn't fuse with the text before it: `]]` and `>`, or CR and LF. */
  afterText(before: string, text: string): string {
    if ((before.slice(-2) + text.slice(0, 2)).includes(']]>')) return text.replace('>', '&gt;');
    return afterReturn(before, this.style.isXml11 ? text.replace(/^\x85/, '\n') : text);
  }

  /** The data of a comment, instruction or CDATA section, in which only line ends can be spelled. */
  literal(node: DataNode): string {
    const { isXml11, lineEnd } = this.style;
    const { data } = node;
    const illegal = findIllegal(data, isXml11);
    if (illegal >= 0) {
      this.refuse(node, illegalCharacter(data.charCodeAt(illegal), isXml11));
    } else if ((isXml11 ? /[\r\x85\u2028]/ : /\r/).test(data)) {
      this.refuse(node, 'it has a line end that would be read back as a line feed');
    }
    const spell = (text: string): string => (lineEnd === '\n' ? text : text.replaceAll('\n', lineEnd));
    const marks = this.marks(node);
    const hinted = marks.length > 0 ? spellMarked(data, marks, spell) : null;
    return hinted?.replace(lineEnds(isXml11), '\n') === data && !this.encodingFault(hinted)
      ? hinted
      : spell(data);
  }

  /** A CDATA section, closed and opened again around what it can't hold. */
  cdata(node: DataNode): string {
    const data = this.literal(node).replaceAll(']]>', ']]]]><![CDATA[>');
    if (!this.lacking || !this.encodingFault(data)) return `<![CDATA[${data}]]>`;
    const split = data.replace(this.lacking, (character) => `]]>${referenceTo(character)}<![CDATA[`);
    return `<![CDATA[${split}]]>`.replace(/(^|;)<!\[CDATA\[\]\]>/g, '$1');
  }

  /** An attribute with the space before it. `usualStart` is ` name="`, and `type` is what the DTD declares it as. */
  attribute(node: AttributeNode, usualStart: string, type: string): string {
    const hints = this.hintsOf(node);
    if (!hints && !node.childNodes && type === 'CDATA') {
      return `${usualStart}${this.escape(node, node.value, '"')}"`;
    }
    const quote = hints?.quote === "'" ? "'" : '"';
    const equals =
      hints?.equals?.includes('=') && this.space(hints.equals.replace('=', '')) !== undefined
        ? hints.equals
        : '=';
    return `${this.space(hints?.before) || ' '}${node.nodeName}${equals}${quote}${this.value(node, quote, type)}${quote}`;
  }

  /**
   * What stands between an attribute's quotes. It tries the marks of the whole value, and then goes child by child.
   */
  private value(node: AttributeNode, quote: string, type: string): string {
    const spell = (text: string): string => this.escape(node, text, quote);
    const readsBack = (source: string, value: string, as: string): boolean =>
      this.verifier.isValue(source, quote, value, as) && !this.encodingFault(source);
    const hinted = (holder: TreeNode, value: string, as: string): string | null => {
      const marks = this.marks(holder);
      const source = marks.length > 0 ? spellMarked(value, marks, spell) : null;
      return source !== null && readsBack(source, value, as) ? source : null;
    };
    const whole = hinted(node, node.value, type);
    if (whole !== null) return whole;
    if (normalizeValue(node.value, type) !== node.value) {
      this.refuse(node, `the DTD declares it as ${type}, so its spaces would not be read back`);
    }
    if (!node.childNodes) return spell(node.value);
    const pieces = node.childNodes.map((child, index, siblings) => {
      if (child.nodeType !== ENTITY_REFERENCE_NODE) {
        const text = withWholePairs(child, siblings, index);
        return hinted(text, text.data, 'CDATA') ?? spell(text.data);
      }
      const [reference, text] = [`&${child.nodeName};`, textIn([child])];
      if (readsBack(reference, text, 'CDATA')) return reference;
      if (child.childNodes.length === 0 && !isKnownEmpty(child))
        this.refuse(node, `this document can't refer to ${reference} here`);
      return spell(text);
    });
    return joinPieces(pieces);
  }
}
