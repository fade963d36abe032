// Runs one of the W3C DOM Test Suite's XML test descriptions against drafts.
import assert from 'node:assert';
import { existsSync, readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { compileDtd } from 'persistent-dom/validate';

const CODES = {
  INDEX_SIZE_ERR: 1,
  HIERARCHY_REQUEST_ERR: 3,
  WRONG_DOCUMENT_ERR: 4,
  INVALID_CHARACTER_ERR: 5,
  NO_MODIFICATION_ALLOWED_ERR: 7,
  NOT_FOUND_ERR: 8,
  NOT_SUPPORTED_ERR: 9,
  INUSE_ATTRIBUTE_ERR: 10,
  NAMESPACE_ERR: 14,
  TYPE_MISMATCH_ERR: 17,
};
const SEVERITIES = { SEVERITY_WARNING: 1, SEVERITY_ERROR: 2, SEVERITY_FATAL_ERROR: 3 };

/** The descriptions name their arguments. This is the order in which methods take them. */
const ARGUMENTS =
  `feature version key data handler offset count arg newChild refChild oldChild target source n importedNode deep
  namespaceURI qualifiedName localName publicId systemId doctype name tagname tagName value newAttr oldAttr idAttr isId index other
  prefix elementId content str typeNamespaceArg typeNameArg derivationMethod`.split(/\s+/);

function resolveEntity({ systemId, baseURI }) {
  const file = new URL(systemId, baseURI);
  return existsSync(file) ? readFileSync(file) : null;
}

const RETURN = Symbol('return');
const childrenOf = (node) => node.childNodes.filter(P.isElement);
const attributesOf = (node): any =>
  Object.fromEntries(node.attributes.map((one) => [one.nodeName, one.value]));

export class Interpreter {
  variables = new Map<string, any>();
  types = new Map<string, string>();
  settings = {
    expandEntityReferences: false,
    ignoringElementContentWhitespace: false,
    namespaceAware: true,
    signed: true,
    hasNullString: true,
  };

  constructor(
    readonly url: URL,
    readonly standard: 'level3' | 'browser' = 'level3',
  ) {}

  run(test) {
    try {
      this.block(childrenOf(test));
    } catch (signal) {
      if (signal?.[0] !== RETURN) throw signal;
    }
  }

  block(statements) {
    for (const statement of statements) this.execute(statement);
  }

  value(text: string | undefined) {
    if (text === undefined) return undefined;
    if (this.variables.has(text)) return this.variables.get(text);
    if (text.trim().startsWith('"')) {
      return JSON.parse(text.trim().replace(/\p{Cc}/gu, (c) => JSON.stringify(c).slice(1, -1)));
    }
    return /^0x/.test(text) ? Number(text) : JSON.parse(text);
  }

  load(name: string) {
    const url = new URL(`files/${name}.xml`, this.url);
    const { expandEntityReferences, ignoringElementContentWhitespace } = this.settings;
    const parsed = P.parseXml(readFileSync(url), {
      documentURI: url.href,
      entityReferences: expandEntityReferences ? 'expand' : 'keep',
      resolveEntity,
    });
    const doc = ignoringElementContentWhitespace
      ? P.normalizeDocument(parsed, { 'element-content-whitespace': false })
      : parsed;
    const draft = P.createDraft(doc, { standard: this.standard });
    // The tests expect an implementation to find a document's DTD by itself.
    if (P.doctype(doc)) draft.domConfig.setParameter('schema', compileDtd(doc, { resolveEntity }));
    return draft;
  }

  declare(node, { name, type, value }) {
    const heard: any[] = [];
    const [handler] = childrenOf(node).filter((child) => child.localName === 'handleError');
    const initial = {
      List: () => childrenOf(node).map((member) => this.value(P.textContent(member) as string)),
      Collection: () => initial.List(),
      DOMErrorMonitor: () => ({ allErrors: heard, handleError: (error) => heard.push(error) > 0 }),
      UserDataMonitor: () => ({
        allNotifications: heard,
        handle: (operation, key, data, src, dst) => heard.push({ operation, key, data, src, dst }),
      }),
    };
    const handleError = (error) => {
      this.variables.set('error', error);
      try {
        return this.block(childrenOf(handler));
      } catch (signal) {
        if (signal?.[0] !== RETURN) throw signal;
        return signal[1];
      }
    };
    if (handler) this.block(childrenOf(node).filter((child) => child !== handler));
    this.types.set(name, type);
    this.variables.set(name, handler ? { handleError } : (initial[type]?.() ?? this.value(value) ?? null));
  }

  isEqual({ actual, expected, ignoreCase, bitmask }) {
    const fold = (value) =>
      ignoreCase === 'true' && typeof value === 'string' ? value.toLowerCase() : value;
    const [a, b] = [this.value(actual), this.value(expected)];
    if (bitmask) return (a & bitmask) === (b & bitmask);
    if (!Array.isArray(b)) return fold(a) === fold(b);
    const listed = (items) =>
      this.types.get(expected) === 'Collection' ? items.map(fold).sort() : items.map(fold);
    return a.length === b.length && listed(a).every((item, index) => item === listed(b)[index]);
  }

  holds(node): boolean {
    const the = attributesOf(node);
    const parts = childrenOf(node);
    const conditions = {
      equals: () => this.isEqual(the),
      notEquals: () => !this.isEqual(the),
      isNull: () => this.value(the.obj) === null,
      notNull: () => this.value(the.obj) !== null,
      isTrue: () => this.value(the.value) === true,
      greater: () => this.value(the.actual) > this.value(the.expected),
      contains: () => this.value(the.obj).includes(this.value(the.str)),
      contentType: () => the.type === 'text/xml',
      implementationAttribute: () => (this.settings[the.name] ?? false) === (the.value === 'true'),
      not: () => !this.holds(parts[0]),
      and: () => parts.every((part) => this.holds(part)),
      or: () => parts.some((part) => this.holds(part)),
    };
    return conditions[node.localName]();
  }

  checkUri(the) {
    const uri = this.value(the.actual);
    const file = uri?.split('/').at(-1);
    const actual = { file, name: file?.replace(/\.[^.]*$/, ''), isAbsolute: /^\w+:\//.test(uri) };
    return Object.keys(actual).every((key) => !(key in the) || actual[key] === this.value(the[key]));
  }

  codeThrownBy(statements) {
    try {
      this.block(statements);
    } catch (error) {
      if (error instanceof DOMException) return error.code;
      throw error;
    }
    return 0;
  }

  execute(node) {
    const the = attributesOf(node);
    const parts = childrenOf(node);
    const set = (value) => this.variables.set(the.var, value);
    const actual = () => (the.actual ? this.value(the.actual) : this.holds(parts[0]));
    const expect = (isRight) =>
      assert(
        isRight,
        `${node.localName} ${the.id}${the.actual ? `: got ${String(actual()).slice(0, 60)}` : ''}`,
      );
    const statements = {
      metadata: () => {},
      var: () => this.declare(node, the),
      load: () => set(this.load(the.href)),
      implementationAttribute: () => Reflect.set(this.settings, the.name, the.value === 'true'),
      assign: () => set(this.value(the.value)),
      increment: () => set(this.value(the.var) + this.value(the.value)),
      decrement: () => set(this.value(the.var) - this.value(the.value)),
      plus: () => set(this.value(the.op1) + this.value(the.op2)),
      append: () => this.value(the.collection).push(this.value(the.item)),
      return: () => {
        throw [RETURN, this.value(the.value)];
      },
      if: () => {
        const otherwise = parts.find((part) => part.localName === 'else');
        this.block(
          this.holds(parts[0])
            ? parts.slice(1).filter((part) => part !== otherwise)
            : otherwise
              ? childrenOf(otherwise)
              : [],
        );
      },
      'for-each': () => {
        for (const member of this.value(the.collection)) {
          this.variables.set(the.member, member);
          this.block(parts);
        }
      },
      try: () => {
        const code = this.codeThrownBy(parts.slice(0, -1));
        const clause = childrenOf(parts.at(-1)).find((one) => CODES[attributesOf(one).code] === code);
        assert(code === 0 || clause, `an exception with code ${code} was not caught`);
        if (clause) this.block(childrenOf(clause));
      },
      fail: () => expect(false),
      assertTrue: () => expect(actual() === true),
      assertFalse: () => expect(actual() === false),
      assertNull: () => expect(actual() === null),
      assertNotNull: () => expect(actual() !== null && actual() !== undefined),
      assertEquals: () => expect(this.isEqual(the)),
      assertNotEquals: () => expect(!this.isEqual(the)),
      assertSame: () => expect(actual() === this.value(the.expected)),
      assertSize: () => expect(this.value(the.collection).length === this.value(the.size)),
      assertInstanceOf: () =>
        expect(this.value(the.obj).nodeType === { Attr: 2, Text: 3, Element: 1 }[the.type]),
      assertURIEquals: () => expect(this.checkUri(the)),
      assertLowerSeverity: () =>
        expect(this.value(the.obj).allErrors.every((error) => error.severity < SEVERITIES[the.severity])),
      assertDOMException: () => {
        const code = this.codeThrownBy(childrenOf(parts[0]));
        assert.equal(
          code,
          CODES[parts[0].localName],
          `${the.id}: expected ${parts[0].localName}, but got code ${code}`,
        );
      },
    };
    (statements[node.localName] ?? (() => this.useMember(node.localName, the)))();
  }

  useMember(name: string, the) {
    const blank = () => P.createDraft(P.xmlDocument(), { standard: this.standard });
    const target = the.obj
      ? this.value(the.obj)
      : name === 'implementation'
        ? blank()
        : blank().implementation;
    assert(target !== null && name in Object(target), `${the.obj} has no ${name}`);
    let result: unknown;
    if (typeof target[name] === 'function') {
      const order = name === 'createProcessingInstruction' ? ['target', 'data'] : ARGUMENTS;
      result = target[name](...order.filter((key) => key in the).map((key) => this.value(the[key])));
    } else if ('value' in the) {
      target[name] = this.value(the.value);
    } else {
      result = target[name];
    }
    if (the.var) this.variables.set(the.var, result);
    else if (name === 'hasFeature') assert(result, `the feature ${the.feature} is missing`);
  }
}
