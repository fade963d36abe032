import { merge, parseXml, serializeXml } from 'persistent-dom';
import { expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { dependencyLists, drawings, propertyLists, stringTables } from '../../support/merges/entries.js';
import { type Scenario, times } from '../../support/merges/markup.js';
import { prose } from '../../support/merges/prose.js';
import { randomness } from '../../support/random.js';

type Finding = { fault: string | undefined; merged: string };

function run({ base, ours, theirs }: Scenario, options?) {
  const { root, conflicts } = merge(parseXml(base), parseXml(ours), parseXml(theirs), options);
  return { merged: serializeXml(root), kinds: conflicts.map(({ kind }) => kind) };
}

function checkMeaning(scenario: Scenario): Finding {
  const { merged, kinds } = run(scenario);
  if (kinds.length > 0)
    return { merged, fault: scenario.conflict === 'forbidden' ? `a needless conflict: ${kinds}` : undefined };
  return { merged, fault: scenario.conflict === 'required' ? 'a missed conflict' : scenario.faultOf(merged) };
}

/** Fails with a count of each kind of fault, and the shortest cases. */
function expectNoFaults(
  generate: (seed: number) => Scenario,
  check: (scenario: Scenario, seed: number) => Finding,
) {
  const total = cases(400);
  const counts: Record<string, number> = {};
  const reports = times(total, (seed) => {
    const scenario = generate(seed);
    let finding: Finding;
    try {
      finding = check(scenario, seed);
    } catch (error) {
      finding = { fault: `an error: ${error}`, merged: '' };
    }
    if (!finding.fault) return [];
    const [kind] = finding.fault.split(':');
    counts[kind] = (counts[kind] ?? 0) + 1;
    const { base, ours, theirs, meant, conflict } = scenario;
    const texts = Object.entries({ base, ours, theirs, merged: finding.merged });
    const lines = texts.map(([name, text]) => `${name.padEnd(7)}${text.replaceAll('\n', '\\n')}`);
    if (conflict !== 'required') lines.push(`meant  ${meant}`);
    return [[`seed ${seed}, ${finding.fault}`, ...lines].join('\n')];
  }).flat();
  const shortest = reports
    .sort((one, other) => one.length - other.length)
    .slice(0, Number(process.env.SHOW || 3));
  if (reports.length > 0)
    expect.fail([`${reports.length} of ${total} fail: ${JSON.stringify(counts)}`, ...shortest].join('\n\n'));
}

it.each(Object.entries({ prose, propertyLists, dependencyLists, stringTables, drawings }))(
  'gives what both meant, or a conflict where their edits meet: %s',
  (_, generate) => expectNoFaults(generate, checkMeaning),
);

it.each(['ours', 'theirs', 'a mix'])(
  'keeps the words of prose, once and in order, when resolved as %s',
  (way) =>
    expectNoFaults(prose, (scenario, seed) => {
      const { pick } = randomness(seed);
      const { merged } = run(scenario, { resolve: way === 'a mix' ? () => pick(['ours', 'theirs']) : way });
      return { merged, fault: scenario.faultOfResolved?.(merged) };
    }),
);
