/** Lists the families of macros that belong in a cell by custom, where no binding says so. */
import type { View } from '../view';
import { inBindingHeaders } from './headers';
import type { Slot } from './slot';

/** Each has a pattern for `SPACE CELL`, `BUS PROPERTY` or the macro that is called, one for its macros, and their header. */
const FAMILIES: readonly (readonly [RegExp, RegExp, string])[] = [
  [/^gpio (flags|1)$/, /^GPIO_(ACTIVE|PULL|OPEN|PUSH)_/, 'gpio/gpio.h'],
  [/^pwm period$/, /^PWM_.?(SEC|HZ)$/, 'pwm/pwm.h'],
  [/^pwm (flags|2)$/, /^PWM_POLARITY_/, 'pwm/pwm.h'],
  [/ (zephyr|linux),code$/, /^(INPUT_)?(KEY|BTN)_/, 'input/input-event-codes.h'],
  [/ zephyr,axis$/, /^INPUT_(ABS|REL)_/, 'input/input-event-codes.h'],
  [/^i2c clock-frequency$/, /^I2C_BITRATE_/, 'i2c/i2c.h'],
  [/ zephyr,memory-attr$/, /^DT_MEM_/, 'memory-attr/memory-attr.h'],
  [/^DT_MEM_ARM$/, /^ATTR_MPU_/, 'memory-attr/memory-attr-arm.h'],
  [/(frequency|-hz)$/, /^DT_FREQ_/, '/freq.h'],
  [/ (reg|ranges|size)$/, /^DT_SIZE_/, '/mem.h'],
];

export function usualFamilyOf(view: View, slot: Slot): { names: RegExp; header: string } | undefined {
  const { node, property, space, cellName, index, call } = slot;
  const [bus = ''] = view.snapshot.bound.bindingOf(node)?.buses ?? [];
  const key = call?.macro ?? (space === undefined ? `${bus} ${property}` : `${space} ${cellName ?? index}`);
  const [, names, header] = FAMILIES.find(([pattern]) => pattern.test(key)) ?? [];
  if (!names || header === undefined) return undefined;
  return { names, header: header.startsWith('/') ? header.slice(1) : inBindingHeaders(view, header) };
}
