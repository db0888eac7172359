import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from '../fixtures/editor';

const TEXT = `#include <zephyr/dt-bindings/pwm.h>
#define PIN(n) <&gpio0 n (GPIO_PULL_UP | 1)>
/delete-node/ &uart2;
/ {
	chosen { zephyr,shell-uart = &{/soc/uart@500}; };
	fan: fan { /* cool */
		compatible = "acme,fan";
#if 1 > 0
		pwms = <&pwm0 0 PWM_MSEC(1)>, <&pwm0 1 'a'>;
#endif
		serial = [01 02];
	};
};
&red_led { gpios = PIN(3); /delete-property/ x; };
`;

test('every feature answers while a file is typed, and the result is that of a fresh start', async () => {
  const { service, file, files } = open('/ { };');
  const summary = (diagnostics) =>
    diagnostics.map(({ code, span, message, fixes }) => [code, span.start, message, fixes().length]);
  for (let length = 0; length <= TEXT.length; length++) {
    for (const text of [TEXT.slice(0, length), TEXT.slice(0, length) + TEXT.slice(length + 1)]) {
      service.setText(file, text);
      const cursor = files.read(file).positionAt(length);
      await service.hover(file, cursor);
      for (const { span } of (await service.complete(file, cursor)).items) {
        assert.ok(
          span.start <= length && length <= span.end,
          `a completion must hold the cursor in ${JSON.stringify(text.slice(0, length))}`,
        );
      }
      const found = summary(service.diagnose(file));
      if (length % 16 !== 0) continue;
      const fresh = open('/ { };');
      fresh.service.setText(file, text);
      assert.deepEqual(found, summary(fresh.service.diagnose(file)));
    }
  }
  assert.deepEqual(service.diagnose(file), []);
});

test('absurd nesting gets a diagnostic, not a crash', () => {
  for (const text of [
    `/ { ${'a { '.repeat(5000)}`,
    `/ { a = <${'('.repeat(20000)}>; };`,
    `#if ${'!'.repeat(20000)}1\n#endif`,
  ]) {
    const { service, file } = open(text);
    assert.equal(service.diagnose(file)[0].code, 'syntax-error');
  }
});
