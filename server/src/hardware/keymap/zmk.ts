/** Holds what is known of ZMK beyond its bindings. */
// What we know of ZMK that no binding or header states. It comes from ZMK's C: keymap.c, combo.c and the behaviours.

/** What a behaviour takes in one of its cells. */
export interface Parameter {
  readonly name: 'keycode' | 'layer' | 'command' | 'button' | 'movement' | 'number';
  /** The header whose macros may stand there, and which of them. */
  readonly words?: { readonly header: string; readonly names: RegExp };
}

const from = (header: string, names: RegExp): Parameter['words'] => ({ header: `dt-bindings/zmk/${header}`, names });
const commands = (header: string): Parameter => ({ name: 'command', words: from(header, /(?<!_CMD|_VAL)$/) });

export const KEYCODE: Parameter = { name: 'keycode', words: from('keys.h', /./) };
export const LAYER: Parameter = { name: 'layer' };
export const NUMBER: Parameter = { name: 'number' };
export const SCROLL: Parameter = { name: 'movement', words: from('pointing.h', /^SCRL_/) };
export const MOVEMENT: Parameter = { name: 'movement', words: from('pointing.h', /^MOVE(?!.*_DECODE)/) };
const BUTTON: Parameter = { name: 'button', words: from('pointing.h', /^(MB\d|.CLK)$/) };

/** The macros that add a modifier to a keycode, such as `LS`. */
export const MODIFIER = /^[LR][CSAG]$/;
/** The macro that makes a keycode from a HID page and usage. */
export const KEYCODE_MAKER = 'ZMK_HID_USAGE';

/** Bits 16 to 23 of a keycode hold its HID page: generic desktop, keyboard or consumer. */
export function isKeycode(value: bigint): boolean {
  return [0x01n, 0x07n, 0x0cn].includes((value >> 16n) & 0xffn) && (value & 0xffffn) !== 0n;
}

/** Every binding of ZMK calls these cells `param1` and `param2`. */
export const PARAMETERS_BY_COMPATIBLE: ReadonlyMap<string, readonly Parameter[]> = new Map([
  ['zmk,behavior-key-press', [KEYCODE]],
  ['zmk,behavior-key-toggle', [KEYCODE]],
  ['zmk,behavior-momentary-layer', [LAYER]],
  ['zmk,behavior-to-layer', [LAYER]],
  ['zmk,behavior-toggle-layer', [LAYER]],
  ['zmk,behavior-bluetooth', [commands('bt.h'), NUMBER]],
  ['zmk,behavior-outputs', [commands('outputs.h')]],
  ['zmk,behavior-rgb-underglow', [commands('rgb.h'), NUMBER]],
  ['zmk,behavior-backlight', [commands('backlight.h'), NUMBER]],
  ['zmk,behavior-ext-power', [commands('ext_power.h')]],
  ['zmk,behavior-mouse-key-press', [BUTTON]],
  ['zmk,behavior-input-two-axis', [MOVEMENT]],
]);

/** These hand their first parameter to the first of their own `bindings`, and their second to the second. */
export const FORWARDING = /^zmk,behavior-(hold-tap|sticky-key|sensor-rotate-var)$/;
export const MACRO = /^zmk,behavior-macro/;
/** A step of a macro that is no behaviour. */
export const MACRO_CONTROL = /^zmk,macro-/;
/** The step that hands one of the macro's parameters to the next behaviour. */
export const MACRO_PARAMETER = /^zmk,macro-param-(\d)to(\d)$/;
/** Besides layers, these compile every entry of their `bindings`. Others read only the first one or two. */
export const COMPILES_EVERY_BINDING = /^zmk,behavior-(macro|tap-dance)/;

/** The properties that list behaviours, and the `binding` of their `#binding-cells`. */
export const SPACE_OF_LIST: ReadonlyMap<string, string> = new Map([
  ['bindings', 'binding'],
  ['sensor-bindings', 'sensor-binding'],
]);

/** The properties that hold the numbers of layers or keys, by the compatible of their node or of its parent. */
export const NUMBERED: ReadonlyMap<string, Readonly<Record<string, 'layer' | 'position'>>> = new Map([
  ['zmk,combos', { 'key-positions': 'position', layers: 'layer' }],
  ['zmk,conditional-layers', { 'if-layers': 'layer', 'then-layer': 'layer' }],
  ['zmk,behavior-hold-tap', { 'hold-trigger-key-positions': 'position' }],
  ['zmk,input-listener', { layers: 'layer' }],
  ['zmk,input-processor-temp-layer', { 'excluded-positions': 'position' }],
] as [string, Record<string, 'layer' | 'position'>][]);

/** The commonest of ZMK's own behaviours. This is used only when ZMK is not on disk. */
export const STOCK_BEHAVIOURS: ReadonlyMap<string, readonly Parameter[]> = new Map(
  Object.entries({
    'kp kt sk': [KEYCODE],
    'mo to tog sl': [LAYER],
    lt: [LAYER, KEYCODE],
    mt: [KEYCODE, KEYCODE],
    'trans none caps_word key_repeat gresc sys_reset bootloader': [],
    'bt rgb_ug bl': [{ name: 'command' }, NUMBER],
    'out ext_power': [{ name: 'command' }],
    mkp: [BUTTON],
    mmv: [MOVEMENT],
    msc: [SCROLL],
  } satisfies Record<string, Parameter[]>).flatMap(([labels, parameters]) =>
    labels.split(' ').map((label): [string, Parameter[]] => [label, parameters]),
  ),
);

/** The headers of ZMK and Zephyr. They define no layer, and no macro that stands for a whole binding. */
export const STOCK_HEADER = /^(behaviors\.dtsi$|input\/processors\.dtsi$|(zephyr\/)?dt-bindings\/)/;
