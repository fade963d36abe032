/**
 * Turns syntax into terms: it follows links to other files, combines definitions, and resolves references, namespaces
 * and datatypes. These are sections 4.5 to 4.18 of RELAX NG, whose rules also hold for definitions that nothing uses.
 *
 * A reference becomes an edge to its definition, never a copy of it. So terms are a graph, which may have cycles.
 */

import { XML_NAMESPACE } from '../../core/node/constants.js';
import { quote } from '../../core/node/errors.js';
import { append, getOrCreate } from '../../core/util/sequences.js';
import { visitPreorder } from '../../core/util/walk.js';
import type { Datatype } from '../datatype.js';
import { DatatypeError, datatypeFor } from '../datatypes/libraries.js';
import type { NameClass } from '../name-class.js';
import { type Effort, NODE_STEPS } from './effort.js';
import type { OpenFile, SchemaFiles } from './files.js';
import {
  type DataSyntax,
  type Definition,
  type GrammarSyntax,
  type Link,
  type NameSyntax,
  type PatternSyntax,
  type Place,
  schemaError,
  type ValueSyntax,
} from './syntax.js';

export type Term = { readonly place: Place; readonly parts: Term[] } & (
  | { readonly type: 'element' | 'attribute'; readonly names: NameClass }
  | { readonly type: 'data'; readonly datatype: Datatype }
  | { readonly type: 'value'; readonly datatype: Datatype; readonly key: string; readonly text: string }
  | { readonly type: 'ref'; readonly name: string }
  | { readonly type: 'group' | 'interleave' | 'choice' | 'optional' | 'zeroOrMore' | 'oneOrMore' }
  | { readonly type: 'list' | 'mixed' | 'empty' | 'text' | 'notAllowed' }
);

/** What references mean within one grammar, or outside of all. */
interface Scope {
  readonly parent: Scope | null;
  /** `null` is the name of `start`. */
  readonly definitions: Map<string | null, Term>;
  /** Where the term of each external reference's file is, by namespace and URI. */
  readonly externals: Map<string, { readonly into: readonly Term[]; readonly index: number }>;
}

const scopeIn = (parent: Scope | null): Scope => ({ parent, definitions: new Map(), externals: new Map() });

interface Context {
  readonly scope: Scope;
  /** The namespace that the file inherits. */
  readonly namespace: string;
  readonly trail: OpenFile['trail'];
}

/** Syntax whose term is still to be made, and added to `into`. */
interface Task {
  readonly syntax: PatternSyntax;
  readonly context: Context;
  readonly into: Term[];
}

interface DefinitionInContext {
  readonly definition: Definition;
  readonly context: Context;
}

const describe = (name: string | null): string => (name === null ? 'start' : `"${name}"`);

/** How the definitions of one name are joined. */
function combinationOf(definitions: readonly DefinitionInContext[]): 'choice' | 'interleave' {
  let method: Definition['combine'] = null;
  let hasPlain = false;
  for (const { definition } of definitions) {
    const { name, combine } = definition;
    if (combine === null && hasPlain) {
      const cure = 'Say how to combine the two, or override the first inside the include';
      throw schemaError(definition, `There is a definition of ${describe(name)} already. ${cure}`);
    }
    if (combine && method && combine !== method) {
      throw schemaError(
        definition,
        `The definitions of ${describe(name)} combine by both choice and interleave`,
      );
    }
    hasPlain ||= combine === null;
    method ??= combine;
  }
  return method ?? 'choice';
}

/** As RELAX NG spells it, without the last slash. */
const DECLARATIONS_NAMESPACE = 'http://www.w3.org/2000/xmlns';

class Resolver {
  private readonly datatypes = new Map<string, Datatype>();

  constructor(
    private readonly files: SchemaFiles,
    private readonly effort: Effort,
  ) {}

  /** Makes one term, and gives the tasks for its parts. */
  run({ syntax, context, into }: Task): Task[] {
    this.effort.spend(NODE_STEPS);
    const parts: Term[] = [];
    const add = (term: Term, inner: readonly PatternSyntax[] = []): Task[] => {
      into.push(term);
      return inner.map((part) => ({ syntax: part, context, into: parts }));
    };
    const { type } = syntax;
    const place = syntax;
    switch (type) {
      case 'element':
      case 'attribute': {
        const names = this.nameClass(syntax.names, context.namespace, type, null);
        return add({ type, place, parts, names }, [syntax.content]);
      }
      case 'data':
        return add(
          { type, place, parts, datatype: this.datatype(syntax) },
          syntax.except ? [syntax.except] : [],
        );
      case 'value':
        return add(this.value(syntax, context));
      case 'ref':
      case 'parentRef': {
        const { name } = syntax;
        const definition = (type === 'ref' ? context.scope : context.scope.parent)?.definitions.get(name);
        const where = type === 'ref' ? '' : ' in a parent grammar';
        if (!definition) throw schemaError(syntax, `There is no definition of "${name}"${where}`);
        return add({ type: 'ref', place, parts: [definition], name });
      }
      case 'externalRef':
        return this.external(syntax, context, into);
      case 'grammar':
        return this.grammar(syntax, context, into);
      default:
        return add(
          { type, place, parts },
          'parts' in syntax ? syntax.parts : 'content' in syntax ? [syntax.content] : [],
        );
    }
  }

  private follow(
    link: Link,
    { scope, namespace, trail }: Context,
  ): { syntax: PatternSyntax; context: Context } {
    const file = this.files.follow(link, trail);
    return {
      syntax: file.syntax,
      context: { scope, namespace: link.namespace ?? namespace, trail: file.trail },
    };
  }

