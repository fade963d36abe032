import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { startExample, useChromium } from './chromium.js';

const chromium = useChromium();
const { address, stop } = await startExample('outline/serve.ts');
afterAll(stop);

function controlsOf(page: Page) {
  const source = page.getByLabel('Source');
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const read = () =>
    source.evaluate((content) => {
      const lines = [...content.querySelectorAll('.cm-line')];
      const { focusNode, focusOffset } = getSelection() as Selection;
      return lines
        .map((line) => {
          const text = line.textContent;
          if (!line.contains(focusNode)) return text;
          const before = new Range();
          before.setStart(line, 0);
          before.setEnd(focusNode as Node, focusOffset);
          return `${before}|${text.slice(String(before).length)}`;
        })
        .join('\n');
    });
  return {
    press,
    type: (text: string) => page.keyboard.type(text),
    source,
    /** The pane's text, with `|` at the caret if the pane has the focus. */
    expectSource: (expected: string) => expect.poll(read).toBe(expected),
    /** Puts the pane's caret after so many lines and characters. */
    async goTo(lines: number, characters: number) {
      await source.focus();
      await press('Control+Home');
      for (let line = 0; line < lines; line++) await press('End', 'ArrowRight');
      await press(...Array(characters).fill('ArrowRight'));
    },
    values: () => page.locator('textarea').evaluateAll((all) => all.map((field: any) => field.value)),
  };
}

/** Opens a file, whose bytes are given as the characters of a string. */
async function openFile(bytes) {
  const { page, errors } = await chromium.open(address);
  onTestFinished(() => page.close());
  await page.setInputFiles('input', {
    name: 'own.xml',
    mimeType: 'text/xml',
    buffer: Buffer.from(bytes, 'latin1'),
  });
  await page.getByRole('heading', { name: 'own.xml' }).waitFor();
  const saved = async () => {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Save', { exact: true }).click(),
    ]);
    return readFileSync(await download.path(), 'latin1');
  };
  return { page, errors, saved, ...controlsOf(page) };
}

it.each([
  ['Shift_JIS', '<?xml version="1.0" encoding="Shift_JIS"?><a>\x93\xfa\x96\x7b</a>', '日本'],
  ['UTF-8 with a mark', '\xef\xbb\xbf<a>\xc3\xa9</a>', 'é'],
  ['UTF-16', '\xff\xfe<\0a\0>\0x\0<\0/\0a\0>\0', 'x'],
])('saves a file in %s as it came', async (_, bytes, text) => {
  const { page, saved } = await openFile(bytes);
  expect(await page.getByLabel('text').inputValue()).toBe(text);
  expect(await saved()).toBe(bytes);
});

it('opens a near miss, and says that it mended it', async () => {
  const { page, saved } = await openFile('<a>\nQ&A&nbsp;1</a>');
  expect(await page.getByRole('status').textContent()).toContain('line 2.');
  expect(await saved()).toBe('<a>\nQ&amp;A&#160;1</a>');
});

it('puts the caret back on undo and redo, also in another field', async () => {
  const { page, errors, press } = await openFile('<r><a k="hello">world</a></r>');
  const expectCaret = (expected) =>
    expect
      .poll(() =>
        page.evaluate(() => {
          const {
            value,
            selectionStart: start,
            selectionEnd: end,
          } = document.activeElement as HTMLTextAreaElement;
          return `${value.slice(0, start)}[${value.slice(start, end)}]${value.slice(end)}`;
        }),
      )
      .toBe(expected);
  await page.getByLabel('k', { exact: true }).focus();
  await press('Home', 'ArrowRight', 'ArrowRight', 'l', 'l');
  await page.getByLabel('text').focus();
  await press('Home', 'ArrowRight', 'Shift+ArrowRight', 'Backspace');
  for (const [key, expected] of [
    ['Control+z', 'w[o]rld'],
    ['Control+z', 'he[]llo'],
    ['Control+y', 'hell[]llo'],
    ['Control+y', 'w[]rld'],
  ]) {
    await press(key);
    await expectCaret(expected);
  }
  expect(errors).toEqual([]);
});

it('shows an edit of either pane in the other, and keeps both carets', async () => {
  const { page, errors, press, type, source, goTo, expectSource, values } = await openFile(
    '<r>\r\n<a>one</a>\r\n<b>two</b>\r\n</r>',
  );
  await goTo(2, 5);
  await page.getByLabel('text').first().focus();
  await press('Home', 'ArrowRight');
  await type('&');
  await source.focus();
  await type('X');
  await expectSource('<r>\n<a>o&amp;ne</a>\n<b>twX|o</b>\n</r>');
  expect(await values()).toEqual(['o&ne', 'twXo']);

  await goTo(1, 3);
  await type('no ');
  await page.getByLabel('text').first().focus();
  await type('Y');
  await expectSource('<r>\n<a>no o&amp;Yne</a>\n<b>twXo</b>\n</r>');
  expect(errors).toEqual([]);
});

