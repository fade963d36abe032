import type { UnknownAction } from '@reduxjs/toolkit';
import {
  isElement,
  isEntityReference,
  isText,
  nodeName,
  type Path,
  type PathStep,
  type TreeNode,
  textContent,
} from 'persistent-dom';
import { type GetPath, useKeyedChildren } from 'persistent-dom/react';
import { type KeyboardEvent, memo, useEffect, useRef, useState } from 'react';
import { useDispatch, useSelector } from 'react-redux';
import { AddMenu } from './add-menu.js';
import { Field } from './field.js';
import { isLocked, type Problem } from './problems.js';
import { duplicate, isIndentation, move, remove, type State, select } from './store.js';

interface Props {
  node: TreeNode;
  getPath: GetPath;
  depth: number;
  /** The path from here to the selected node, if that is this one or inside it. */
  toSelected: Path | undefined;
  /** The problems at this node and inside it. Rows without any get no list, so they are not drawn again. */
  problems: Problem[] | undefined;
}

/** Deeper rows and longer lists start folded, so that a large file opens at once. */
const [OPEN_DEPTH, OPEN_LENGTH] = [4, 400];

const below = (path: Path | null | undefined, index: number) =>
  path?.[0] === index ? path.slice(1) : undefined;

/** Problems by the step that their paths take at an index. */
function byStep(problems: Problem[], index: number) {
  const groups = new Map<PathStep | undefined, Problem[]>();
  for (const problem of problems) {
    const step = problem.path?.[index];
    if (!groups.get(step)?.push(problem)) groups.set(step, [problem]);
  }
  return groups;
}

// A row gets no path, which would change with each insertion above it. It asks for one when something happens.
const Row = memo(function OutlineRow({ node, getPath, depth, toSelected, problems = [] }: Props) {
  const dispatch = useDispatch();
  const rows = useKeyedChildren(node, getPath);
  const [isOpen, setOpen] = useState(depth === 0 || (depth < OPEN_DEPTH && rows.length < OPEN_LENGTH));
  const isBranch = isElement(node) && !node.childNodes.every(isText);
  const next = isBranch && toSelected && rows[toSelected[0] as number];
  const isSelected = toSelected !== undefined && (!next || isIndentation(next.node));
  const inChildren = byStep(problems, depth + 1);
  const own = problems.filter(({ path }) => !isBranch || typeof path?.[depth + 1] !== 'number');
  const folded = isOpen ? 0 : problems.length - own.length;
  const ref = useRef<HTMLFieldSetElement>(null);

  useEffect(() => {
    if (isSelected) ref.current?.scrollIntoView({ block: 'nearest' });
    else if (toSelected) setOpen(true);
  }, [isSelected, toSelected]);

  const send = (action: (path: Path) => UnknownAction) => {
    const path = getPath();
    if (path) dispatch(action(path));
  };
  const selectRow = () => send((nodePath) => select({ pane: 'outline', nodePath }));
  const shift = (by: number) => send((path) => move({ path, by }));
  const onKeyDown = (event: KeyboardEvent) => {
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!by || !event.altKey || depth === 0) return;
    event.preventDefault();
    shift(by);
  };

  return (
    <li>
      <fieldset
        ref={ref}
        className="row"
        aria-current={isSelected}
        tabIndex={-1}
        onFocus={selectRow}
        onKeyDown={onKeyDown}
      >
        <button
          type="button"
          className="name"
          aria-expanded={isBranch ? isOpen : undefined}
          onClick={() => setOpen(!isOpen)}
        >
          {nodeName(node)}
        </button>
        {isElement(node) &&
          node.attributes.map(({ nodeName: name, value }, index) => (
            <span key={name} className="attribute">
              {name}
              <Field label={name} value={value} getPath={() => getPath()?.concat(`@${index}`) ?? null} />
            </span>
          ))}
        {!isBranch && !isEntityReference(node) && (
          <Field label="text" value={textContent(node) ?? ''} getPath={getPath} />
        )}
        {own.map(({ path, message }) => (
          <small key={`${path} ${message}`} className="problem">
            {message}
          </small>
        ))}
        {folded > 0 && <small className="problem">Errors inside: {folded}</small>}
        <span className="tools">
          {isSelected && isElement(node) && <AddMenu depth={depth} />}
          {depth > 0 && (
            <>
              <button type="button" title="Move up (Alt ↑)" onClick={() => shift(-1)}>
                ↑
              </button>
              <button type="button" title="Move down (Alt ↓)" onClick={() => shift(1)}>
                ↓
              </button>
              <button type="button" title="Duplicate" onClick={() => send(duplicate)}>
                +
              </button>
              <button type="button" title="Remove" onClick={() => send(remove)}>
                ×
              </button>
            </>
          )}
        </span>
      </fieldset>
      {isBranch && isOpen && (
        <ul>
          {rows.map(
            ({ key, ...row }, index) =>
              !isIndentation(row.node) && (
                <Row
                  key={key}
                  {...row}
                  depth={depth + 1}
                  toSelected={below(toSelected, index)}
                  problems={inChildren.get(index)}
                />
              ),
          )}
        </ul>
      )}
    </li>
  );
});

export function Outline({ problems }: { problems: Problem[] }) {
  const { present, selection } = useSelector((state: State) => state.doc);
  const rows = useKeyedChildren(present);
  const index = rows.findIndex(({ node }) => isElement(node));
  const { node, getPath } = rows[index];
  return (
    <section className="outline">
      <fieldset disabled={isLocked(problems, 'outline')}>
        <ul>
          <Row
            node={node}
            getPath={getPath}
            depth={0}
            toSelected={below(selection?.nodePath, index)}
            problems={byStep(problems, 0).get(index)}
          />
        </ul>
      </fieldset>
    </section>
  );
}