  private external(link: Link, outer: Context, into: Term[]): Task[] {
    const { syntax, context } = this.follow(link, outer);
    const { externals } = context.scope;
    const key = `${context.namespace}\0${syntax.file.uri}`;
    this.effort.spendOnText(key.length);
    const earlier = externals.get(key);
    if (earlier) {
      // Tasks run depth first, and no file includes itself, so that term has been made.
      into.push(earlier.into[earlier.index]);
      return [];
    }
    externals.set(key, { into, index: into.length });
    return [{ syntax, context, into }];
  }

  private grammar(grammar: GrammarSyntax, outer: Context, into: Term[]): Task[] {
    const scope = scopeIn(outer.scope);
    const byName = new Map<string | null, DefinitionInContext[]>();
    for (const one of this.definitionsOf(grammar, { ...outer, scope }))
      append(byName, one.definition.name, one);
    const tasks: Task[] = [];
    for (const [name, definitions] of byName) {
      const parts: Term[] = [];
      scope.definitions.set(name, {
        type: combinationOf(definitions),
        place: definitions[0].definition,
        parts,
      });
      for (const { definition, context } of definitions) {
        tasks.push({ syntax: definition.content, context, into: parts });
      }
    }
    const start = scope.definitions.get(null);
    if (!start)
      throw schemaError(grammar, 'This grammar has no start. Is it only a module of another schema?');
    into.push(start);
    return tasks;
  }

  /** A grammar's own definitions, and those that it includes and does not override. */
  private definitionsOf(grammar: GrammarSyntax, context: Context): DefinitionInContext[] {
    this.effort.spend(NODE_STEPS * (1 + grammar.components.length));
    return grammar.components.flatMap((component) => {
      if (component.type === 'define') return { definition: component, context };
      const { href, overrides } = component;
      const file = this.follow(component, context);
      if (file.syntax.type !== 'grammar') {
        throw schemaError(component, `Only a grammar can be included, and "${href}" is another pattern`);
      }
      const included = this.definitionsOf(file.syntax, file.context);
      this.effort.spend(included.length + overrides.length);
      const names = new Set(included.map(({ definition }) => definition.name));
      const stray = overrides.find(({ name }) => !names.has(name));
      if (stray)
        throw schemaError(stray, `"${href}" has no definition of ${describe(stray.name)} to override`);
      for (const { name } of overrides) names.delete(name);
      return included
        .filter(({ definition }) => names.has(definition.name))
        .concat(overrides.map((definition) => ({ definition, context })));
    });
  }

  /** `exceptOf` is the innermost wildcard from which these names are excepted. */
  private nameClass(
    syntax: NameSyntax,
    inherited: string,
    owner: 'element' | 'attribute',
    exceptOf: 'anyName' | 'nsName' | null,
  ): NameClass {
    this.effort.spend(NODE_STEPS / 2);
    const { type } = syntax;
    if (type === 'choice') {
      return { type, items: syntax.items.map((item) => this.nameClass(item, inherited, owner, exceptOf)) };
    }
    const namespace = type === 'anyName' ? '' : (syntax.namespace ?? inherited);
    const isDeclaration =
      namespace === DECLARATIONS_NAMESPACE || (type === 'name' && !namespace && syntax.localName === 'xmlns');
    if (owner === 'attribute' && isDeclaration) {
      throw schemaError(syntax, "A namespace declaration is no attribute in RELAX NG, and can't be named");
    }
    this.effort.spendOnText(namespace.length + (type === 'name' ? syntax.localName.length : 0));
    if (type === 'name') return { type, namespace, localName: syntax.localName };
    if (exceptOf === 'nsName' || exceptOf === type) {
      throw schemaError(syntax, `The wildcard ${type} can't be excepted from ${exceptOf}`);
    }
    const except = syntax.except && this.nameClass(syntax.except, inherited, owner, type);
    return type === 'anyName' ? { type, except } : { type, namespace, except };
  }

  private datatype(syntax: DataSyntax | ValueSyntax): Datatype {
    const { library, name } = syntax;
    const params = syntax.type === 'data' ? syntax.params : [];
    const key = JSON.stringify([library, name, params]);
    this.effort.spendOnText(key.length);
    try {
      return getOrCreate(this.datatypes, key, () => datatypeFor(library, name, params));
    } catch (error) {
      throw error instanceof DatatypeError ? schemaError(syntax, error.message) : error;
    }
  }

  private value(syntax: ValueSyntax, { namespace: inherited }: Context): Term {
    const { text, prefixes, namespace } = syntax;
    this.effort.spendOnText(text.length);
    const datatype = this.datatype(syntax);
    const key = datatype.keyOf(text, {
      namespaceOf(prefix) {
        if (prefix === 'xml') return XML_NAMESPACE;
        const bound = prefix === '' ? namespace : prefixes.get(prefix);
        return (bound === null ? inherited : bound) || null;
      },
      // Only a document can declare these.
      isUnparsedEntity: () => true,
    });
    if (key === null) throw schemaError(syntax, `Expected ${datatype.description}, but found ${quote(text)}`);
    return { type: 'value', place: syntax, parts: [], datatype, key, text };
  }
}

/** The term that a document has to match. */
export function resolve(syntax: PatternSyntax, files: SchemaFiles, effort: Effort): Term {
  const resolver = new Resolver(files, effort);
  const context = { scope: scopeIn(null), namespace: '', trail: [syntax.file.uri] };
  const into: Term[] = [];
  visitPreorder<Task>([{ syntax, context, into }], (task) => resolver.run(task));
  return into[0];
}
