/** Turns declarations into patterns. */

import { LimitError } from '../../core/node/errors.js';
import { getOrCreate } from '../../core/util/sequences.js';
import type { ExactName } from '../name-class.js';
import { type ElementPattern, EMPTY, NOT_ALLOWED, type Pattern, Patterns, TEXT } from '../patterns.js';
import { datatypeOf } from './attribute-types.js';
import type { AttributeDefinition, Declarations, ElementType } from './declarations.js';

const MAX_GROUP_DEPTH = 200;

const named = (localName: string): ExactName => ({ type: 'name', namespace: '', localName });

/** The pattern of each element that a DTD declares. */
export class DtdPatterns {
  readonly patterns = new Patterns();
  readonly elements = new Map<string, ElementPattern>();
  /** The elements whose model needs a child that is not declared. Their patterns allow any content. */
  readonly unsatisfiable = new Set<string>();
  /** Most DTDs give many elements the same attributes, so these are shared. */
  private readonly attributes = new Map<string, Pattern>();
  private readonly anyContent: Pattern;

  constructor(private readonly declarations: Declarations) {
    const { patterns, elements } = this;
    for (const name of declarations.elements.keys()) elements.set(name, patterns.element(named(name)));
    this.anyContent = this.mixed([...elements.keys()]);
    for (const [name, element] of elements) {
      const definitions = [...(declarations.attributes.get(name)?.values() ?? [])];
      const attributes = patterns.join(
        'group',
        definitions.map((one) => this.attribute(one)),
      );
      const content = this.content(name, declarations.elements.get(name) as ElementType);
      if (content === NOT_ALLOWED) this.unsatisfiable.add(name);
      element.content = patterns.join('group', [
        attributes,
        content === NOT_ALLOWED ? this.anyContent : content,
      ]);
    }
  }

  /** A model may name an element that is not declared, but no valid document has one. */
  element(name: string): Pattern {
    return this.elements.get(name) ?? NOT_ALLOWED;
  }

  private content(name: string, { content, model }: ElementType): Pattern {
    if (content === 'EMPTY') return EMPTY;
    if (content === 'ANY') return this.anyContent;
    return content === 'mixed' ? this.mixed(model) : this.children(name, model);
  }

  private mixed(names: readonly string[]): Pattern {
    const { patterns } = this;
    return patterns.zeroOrMore(patterns.choice([TEXT, ...names.map((name) => this.element(name))]));
  }

  private children(name: string, tokens: readonly string[]): Pattern {
    const { patterns } = this;
    const groups = [{ parts: [] as Pattern[], isChoice: false }];
    for (const token of tokens) {
      const group = groups[groups.length - 1];
      const { parts } = group;
      if (token === '(') groups.push({ parts: [], isChoice: false });
      else if (token === '|' || token === ',') group.isChoice = token === '|';
      else if (token === '?') parts.push(patterns.optional(parts.pop() as Pattern));
      else if (token === '*') parts.push(patterns.zeroOrMore(parts.pop() as Pattern));
      else if (token === '+') parts.push(patterns.oneOrMore(parts.pop() as Pattern));
      else if (token !== ')') parts.push(this.element(token));
      else {
        groups.pop();
        groups[groups.length - 1].parts.push(
          group.isChoice ? patterns.choice(parts) : patterns.join('group', parts),
        );
      }
      if (groups.length - 1 > MAX_GROUP_DEPTH) {
        const reason = `The content model of <${name}> nests its groups more than ${MAX_GROUP_DEPTH} deep`;
        throw new LimitError(reason, 'schema', 'Give it a flatter one');
      }
    }
    return groups[0].parts[0];
  }

  private attribute(definition: AttributeDefinition): Pattern {
    const { patterns } = this;
    const { name, type, presence, defaultValue } = definition;
    const values = presence === 'fixed' ? [defaultValue as string] : definition.values;
    const attribute = getOrCreate(this.attributes, JSON.stringify([name, type, values]), () =>
      patterns.attribute(named(name), this.value(type, values)),
    );
    return presence === 'required' ? attribute : patterns.optional(attribute);
  }

  private value(type: string, values: readonly string[]): Pattern {
    const { patterns } = this;
    const datatype = datatypeOf(type, this.declarations.dtd);
    if (values.length > 0)
      return patterns.choice(values.map((value) => patterns.value(datatype, value, value)));
    return type === 'CDATA' ? TEXT : patterns.data(datatype);
  }
}
