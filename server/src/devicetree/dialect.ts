/** Whose reading of the language counts: that of Zephyr's parser, or that of dtc, which Linux and U-Boot use. */
export type Dialect = 'zephyr' | 'dtc';
