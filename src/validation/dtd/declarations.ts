/** Reads what a record doesn't keep of a DTD, and checks the validity constraints on the declarations themselves. */

import { LimitError, quote } from '../../core/node/errors.js';
import type { AttributeDeclaration } from '../../core/node/types.js';
import { getOrCreate } from '../../core/util/sequences.js';
import type { Dtd, Entity } from '../../formats/xml/dtd.js';
import type { InputFrame } from '../../formats/xml/read/dtd-input.js';
import { DtdParser } from '../../formats/xml/read/dtd-parser.js';
import { describeType, hasSyntaxOf } from './attribute-types.js';
import type { Site, ValidatingContext, ValidatingInput } from './input.js';

export interface ElementType {
  readonly content: 'EMPTY' | 'ANY' | 'mixed' | 'children';
  /** The names in mixed content, or all the tokens of a model of children, such as `(`, `a`, `+` and `)`. */
  readonly model: readonly string[];
  /** Whether it was declared outside the document's own text, which a standalone document can't rely on. */
  readonly isDeclaredOutside: boolean;
}

export interface AttributeDefinition extends AttributeDeclaration {
  /** The values of an enumeration, or the notations. Empty for other types. */
  readonly values: readonly string[];
  readonly presence: 'required' | 'fixed' | 'optional';
  readonly isDeclaredOutside: boolean;
}

export interface Declarations {
  readonly dtd: Dtd;
  readonly elements: ReadonlyMap<string, ElementType>;
  /** By the element's name, and then by their own. */
  readonly attributes: ReadonlyMap<string, ReadonlyMap<string, AttributeDefinition>>;
}

interface Token {
  readonly text: string;
  readonly frame: InputFrame;
}

/** A token costs far more memory than the character or two that the parser's limits count for it. */
const MAX_TOKENS = 2_000_000;

const textsOf = (tokens: readonly Token[]): string[] => tokens.map(({ text }) => text);

function firstRepeated(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}

/** Whether each `)` is in the same entity as its `(`. */
function hasProperGroups(tokens: readonly Token[]): boolean {
  const open: InputFrame[] = [];
  return tokens.every(({ text, frame }) => {
    if (text === '(') open.push(frame);
    return text !== ')' || open.pop() === frame;
  });
}

const improperlyNested = (what: string): string =>
  `${what} is partly inside a parameter entity and partly outside it. Put all of it in one`;

export class DeclarationReader extends DtdParser implements Declarations {
  readonly dtd: Dtd;
  readonly elements = new Map<string, ElementType>();
  readonly attributes = new Map<string, Map<string, AttributeDefinition>>();
  /** Where the current declaration or attribute begins. */
  private site: Site;
  private isOutside = false;
  /** What was noted of the current declaration or attribute. */
  private tokens: Token[] = [];
  private tokenCount = 0;
  private presence: AttributeDefinition['presence'] = 'optional';
  /** Where each open conditional section began. */
  private readonly sections: (Site & { readonly frame: InputFrame })[] = [];
  /** The one attribute of type ID, and the one of type NOTATION, that an element may have. */
  private readonly onlyAttributes = new Map<string, string>();
  /** Checks of names that may be declared later. */
  private readonly finalChecks: (() => void)[] = [];

  constructor(
    protected override readonly context: ValidatingContext,
    input: ValidatingInput,
  ) {
    super(context, input);
    this.dtd = context.dtd;
    this.site = this.here();
  }

  /** Reads an external subset that no document type leads to. */
  readSubset(subset: Entity): void {
    const { input } = this;
    const { baseURI } = input.frame;
    this.dtd.mayBeIncomplete = true;
    input.enter(subset, 'the DTD', 0, { isBetweenDeclarations: true });
    input.frame = { ...input.frame, baseURI };
    this.readDeclarations();
  }

  finish(): void {
    for (const check of this.finalChecks) check();
  }

  private here(): Site {
    return { scanner: this.scanner, offset: this.scanner.position };
  }

  private countToken(): void {
    if (++this.tokenCount <= MAX_TOKENS) return;
    const reason = `With its entities expanded, the DTD has more than ${MAX_TOKENS} names and operators`;
    throw new LimitError(reason, 'schema', 'Look for parameter entities that multiply each other');
  }

  private fault(reason: string): void {
    this.context.fault(this.site, reason);
  }

  private faultAtEndIf(isFaulty: () => boolean, reason: string): void {
    const { site } = this;
    this.finalChecks.push(() => isFaulty() && this.context.fault(site, reason));
  }