it('breaks and mends the XML, undoes across both panes, and saves a CRLF file with only the edits', async () => {
  const file = "<r>\r\n  <a k='v' >one</a>\r\n</r>\r\n";
  const { page, errors, saved, press, type, goTo, expectSource, values } = await openFile(file);
  const withLine = (line: string) => `<r>\n  <a k='v' >one!</a>${line}\n</r>\n`;
  const save = page.getByRole('button', { name: 'Save' });
  await page.getByLabel('text').focus();
  await press('End');
  await type('!');
  await goTo(1, 0);
  await press('End', 'Enter');
  await type('<b>\u{1F30A}</c>');

  expect(await page.getByRole('alert').textContent()).toMatch(/<\/c> doesn't match <b>.*line 3/);
  const beforeError = await page.locator('.cm-lintRange-error').evaluate((mark) => {
    const before = new Range();
    before.setStart(mark.closest('.cm-line') as Element, 0);
    before.setEndBefore(mark);
    return String(before);
  });
  expect(beforeError).toBe('  <b>\u{1F30A}');
  expect(await values()).toEqual(['v', 'one!']);
  expect([await page.getByLabel('text').isDisabled(), await save.isDisabled()]).toEqual([true, true]);

  await press('Backspace', 'Backspace');
  await type('b>');
  expect(await page.getByRole('alert').count()).toBe(0);
  expect(await values()).toEqual(['v', 'one!', '\u{1F30A}']);
  const edited = "<r>\r\n  <a k='v' >one!</a>\r\n  <b>\xf0\x9f\x8c\x8a</b>\r\n</r>\r\n";
  expect(await saved()).toBe(edited);

  const steps = ['\n  <b>\u{1F30A}</b>|', '\n  <b>\u{1F30A}</|', '\n  <b>\u{1F30A}</c>|', '\n  |', '|'];
  for (const line of steps.slice(1)) {
    await press('Control+z');
    await expectSource(withLine(line));
    expect(await page.getByRole('alert').count()).toBe(line.includes('<') ? 1 : 0);
  }
  await press('Control+z');
  await expectSource("<r>\n  <a k='v' >one</a>\n</r>\n");
  expect(await saved()).toBe(file);

  await press('Control+y');
  for (const line of steps.toReversed().slice(1)) {
    await press('Control+y');
    await expectSource(withLine(line));
  }
  expect(await saved()).toBe(edited);
  expect(errors).toEqual([]);
});

const utf16 = (text: string) => Buffer.from(text, 'utf16le').toString('latin1');

it.each([
  ['mixed line ends', '<r>\r\n<a>\n^</a>\r<b/>\r\n</r>\r\n', '\r\n'],
  ['CR line ends', '<r>\r<a>\r^</a>\r</r>', '\r'],
  ['a byte-order mark', '\xef\xbb\xbf<r>\r\n\xc3\xa9\r\n^</r>', '\r\n'],
  ['UTF-16', '\ufeff<r>\r\né\r\n^</r>', '\r\n', utf16],
  ['Shift_JIS', '<?xml version="1.0" encoding="Shift_JIS"?>\r\n<r>\x93\xfa\r\n^\x96\x7b</r>', '\r\n'],
  ['ISO-8859-1', '<?xml version="1.0" encoding="ISO-8859-1"?>\n<r>\xe9\n^</r>', '\n'],
])('changes a file with %s only where both panes did', async (_, file, lineEnd, encode = String) => {
  const { page, errors, saved, press, type, goTo, source } = await openFile(encode(file.replace('^', '')));
  await goTo(2, 0);
  await type('<n k="1"/>');
  await press('Enter');
  await page.getByLabel('k', { exact: true }).fill('2');
  await expect.poll(() => page.locator('.selected-source').allTextContents()).toEqual(['k="2"']);
  expect(await source.textContent()).not.toContain('\ufeff');
  expect(await saved()).toBe(encode(file.replace('^', `<n k="2"/>${lineEnd}`)));
  await press('Control+z', 'Control+z', 'Control+z');
  expect(await saved()).toBe(encode(file.replace('^', '')));
  expect(errors).toEqual([]);
});

it('keeps two line ends apart when a deletion brings CR and LF together', async () => {
  const { saved, press, goTo } = await openFile('<r>\rx\n</r>');
  await goTo(1, 0);
  await press('Delete');
  expect(await saved()).toBe('<r>\r\n\n</r>');
});

it('keeps what is typed exactly, through undo and redo', async () => {
  const { errors, saved, press, type, goTo, expectSource } = await openFile('<r/>');
  const typed =
    `<?xml version='1.0'  encoding='latin1' ?><!DOCTYPE r [ <!ENTITY e '<b/>'> ]>` +
    `<r  k = '&#x41;' >&e;&#66;>é<a></a ><![CDATA[]]></r >`;
  await goTo(0, 0);
  await press('Control+a');
  await type(typed);
  expect(await saved()).toBe(typed);
  await press('Control+z');
  expect(await saved()).toBe('<r/>');
  await press('Control+y');
  await expectSource(`${typed}|`);
  expect(await saved()).toBe(typed);
  expect(errors).toEqual([]);
});

it('locks the source while the tree has what XML cannot say', async () => {
  const { page, errors, press, type, source, expectSource } = await openFile('<r><!--a--></r>');
  await page.getByLabel('text').focus();
  await press('End');
  await type('-');
  expect(await page.getByRole('alert').textContent()).toContain('to edit the source');
  await source.focus();
  await press('End');
  await type(' ');
  await expectSource('<r><!--a--></r>|');
  await page.getByLabel('text').focus();
  await type('b');
  await expectSource('<r><!--a-b--></r>');
  expect(errors).toEqual([]);
});

it("shows a row's source, and unfolds to the row at the caret", async () => {
  const lines = '<p>filler</p>\r\n'.repeat(150);
  const { page, errors, press, source } = await openFile(
    `<r>\r\n<first/>${lines}<a><b><c><d><e>deep</e></d></c></b></a></r>`,
  );
  const isInView = (selector: string) =>
    page.locator(selector).evaluate((element) => {
      const { top, bottom } = element.getBoundingClientRect();
      return top > 0 && bottom <= innerHeight;
    });
  const current = '[aria-current=true] .name';
  await source.focus();
  await press('Control+End', ...Array(26).fill('ArrowLeft'));
  await expect.poll(() => page.locator(current).textContent()).toBe('e');
  await expect.poll(() => isInView(current)).toBe(true);

  await page.getByRole('button', { name: 'first' }).click();
  await expect.poll(() => page.locator('.selected-source').allTextContents()).toEqual(['<first/>']);
  expect(await isInView('.selected-source')).toBe(true);
  expect(errors).toEqual([]);
});

const offered = (page: Page) =>
  page.locator('optgroup option').evaluateAll((all) => all.map((option: any) => option.value));

it("marks what breaks the document's DTD in both panes, as one types", async () => {
  const dtd = '<!DOCTYPE r [<!ELEMENT r (a*)>\r\n<!ELEMENT a EMPTY>\r\n<!ATTLIST a k (yes|no) #IMPLIED>]>';
  const { page, errors, press, type, goTo } = await openFile(`${dtd}\r\n<r>\r\n<a k="ye"/></r>`);
  const expectMarks = async (source: string[], rows: string[]) => {
    await expect.poll(() => page.locator('.cm-lintRange-error').allTextContents()).toEqual(source);
    expect(await page.locator('.row:has(.problem) .name').allTextContents()).toEqual(rows);
  };
  await expectMarks(['k="ye"'], ['a']);
  await page.getByLabel('k', { exact: true }).fill('yes');
  await expectMarks([], []);
  await goTo(4, 0);
  await type('<b/>');
  await expectMarks(['<b'], ['b']);
  await page.locator('.name').first().click();
  await expectMarks(['<b'], ['r']);
  await page.getByRole('button', { name: 'Show' }).click();
  await expect.poll(() => page.locator('[aria-current=true] .name').textContent()).toBe('b');
  await press('Control+z');
  await expectMarks([], []);
  expect(errors).toEqual([]);
});

it('opens a schema, and adds what it allows', async () => {
  const { page, errors, saved } = await openFile('<r xmlns="urn:d">\n  <b/>\n</r>');
  const openSchema = (text: string) =>
    page
      .getByLabel('Schema')
      .setInputFiles({ name: 's.rnc', mimeType: 'text/plain', buffer: Buffer.from(text) });
  await openSchema('start = (');
  expect(await page.getByRole('alert').textContent()).toContain("The schema can't be used");
  await openSchema(`default namespace = "urn:d"
    element r { attribute k { "x" | "y" }?, element a { empty }?, element b { empty }, element c { empty }* }`);
  await page.locator('.row').first().focus();
  await expect.poll(() => offered(page)).toEqual(['First child: a', 'Last child: c', 'Attribute: k']);
  for (const choice of ['First child: a', 'Last child: c', 'Attribute: k', 'Value of k: y'])
    await page.getByLabel('Add').selectOption(choice);
  expect(await offered(page)).toEqual(['Last child: c', 'Value of k: x', 'Value of k: y']);
  expect(await page.getByRole('alert').count()).toBe(0);
  expect(await saved()).toBe('<r xmlns="urn:d" k="y">\n  <a/>\n  <b/>\n  <c/>\n</r>');
  expect(errors).toEqual([]);
});

it('keeps a moved row selected, in the sample', async () => {
  const { page, errors } = await chromium.open(address);
  await page.setViewportSize({ width: 1080, height: 560 });
  expect(await page.getByRole('alert').count()).toBe(0);
  await page.getByLabel('time').nth(1).fill('13:15');
  await page.getByLabel('time').nth(2).fill('3 pm');
  expect(await page.getByRole('alert').textContent()).toContain('3 pm');
  await page.locator('.row', { has: page.getByRole('button', { name: 'table' }) }).focus();
  await page.keyboard.press('Alt+ArrowUp');
  expect(await page.locator('.cm-line').nth(8).locator('.selected-source').textContent()).toBe(
    "<table seats='4' booked='yes'/>",
  );
  await page.mouse.move(0, 0);
  if (process.env.OUTLINE_SCREENSHOT) await page.screenshot({ path: process.env.OUTLINE_SCREENSHOT });
  expect(errors).toEqual([]);
});
