import assert from 'node:assert/strict';
import { afterEach, test } from 'node:test';
import { FIRMWARE, INCLUDES, TRANSFORM } from '../fixtures/keymap.mjs';
import { workbenchWith } from './workbench.mjs';

const OVERLAY = 'moving/boards/demo_board.overlay';
const TEXT = `&uart0 {
	current-speed = <9600>;
};

&i2c0 {
	clock-frequency = <KHZ(400)>;

	weather: bme280@76 {
		compatible = "bosch,bme280";
		reg = <0x76>;
	};
};

&green_led {
	gpios = <&gpio1 4 GPIO_ACTIVE_LOW>;
};

#ifdef SLOW
&weather {
	status = "disabled";
};
#endif

&uart0 {
	current-speed = <57600>;
};
`;

const KEYMAP = 'pad/pad.keymap';
const KEYBOARD = {
  ...Object.fromEntries(Object.entries(FIRMWARE).map(([name, text]) => [`pad/${name}`, text])),
  'pad/prj.conf': '',
  'pad/boards/demo_board.overlay': `/ { chosen { zmk,matrix-transform = &grid; }; ${TRANSFORM} };\n#include "../pad.keymap"\n`,
  [KEYMAP]: `${INCLUDES}
#define BASE 0
#define RADIO 1

/ {
	keymap {
		compatible = "zmk,keymap";

		base {
			bindings = <
				&kp A    &lt RADIO B    &kp ESCAPE
			>;
		};

		radio {
			bindings = <
				&trans   &trans
			>;
		};
	};
};
`,
};

const FILES = { [OVERLAY]: TEXT, 'moving/prj.conf': 'CONFIG_SENSOR=y\n', ...KEYBOARD };
const code = await workbenchWith(FILES, { width: 1500 });
const { page, keyboard } = code;
afterEach(() => keyboard.press('Escape'));

test('a keymap tells where a key is, and that a layer is short', async () => {
  await code.open(KEYMAP);
  await code.editor.locator('.squiggly-warning').waitFor();
  await code.goTo(13, 16);
  await code.command('Show or Focus Hover');
  await code.hover('Key 1 (row 1, column 2) on layer 0, base').waitFor();
  await code.screenshot('a-key-in-a-keymap');
  await keyboard.press('Escape');
  await code.goTo(18, 6);
  await code.command('Show or Focus Hover');
  await code.hover('radio has 2 bindings, but the matrix transform grid has 3 keys').waitFor();
});

test('a behaviour is completed, and then its command, with the header', async () => {
  await code.goTo(19, 20);
  await keyboard.type('   &');
  await code.suggestion('&lt').waitFor();
  await code.screenshot('behaviours-in-a-keymap');
  await keyboard.type('bt', { delay: 100 });
  await code.suggestion('&bt').click();
  await code.suggestion('BT_SEL').waitFor();
  await code.screenshot('commands-in-a-keymap');
  await code.suggestion('BT_CLR').click();
  await code.line(/#include\s<dt-bindings.zmk.bt\.h>/).waitFor();
  await code.line(/&bt\sBT_CLR/).waitFor();
  await code.editor.locator('.squiggly-warning, .squiggly-error').first().waitFor({ state: 'detached' });
});

test('cells have hints, and what does not count is dimmed', async () => {
  await code.open(OVERLAY);
  await code.line(/pin:.*4/).waitFor();
  await code.line(/=\s400000/).waitFor();
  const dimmed = (text) => code.editor.locator('.view-line span[class*="TextEditorDecorationType"]', { hasText: text });
  await dimmed('disabled').waitFor();
  assert.equal(await dimmed('9600').evaluate((span) => globalThis.getComputedStyle(span).opacity), '0.5');
  await code.goTo(2, 4);
  await code.command('Show or Focus Hover');
  await code.hover('Overridden in demo_board.overlay:25').waitFor();
});

test('signature help names the cell', async () => {
  await code.goTo(15, 18);
  await keyboard.press('Control+Shift+Space');
  await page.locator('.parameter-hints-widget .parameter.active', { hasText: /^pin$/ }).waitFor();
});

test('a rename changes a label, and refuses a property', async () => {
  await code.goTo(8, 4);
  await keyboard.press('F2');
  await page.locator('.rename-box input:visible').fill('climate');
  await keyboard.press('Enter');
  await code.line(/&climate/).waitFor();
  await code.goTo(6, 4);
  await keyboard.press('F2');
  await page.locator('.monaco-editor-overlaymessage', { hasText: 'Only labels and nodes' }).waitFor();
});

test('an action copies the C identifier', async () => {
  await code.goTo(15, 13);
  await code.showActions('Copy its C identifier');
  await code.screenshot('the-actions-on-a-reference');
  await keyboard.press('ArrowDown');
  await keyboard.press('Enter');
  await page.locator('.statusbar-item', { hasText: 'Copied DT_NODELABEL(gpio1)' }).waitFor();
});

test('a node of the board is overridden from its file', async () => {
  const board = 'boards/example/demo_board/demo_board.dts';
  const lines = code.read(board).split('\n');
  await code.open(board);
  await code.goTo(lines.findIndex((line) => line.includes('user_button:')) + 1, 5);
  await code.showActions('Override user_button');
  await code.screenshot('the-actions-in-a-board');
  await keyboard.press('Enter');
  await page.locator('.tab.active', { hasText: 'demo_board.overlay' }).waitFor();
  await page.locator('.statusbar-item', { hasText: 'Ln 29, ' }).waitFor();
  await code.line(/&user_button/).waitFor();
});

test('the merged tree opens at the node, and follows an edit', async () => {
  await code.goTo(25, 19);
  await code.command('Devicetree: Show Merged Tree');
  await code.line(/current-speed\s=\s<57600>;\s\/\*\sdemo_board.overlay:25/).waitFor();
  await keyboard.press('Control+1');
  await code.goTo(25, 19);
  await keyboard.type('1');
  await page.locator('.view-line', { hasText: /<157600>;\s\/\*/ }).waitFor();
});

test('the difference shows what the overlay changes', async () => {
  await code.command('Devicetree: Compare with the Bare Board');
  const modified = page.locator('.monaco-diff-editor .editor.modified');
  await modified.locator('.view-line', { hasText: 'differ' }).first().waitFor({ state: 'attached' });
  await modified.locator('.view-line', { hasText: '157600' }).waitFor();
  await modified.locator('.line-insert').first().waitFor();
  assert.equal(await modified.locator('.view-line', { hasText: 'partition' }).count(), 0);
  assert.equal(await page.locator('.editor-group-container').count(), 2);
});
