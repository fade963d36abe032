/**
 * Reading immer drafts, whichever copy of immer made them.
 *
 * immer's own `current` reads private fields by name, so it fails on a draft from another build: Redux
 * Toolkit under `require` uses a minified one in production. It would also add 4 KB to every bundle.
 * So we look at a draft only from the outside.
 */

type Fields = Record<string, unknown>;
type ImmerDraft = Fields & { readonly [STATE]: object };

const STATE = Symbol.for('immer-state');

function isDraft(value: unknown): value is ImmerDraft {
  return typeof value === 'object' && value !== null && Boolean((value as ImmerDraft)[STATE]);
}

/** A shallow copy. Unlike reading a field, asking for its descriptor makes no new draft. */
function fieldsOf(draft: Fields): Fields {
  const peek = (key: string | number): unknown => Object.getOwnPropertyDescriptor(draft, key)?.value;
  if (Array.isArray(draft)) return Array.from({ length: draft.length }, (_, i) => peek(i)) as never;
  const fields = Object.fromEntries(Object.keys(draft).map((key) => [key, peek(key)]));
  return Object.setPrototypeOf(fields, Object.getPrototypeOf(draft));
}

/** The frozen value that a draft was made from, if it still has these very fields. */
function originalOf(draft: ImmerDraft, fields: Fields): Fields | undefined {
  const keys = Object.keys(fields);
  return Object.values(draft[STATE]).find(
    (value: Fields) =>
      Object(value) === value &&
      Object.isFrozen(value) &&
      Object.keys(value).length === keys.length &&
      keys.every((key) => Object.hasOwn(value, key) && value[key] === fields[key]),
  );
}

/** What an immer draft stands for now, sharing all that is unchanged. Any other value is returned as it is. */
export function undraft<T>(value: T): T {
  if (!isDraft(value)) return value;
  const now = new Map([[value as ImmerDraft, fieldsOf(value)]]);
  for (const fields of now.values()) {
    for (const part of Object.values(fields)) {
      if (isDraft(part) && !now.has(part)) now.set(part, fieldsOf(part));
    }
  }
  for (const [draft, fields] of [...now].reverse()) {
    for (const [key, part] of Object.entries(fields)) if (isDraft(part)) fields[key] = now.get(part);
    now.set(draft, originalOf(draft, fields) ?? fields);
  }
  return now.get(value) as T;
}
