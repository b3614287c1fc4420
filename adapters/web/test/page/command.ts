// The command that the page shows makes the page's GIF, or the page says that none does.

import assert from 'node:assert/strict';

import { decode } from 'gifwright';

import { ball, pixelsOf } from '../package/support.js';
import { chromiumTest } from './browsers.js';
import { BLUE, GREEN, RED, assertColors, picture, write } from './material.js';
import { download, drag, hand, pick, press, runCommand, textOf, type } from './user.js';

chromiumTest('the command that is shown makes the same bytes, whatever the name', async (page) => {
  await pick(page, write("-it's $(a) 100%d ball.gif", ball));
  await type(page, '#crop-width', '30');
  await press(page, '#turn-left');
  await type(page, '#start-time', '0.1');
  await type(page, '#end-pause', '1');
  await press(page, '[value="bounce"]');
  const { bytes } = await download(page);
  await press(page, '#copy');
  assert.equal(await page.evaluate(() => String(getSelection())), await textOf(page, '#command'));
  assert.ok((await runCommand(page)).equals(bytes));
});

chromiumTest('the command keeps the order and the fit of pictures, or is none', async (page) => {
  const [narrow, wide] = [picture('f10.png', GREEN, '60x60'), picture('f2.png', BLUE, '86x60')];
  await pick(page, picture('f1.png', RED), narrow, wide);
  await page.click('li:last-child [value="earlier"]');
  for (const place of ['', 'slack-emoji']) {
    await page.select('#place', place);
    const [ours, theirs] = [(await download(page)).gif, await decode(await runCommand(page))];
    assertColors(theirs, [RED, GREEN, BLUE]);
    assert.deepEqual([theirs.width, pixelsOf(theirs)], [ours.width, pixelsOf(ours)]);
  }
  await drag(page, '#picture', [0.1, 0.1], [0.6, 0.6]);
  assert.match(await textOf(page, '#command-remark'), /^No command .* several sizes/);
  assert.equal(await textOf(page, '#command'), '');
  await pick(page, picture('old.bmp', RED));
  assert.match(await textOf(page, '#command-remark'), /^No command .* format of “old.bmp”/);
});

chromiumTest("the command is quoted for Windows' shells too", async (page) => {
  await hand(page, 'drop', "it's 5% & more.gif", ball);
  await type(page, '#caption', 'a "b"\\');
  const commands = {
    powershell: `'it''s 5% & more.gif' --quality 80 --caption 'a "b"\\' -o 'it''s 5_ & more.gif'`,
    cmd:
      `"it's 5"^%" & more.gif" --quality 80 ` +
      `--caption "a "\\^""b"\\^""\\\\" -o "it's 5_ & more.gif"`,
  };
  for (const [shell, command] of Object.entries(commands)) {
    await page.select('#shell', shell);
    assert.equal(await textOf(page, '#command'), `gifwright convert ${command}`);
  }
});
