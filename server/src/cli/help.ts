interface Page {
  readonly usage: string;
  readonly summary: string;
  readonly details: string;
  readonly examples: readonly string[];
}

const PATH = "PATH is an application's folder, or one devicetree file, fragment or Kconfig file.";

const BUILD = `BUILD says what you would tell west build. Without it, the board is worked out from the files.
  -b, --board TARGET     such as nrf5340dk/nrf5340/cpuapp
  --file-suffix SUFFIX   FILE_SUFFIX
  --sysbuild             with sysbuild, whatever the files say; --no-sysbuild is without
  --domain IMAGE         one image of the sysbuild, such as mcuboot
  --shield NAME          this and those below may be repeated
  --snippet NAME
  --extra-overlay FILE
  --extra-conf FILE
  -D NAME=VALUE          a CMake variable, as after "west build --"
  --bindings FOLDER      searched before the build's own
  --include FOLDER       the same, for #include`;

const STATUS = 'Exit status: 0; 1 when an error was found; 2 for wrong usage or a build that cannot be worked out.';

const ADDITION_STATUS = 'Exit status: 0; 2 when it cannot be done, and then nothing is written.';

const PAGES = {
  check: {
    usage:
      'PATH [BUILD] [--format text|json|sarif|github] [--fix] [--all-files] [--all-boards] [--rule CODE=SEVERITY]... [--fail-on SEVERITY]',
    summary: 'Reports what would stop the build, and the mistakes that it would let through',
    details: `${PATH}
It may also be a C or C++ file of an application, whose devicetree macros are then checked too.

  --format FORMAT        text, json, sarif (for code scanning) or github (annotations in GitHub Actions)
  --fix                  apply the fixes that are sure, then report the rest
  --all-files            report on vendor files too
  --all-boards           check every target that the application has files for
  --rule CODE=SEVERITY   give a rule another severity: error, warning, info, hint or off; may be repeated
  --fail-on SEVERITY     exit with 1 for a report of this severity or a worse one, not only for an error

${BUILD}

${STATUS}`,
    examples: [
      'app --board nrf52840dk/nrf52840',
      'app/boards/nucleo_f401re.overlay --fix',
      'app --all-boards',
      'app/src/main.c --all-boards',
      'app --all-boards --format sarif > dtk.sarif',
    ],
  },
  add: {
    usage: 'PATH [BUILD] PART [--on BUS] [--dry-run]',
    summary: 'Adds a device to the overlay, with its bus, its pins and its lines of prj.conf',
    details: `PART is a compatible, a part number, or words of a description. If several parts match, they are listed.
It prints what was written, the values that your wiring must confirm, and the C that gets the device.

  --on BUS               a label or a path, or a kind such as spi. Without it, a fitting bus is taken
  --dry-run              print it all, and write nothing

${BUILD}

${ADDITION_STATUS}`,
    examples: [
      'app --board nrf52840dk/nrf52840 bme280',
      'app microchip,mcp2515 --on spi2 --dry-run',
      'app humidity sensor',
    ],
  },
  enable: {
    usage: 'PATH [BUILD] LABEL [--as KIND] [--dry-run]',
    summary: "Enables one of the chip's peripherals, with free pins and its driver",
    details: `A PWM controller or an ADC also gets one channel, which is listed in zephyr,user.

  --as KIND              the role of a block that has several, such as uart, i2c, spi, pwm or counter
  --dry-run              print it all, and write nothing

${BUILD}

${ADDITION_STATUS}`,
    examples: ['app --board nucleo_g474re usart3', 'app timers3 --dry-run', 'app sercom4 --as i2c'],
  },
  format: {
    usage: 'PATH... [--check]',
    summary: "Rewrites devicetree files in Zephyr's style",
    details: `Each PATH is a file, or a folder to search. The names of the files that change are printed.
Lines between /* dtk-format off */ and /* dtk-format on */ are left alone.

  --check                write nothing, and name the files that would change

Exit status: 0; 1 when a file cannot be parsed, or --check finds one to change; 2 for wrong usage or a failed write.`,
    examples: ['. --check', 'app/app.overlay app/boards'],
  },
  tree: {
    usage: 'PATH [BUILD] [--format dts|json]',
    summary: 'Prints the merged devicetree, and where each line came from',
    details: `${PATH}\n\n${BUILD}\n\n${STATUS}`,
    examples: ['app --board nucleo_f401re', 'app --board nucleo_f401re --format json'],
  },
  config: {
    usage: 'PATH [BUILD]',
    summary: 'Prints the .config that the build would write',
    details: `${PATH}\n\n${BUILD}\n\n${STATUS}`,
    examples: ['app --board nucleo_f401re --extra-conf app/debug.conf'],
  },
  topology: {
    usage: 'PATH [BUILD] [--format text|json|svg|html]',
    summary: 'Prints the buses, devices, pins and memory of a build',
    details: `${PATH}\nEvery format goes to standard output.\n\n${BUILD}\n\n${STATUS}`,
    examples: ['app --board nucleo_f401re --format html > topology.html', 'app --board nucleo_f401re'],
  },
  explain: {
    usage: 'PATH [BUILD] WHAT',
    summary: 'Tells why an option or a node is as it is',
    details: `${PATH}
WHAT is a CONFIG_ symbol, a label, a node's path, or the __device_dts_ord_N of a link error.

${BUILD}`,
    examples: ['app --board nrf52840dk/nrf52840 __device_dts_ord_42', 'app --board nrf52840dk/nrf52840 CONFIG_I2C'],
  },
  doctor: {
    usage: 'PATH [BUILD]',
    summary: 'Says what was found and what was not followed, as a bug report needs it',
    details: `${PATH}
With a build folder that is up to date, it compares the devicetree and the .config with those of the real build.

${BUILD}

Exit status: 0; 1 for an error, an unknown SDK or a difference; 2 for wrong usage or a build that cannot be worked out.`,
    examples: ['app', 'app --board nucleo_f401re'],
  },
  binding: {
    usage: 'COMPATIBLE [PATH]',
    summary: 'Prints the properties that a compatible takes',
    details: 'PATH says which workspace to look in. It is the current folder by default.',
    examples: ['bosch,bme280', 'gpio-leds ~/zephyrproject/app'],
  },
  lsp: {
    usage: '--stdio',
    summary: 'Runs the language server, for an editor',
    details: 'It needs no settings, and finds the workspace from each file.',
    examples: ['--stdio'],
  },
} satisfies Record<string, Page>;

export type CommandName = keyof typeof PAGES;

/** A command's page, or else the overview. */
export function helpFor(command: string | undefined): string {
  const pages: [string, Page][] = Object.entries(PAGES);
  const [name, page] = pages.find(([each]) => each === command) ?? [];
  if (page) {
    const examples = page.examples.map((example) => `  dtk ${name} ${example}`).join('\n');
    return `Usage: dtk ${name} ${page.usage}\n\n${page.summary}.\n\n${page.details}\n\nExamples:\n${examples}\n`;
  }
  return `dtk checks Zephyr devicetree and Kconfig without a build.

Usage:
${pages.map(([each, { usage, summary }]) => `  dtk ${each} ${usage}\n      ${summary}`).join('\n')}

${PATH}

${BUILD}

${STATUS}

Examples:
${pages.map(([each, { examples }]) => `  dtk ${each} ${examples[0]}`).join('\n')}

dtk COMMAND --help tells more, and dtk --version gives the version.
`;
}
