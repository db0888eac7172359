/** Decodes the pin settings of STM32 chips. */
import { bankInLabel, Banks, letterOf } from '../banks';
import { eachCell, type PinSetting, type Vendor } from '../vendor';

const F1 = 'st,stm32f1-pinctrl';

const ports = new Banks(
  ['st,stm32-gpio', 'st,stm32mp2-gpio'],
  bankInLabel,
  (bank, number) => `P${letterOf(bank)}${number}`,
);

/** The F1 has no list of alternate functions, and a peripheral's input is a plain input there. */
const F1_MODES: Partial<Record<number, PinSetting['mode']>> = { 2: 'analog', 3: 'gpio' };
const MODES: Partial<Record<number, PinSetting['mode']>> = { 0x10: 'analog', 0x11: 'gpio' };

/** Reads a name such as `usart2_tx_pa2`. */
export function stm32EntryNamed(name: string): { signal: string; pin: string } | undefined {
  const [, signal, pin] = /^(\w+?)_(P[A-Z]\d+)(?:_|$)/.exec(name.toUpperCase().replace(/_REMAP\d/, '')) ?? [];
  return signal === undefined || pin === undefined ? undefined : { signal, pin };
}

/** A setting is `STM32_PINMUX(port, line, mode)` or `STM32F1_PINMUX`, in a node with a name such as `usart2_tx_pa2`. */
export const stm32: Vendor = {
  pinControllers: ['st,stm32-pinctrl', 'st,stm32n6-pinctrl', F1],
  ports,
  property: 'pinmux',
  hasReadyStates: true,
  decoderFor(chip) {
    const [line, port, portMask] = ['LINE_SHIFT', 'PORT_SHIFT', 'PORT_MASK'].map((name) =>
      chip.constant(`STM32_${name}`),
    );
    if (line === undefined || port === undefined || portMask === undefined) return undefined;
    const modes = chip.pinController.compatibles.includes(F1) ? F1_MODES : MODES;
    const pinAt = ports.on(chip);
    return eachCell('pinmux', (value, _, { name }) => {
      const selected = value & ((1 << line) - 1);
      return {
        pin: pinAt((value >>> port) & portMask, (value >>> line) & 15),
        signal: stm32EntryNamed(name)?.signal ?? '',
        mode: modes[selected] ?? 'function',
        selector: modes === MODES && selected < 16 ? `AF${selected}` : undefined,
      };
    });
  },
};
