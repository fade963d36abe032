/** Annotations in the compact syntax. They mean nothing to validation, so they are only checked and passed. */

import { type Declarations, localNameOf, lookUp } from './compact-declarations.js';
import type { CompactScanner, Token } from './compact-scanner.js';
import { checkNesting, RELAX_NG, schemaError } from './syntax.js';

export class AnnotationReader {
  constructor(
    private readonly scanner: CompactScanner,
    private readonly declarations: Declarations,
  ) {}

  /** Passes documentation and `[...]`, and tells whether they stand for any element. */
  leading(): boolean {
    const { scanner } = this;
    const isDocumented = scanner.peek().type === 'documentation';
    while (scanner.peek().type === 'documentation') scanner.next();
    return (scanner.word() === '[' && this.brackets(0)) || isDocumented;
  }

  /** Passes each `>> name [...]`, and tells whether there was one. */
  following(): boolean {
    const isFollowed = this.scanner.word() === '>>';
    while (this.scanner.accept('>>')) this.element(0);
    return isFollowed;
  }

  /** Passes `name [...]`. At depth 0 it stands among RELAX NG's own elements. */
  element(depth: number): void {
    this.name(depth);
    this.brackets(depth + 1);
  }

  private name(depth: number): { token: Token; namespace: string } {
    const token = this.scanner.take('the name of an annotation', 'identifier', 'keyword', 'prefixed');
    const namespace = token.type === 'prefixed' ? lookUp(this.declarations.namespaces, token) : '';
    if (namespace === null) throw schemaError(token, "An annotation can't have an inherited namespace");
    if (depth === 0 && namespace === RELAX_NG)
      throw schemaError(token, "An annotation can't be in RELAX NG's namespace");
    return { token, namespace };
  }

  /** Tells whether there is more in them than attributes. */
  private brackets(depth: number): boolean {
    const { scanner } = this;
    checkNesting(depth, scanner.peek().file);
    scanner.expect('[');
    const seen = new Set<string>();
    while (scanner.word(1) === '=' && scanner.word() !== ']') this.attribute(depth, seen);
    const hasContent = scanner.word() !== ']';
    while (!scanner.accept(']')) {
      if (depth > 0 && scanner.peek().type === 'literal') scanner.literal();
      else this.element(depth);
    }
    return hasContent;
  }

  private attribute(depth: number, seen: Set<string>): void {
    const { token, namespace } = this.name(depth);
    const key = `${localNameOf(token)} ${namespace}`;
    if (depth === 0 && !namespace) throw schemaError(token, `The annotation ${token.text} needs a namespace`);
    if (key === 'xmlns ' || /^http:\/\/www\.w3\.org\/2000\/xmlns\/?$/.test(namespace))
      throw schemaError(token, "An annotation can't declare a namespace");
    if (seen.has(key)) throw schemaError(token, `The annotation has the attribute ${token.text} twice`);
    seen.add(key);
    this.scanner.expect('=');
    this.scanner.literal();
  }
}
