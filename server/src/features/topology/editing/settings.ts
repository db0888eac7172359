/** What can be changed about a node from the topology, as plain data. */

export interface NodeSettings {
  /** These are its pinctrl signals. Its GPIOs are among the properties. */
  readonly signals: readonly PinSlotRow[];
  /** The unset properties that its binding declares are among them. */
  readonly properties: readonly PropertyRow[];
}

/** A signal or a GPIO of a node, which can be given a pin. */
export interface PinSlotRow {
  /** This names it in `dtk/pinChoices` and `dtk/setPin`. */
  readonly slot: string;
  readonly signal: string;
  readonly pin?: string;
  readonly headers: readonly string[];
  /** A GPIO has flags. `dtk/setPin` takes one of their choices in the place of a pin. */
  readonly flags?: { readonly present: string; readonly choices: readonly string[] };
}

export interface PropertyRow {
  readonly name: string;
  readonly control: 'flag' | 'choice' | 'number' | 'string' | 'gpio' | 'text';
  /** It is written as `dtk/setProperty` takes it. An unset property has none. */
  readonly value?: string;
  readonly default?: string;
  readonly choices?: readonly string[];
  readonly gpios?: readonly PinSlotRow[];
  readonly description?: string;
  readonly isRequired: boolean;
  readonly isUsers: boolean;
  /** `reset` goes back to the value that the user's line replaced. One that the node needs has no removal. */
  readonly removal?: 'reset' | 'delete';
}

/** One way to give a pin to a signal. `path`, `slot` and `to` are what `dtk/setPin` takes. */
export interface PinChoice {
  readonly path: string;
  readonly slot: string;
  readonly to: string;
  /** It reads like `uart0 UART_TX`. */
  readonly signal: string;
  /** This is the pin that the signal has now. */
  readonly from?: string;
  readonly pin: string;
  readonly standing: 'free' | 'used' | 'reserved' | 'debug';
  /** These are the pin's other names, and who has it or what it is kept for. */
  readonly notes: readonly string[];
}