  private requireNotation(name: string): void {
    this.faultAtEndIf(() => !this.dtd.notations.has(name), `The notation ${name} is not declared`);
  }

  protected override note<T extends string | null>(text: T): T {
    const { frame } = this.input;
    if (text === '[' || text === ']]>') {
      const start = text === '[' ? this.sections.at(-1) : this.sections.pop();
      if (start && start.frame !== frame)
        this.context.fault(start, improperlyNested('A conditional section'));
    } else if (text !== null) {
      this.countToken();
      this.tokens.push({ text, frame });
    }
    return text;
  }

  protected override readSectionStart(): boolean {
    this.sections.push({ ...this.here(), frame: this.input.frame });
    const isIncluded = super.readSectionStart();
    if (!isIncluded) this.note(']]>');
    return isIncluded;
  }

  protected override readDeclaration(): void {
    const { frame } = this.input;
    this.site = this.here();
    this.isOutside = frame.entity !== null;
    this.tokens = [];
    super.readDeclaration();
    if (this.input.frame !== frame) this.fault(improperlyNested('A declaration'));
  }

  protected override readElement(): void {
    super.readElement();
    const [name, ...tokens] = textsOf(this.tokens);
    const isMixed = tokens[1] === '#PCDATA';
    const model = isMixed ? tokens.slice(2, -1) : tokens;
    const content = isMixed ? 'mixed' : tokens[0] === '(' ? 'children' : (tokens[0] as 'EMPTY' | 'ANY');
    if (!hasProperGroups(this.tokens)) this.fault(improperlyNested(`A group in the content of <${name}>`));
    const repeated = isMixed && firstRepeated(model);
    if (repeated) this.fault(`The mixed content of <${name}> names <${repeated}> twice`);
    if (this.elements.has(name)) this.fault(`The element <${name}> is declared twice`);
    else this.elements.set(name, { content, model, isDeclaredOutside: this.isOutside });
  }

  protected override readAttributeType(): string {
    this.site = this.here();
    this.tokens = [];
    return super.readAttributeType();
  }

  protected override readDefault(type: string): string | null {
    const { scanner } = this;
    this.presence = scanner.sees('#REQUIRED') ? 'required' : scanner.sees('#FIXED') ? 'fixed' : 'optional';
    return super.readDefault(type);
  }

  protected override declareAttribute(declaration: AttributeDeclaration): void {
    super.declareAttribute(declaration);
    this.countToken();
    const { element, name, type } = declaration;
    const values = textsOf(this.tokens);
    const definition = { ...declaration, values, presence: this.presence, isDeclaredOutside: this.isOutside };
    this.checkAttribute(definition);
    const definitions = getOrCreate(this.attributes, element, () => new Map<string, AttributeDefinition>());
    if (definitions.has(name)) return;
    definitions.set(name, definition);
    if (type !== 'ID' && type !== 'NOTATION') return;
    const first = getOrCreate(this.onlyAttributes, `${type} ${element}`, () => name);
    if (first !== name)
      this.fault(`<${element}> may have one attribute of type ${type}, but has ${first} and ${name}`);
  }

  private checkAttribute({ element, name, type, values, defaultValue }: AttributeDefinition): void {
    const subject = `The attribute ${name} of <${element}>`;
    const repeated = firstRepeated(values);
    if (repeated) this.fault(`${subject} lists ${quote(repeated)} twice`);
    if (type === 'NOTATION') {
      for (const notation of values) this.requireNotation(notation);
      this.faultAtEndIf(
        () => this.elements.get(element)?.content === 'EMPTY',
        `${subject} can't be of type NOTATION, since the element is declared EMPTY`,
      );
    }
    if (defaultValue === null) return;
    if (type === 'ID') {
      this.fault(`${subject} is an ID, so it can't have a default. Make it #IMPLIED or #REQUIRED`);
    } else if (values.length > 0 ? !values.includes(defaultValue) : !hasSyntaxOf(type, defaultValue)) {
      const expected = values.length > 0 ? 'one of the values that it lists' : describeType(type);
      this.fault(`${subject} has the default ${quote(defaultValue)}. Expected ${expected}`);
    }
  }

  protected override readEntity(baseURI: string | null, isDeclaredOutside: boolean): void {
    super.readEntity(baseURI, isDeclaredOutside);
    for (const { text } of this.tokens) this.requireNotation(text);
  }

  protected override readNotation(): void {
    const { size } = this.dtd.notations;
    super.readNotation();
    if (this.dtd.notations.size === size) this.fault(`The notation ${this.tokens[0].text} is declared twice`);
  }
}
