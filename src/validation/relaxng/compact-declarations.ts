/** The declarations at the top of a file in the compact syntax. */

import { XML_NAMESPACE } from '../../core/node/constants.js';
import { quote } from '../../core/node/errors.js';
import { XSD_LIBRARY } from '../datatypes/libraries.js';
import { isUri } from '../datatypes/strings.js';
import type { CompactScanner, Token } from './compact-scanner.js';
import { schemaError } from './syntax.js';

/** A namespace of `null` is inherited. */
export interface Declarations {
  defaultNamespace: string | null;
  readonly namespaces: Map<string, string | null>;
  readonly libraries: Map<string, string>;
}

function checkNamespace(prefix: Token, namespace: string | null): void {
  if (prefix.text === 'xmlns') throw schemaError(prefix, 'The prefix xmlns can not be declared');
  if ((prefix.text === 'xml') !== (namespace === XML_NAMESPACE))
    throw schemaError(prefix, `The prefix xml and the namespace ${XML_NAMESPACE} go only with each other`);
}

function checkLibrary(prefix: Token, library: string): void {
  if (library !== '' && !(isUri(library) && /^[^/?#:]+:[^#]+$/.test(library)))
    throw schemaError(
      prefix,
      `The datatype library ${quote(library)} must be an absolute URI without a fragment`,
    );
}

export function readDeclarations(scanner: CompactScanner): Declarations {
  const declarations: Declarations = {
    defaultNamespace: null,
    namespaces: new Map([['xml', XML_NAMESPACE]]),
    libraries: new Map([['xsd', XSD_LIBRARY]]),
  };
  while (['namespace', 'default', 'datatypes'].includes(scanner.word())) {
    const kind = scanner.next().text;
    if (kind === 'default') scanner.expect('namespace');
    const hasPrefix = kind !== 'default' || scanner.word() !== '=';
    const prefix = hasPrefix ? scanner.take('a prefix', 'identifier', 'keyword') : null;
    scanner.expect('=');
    if (prefix && kind === 'datatypes') {
      const library = scanner.literal();
      checkLibrary(prefix, library);
      declarations.libraries.set(prefix.text, library);
      continue;
    }
    const namespace = scanner.accept('inherit') ? null : scanner.literal();
    if (kind === 'default') declarations.defaultNamespace = namespace;
    if (prefix) {
      checkNamespace(prefix, namespace);
      declarations.namespaces.set(prefix.text, namespace);
    }
  }
  return declarations;
}

/** What a token's prefix stands for. A token without a colon is the prefix itself. */
export function lookUp<T>(declared: ReadonlyMap<string, T>, token: Token, keyword = 'namespace'): T {
  const [prefix] = token.text.split(':');
  if (declared.has(prefix)) return declared.get(prefix) as T;
  throw schemaError(
    token,
    `The prefix ${prefix} is not declared. Start the file with: ${keyword} ${prefix} = "..."`,
  );
}

export const localNameOf = ({ text }: Token): string => text.slice(text.indexOf(':') + 1);
