import { ENTITY_REFERENCE_NODE, TEXT_NODE } from '../../../core/node/constants.js';
import { isEqual } from '../../../core/node/equality.js';
import { LimitError, ParseError, reasonOf } from '../../../core/node/errors.js';
import { isEqualJson } from '../../../core/node/json.js';
import { childrenOf, makeFragment } from '../../../core/node/records.js';
import { isKnownEmpty } from '../../../core/node/spelling.js';
import { textIn } from '../../../core/node/text.js';
import type {
  ContentNode,
  DocumentTypeNode,
  EntityReferenceNode,
  TreeNode,
} from '../../../core/node/types.js';
import { preorder } from '../../../core/util/walk.js';
import { ANY_SIZE, Budget } from '../../shared/limits.js';
import { Dtd, declareEntity, normalizeValue } from '../dtd.js';
import type { NamespaceScope } from '../namespace-scope.js';
import type { Declaration } from '../prolog.js';
import { ContentParser } from '../read/content-parser.js';
import { ParseContext } from '../read/context.js';
import { readDeclaration } from '../read/declaration.js';
import { readDoctype } from '../read/dtd-parser.js';
import { Scanner } from '../read/scanner.js';

/** Why a text doesn't read back as it should, or `null` if it does. */
type ReadBackFault = string | null;

/**
 * Reads back what the serializer is about to write.
 *
 * A hint is never trusted: its record may have been copied with new data, or moved to a document with another DTD.
 * So `&e;` is only written for "hi" after the real parser has read it as "hi", under the DTD that is being written.
 */
export class Verifier {
  private readonly context: ParseContext;
  /**
   * Kept from check to check, for the entities that it has read. A failure leaves it in mid-parse, so it is
   * dropped.
   */
  private parser: ContentParser | null = null;
  /** Counts as input in each check, so that entities may expand as far as they could in the whole document. */
  private doctypeSize = 0;

  constructor(
    private readonly scope: NamespaceScope,
    declaration: Declaration | null,
  ) {
    this.context = new ParseContext({
      budget: new Budget(ANY_SIZE),
      isXml11: declaration?.xmlVersion === '1.1',
      isStandalone: declaration?.xmlStandalone ?? false,
      keepsReferences: true,
    });
  }

  get dtd(): Dtd {
    return this.context.dtd;
  }

  /** Parses `source` with `read`, which says whether it got what was meant. All of the source has to be used. */
  private check(source: string, read: (scanner: Scanner, parser: ContentParser) => boolean): ReadBackFault {
    const { context, scope } = this;
    const { mark } = scope;
    const scanner = new Scanner(source);
    context.budget = new Budget(ANY_SIZE);
    context.budget.addInput(source.length + this.doctypeSize);
    this.parser ??= new ContentParser(context, scope);
    try {
      scanner.isXml11 = context.isXml11;
      scanner.checkCharacters(context);
      return read(scanner, this.parser) && scanner.isAtEnd ? null : 'it would be read back as something else';
    } catch (error) {
      if (!(error instanceof ParseError || error instanceof LimitError)) throw error;
      scope.restore(mark);
      context.openEntities.clear();
      this.parser = null;
      return reasonOf(error);
    }
  }

  checkDeclaration(source: string, { xmlVersion, xmlEncoding, xmlStandalone }: Declaration): ReadBackFault {
    return this.check(source, (scanner) => {
      scanner.isXml11 = false;
      const version = xmlVersion ?? (xmlEncoding !== null || xmlStandalone ? '1.0' : null);
      return isEqualJson(readDeclaration(scanner), { xmlVersion: version, xmlEncoding, xmlStandalone });
    });
  }

  /** Checks a document type's declaration, whose DTD holds from then on. */
  checkDoctype(source: string, node: DocumentTypeNode): ReadBackFault {
    const { nodeName, publicId, systemId, internalSubset } = node;
    this.context.dtd = new Dtd();
    this.doctypeSize = node.entities.reduce(
      (size, entity) => size + (entity.replacementText?.length ?? 0),
      source.length,
    );
    const fault = this.check(
      source,
      (scanner) =>
        scanner.sees('<!DOCTYPE') &&
        isEqualJson(readDoctype(scanner, this.context, null), {
          nodeName,
          publicId,
          systemId,
          internalSubset,
        }),
    );
    this.addExternalDeclarations(node);
    return fault;
  }

  /** Adds what the record says was declared in other files. Those can't be read here, so the record is believed. */
  private addExternalDeclarations({ entities, attributeDeclarations }: DocumentTypeNode): void {
    const { dtd } = this;
    for (const { nodeName, systemId, notationName, replacementText } of entities) {
      const declared = dtd.entities.get(nodeName);
      if (declared && systemId !== null && declared.systemId === systemId) {
        declared.replacementText = replacementText;
      }
      if (declared || !dtd.mayBeIncomplete) continue;
      dtd.entities.set(
        nodeName,
        declareEntity(nodeName, { systemId, notationName, replacementText, isDeclaredOutside: true }),
      );
    }
    if (dtd.mayBeIncomplete)
      for (const declaration of attributeDeclarations) dtd.declareAttribute(declaration);
  }

  /** Whether `source`, as content, reads as the text `data`. */
  isText(source: string, data: string): boolean {
    if (source.includes('<')) return false;
    return (
      this.check(source, (scanner, parser) => readsAsText(parser.readContent(scanner), data, this.dtd)) ===
      null
    );
  }

  /** Whether `source`, in quotes, reads as `value` for an attribute of a declared type. */
  isValue(source: string, quote: string, value: string, type: string): boolean {
    const read = (scanner: Scanner, { text }: ContentParser): boolean =>
      normalizeValue(textIn(text.readValue(scanner, quote).take(0)), type) === value;
    return this.check(source + quote, read) === null;
  }

  /** Whether a reference, written as `&name;`, would get the content that it has now. */
  isReference(node: EntityReferenceNode): boolean {
    const read = (scanner: Scanner, parser: ContentParser): boolean => {
      const [reference] = parser.readContent(scanner);
      if (reference.nodeType !== node.nodeType) return false;
      if (node.childNodes.length === 0) return !isKnownEmpty(node) || isKnownEmpty(reference);
      const strictness = { level3: false, content: true };
      return isEqual(makeFragment(reference.childNodes), makeFragment(node.childNodes), strictness);
    };
    return this.check(`&${node.nodeName};`, read) === null;
  }
}

/** Whether some nodes are the text `data` and nothing else, once their references are expanded. */
function readsAsText(nodes: readonly ContentNode[], data: string, dtd: Dtd): boolean {
  const isText = (node: TreeNode): boolean =>
    node.nodeType === TEXT_NODE ||
    (node.nodeType === ENTITY_REFERENCE_NODE &&
      typeof dtd.entity(node.nodeName)?.replacementText === 'string');
  return preorder<TreeNode>(nodes, childrenOf).every(isText) && textIn(nodes) === data;
}
