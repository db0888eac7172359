/** The one table of what differs between Zephyr's releases. */
import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { compareVersions, type Zephyr } from './zephyr';

/** This is a file of Zephyr's that shows whether a fact holds. It is only read as text. */
interface Sign {
  /** The path is relative to Zephyr's folder. */
  readonly file: string;
  /** This is found in the file when the fact holds. Without a pattern, the file's presence is enough. */
  readonly pattern?: RegExp;
}

interface Row {
  /** This is the first version that the fact holds in. A tree between two releases, such as 4.3.99, is before 4.4. */
  readonly since: readonly number[];
  /** When its file is present it decides, whatever the version says, since forks and x.y.99 trees come both ways. */
  readonly sign?: Sign;
  /** From this version on the sign is not read, so that a later rewrite of its file cannot undo the fact. */
  readonly certainFrom?: readonly number[];
}

const inEdtlib = (pattern: RegExp): Sign => ({
  file: 'scripts/dts/python-devicetree/src/devicetree/edtlib.py',
  pattern,
});
const inKconfigFunctions = (pattern: RegExp): Sign => ({ file: 'scripts/kconfig/kconfigfunctions.py', pattern });

/** This suits what a release began to accept. A tree that lacks the sign's file gets the benefit of the doubt from 4.3.99 on. */
const acceptedIn = (minor: number, sign: Sign): Row => ({ since: [4, 3, 99], sign, certainFrom: [4, minor] });

/** Each fact is worded so that it holds in the latest release. Its comment ends with where Zephyr states it. */
const FACTS = {
  /** A node depends on what the children of its child-binding refer to. See `edtlib.py`. */
  inheritsChildDependencies: { since: [3, 5] },
  /** `FILE_SUFFIX` picks among an application's files. See `configuration_files.cmake`. */
  fileSuffixes: { since: [3, 6] },
  /** A `pinctrl-*` property must be declared in the binding, like any other. See `edtlib.py`. */
  declaredPinctrl: { since: [3, 7] },
  /** A module with no Kconfig file still gets its `ZEPHYR_<NAME>_MODULE`. See `zephyr_module.py`. */
  symbolForEveryModule: {
    since: [3, 6],
    sign: { file: 'scripts/zephyr_module.py', pattern: /^(?![^]*taint_blobs\)\s+else:\s+return "")/ },
    certainFrom: [3, 7],
  },
  /** `CONF_FILE=prj_<type>.conf` no longer brings `boards/<board>_<type>.conf`. See `configuration_files.cmake`. */
  noBuildTypes: { since: [4, 1] },
  /** Boards of the first hardware model are no longer taken from other roots. See the migration guide to 4.2. */
  onlySecondModel: { since: [4, 2] },
  /** A shield has a `shield.yml`. See `list_shields.py`. */
  shieldDescriptions: { since: [4, 2] },

  /** `status = "ok"` stops the build. See `edtlib.py`. */
  refusesStatusOk: { since: [4, 2, 99], sign: inEdtlib(/ok_status = \{\s*"okay"/), certainFrom: [4, 3] },
  /** Every `*-map` property is read as a nexus's map, even if nothing uses it. See the release notes of 4.4. */
  readsEveryMap: { since: [4, 4], sign: inEdtlib(/def maps\(/) },
  /** No binding may give `status`, `#address-cells` or `#size-cells` a default. See the release notes of 4.4. */
  noStandardDefaults: { since: [4, 4], sign: inEdtlib(/_check_special_properties/) },
  /** `dma-ranges` must divide into entries, as `ranges` must. See `edtlib.py`. */
  readsDmaRanges: { since: [4, 5], sign: inEdtlib(/_init_dma_ranges/) },
  /** `NAME-io-channels` counts by `#io-channel-cells`. See `edtlib.py`. */
  prefixedIoChannels: acceptedIn(5, inEdtlib(/"io-channel"/)),
  /** `NAME-counter-captures` counts by `#counter-capture-cells`. See `edtlib.py`. */
  prefixedCounterCaptures: acceptedIn(5, inEdtlib(/"counter-capture"/)),
  /** A cpu node takes from `/cpus` the properties that it lacks. See `edtlib.py`. */
  sharedCpuProperties: acceptedIn(5, inEdtlib(/== "\/cpus"/)),
  /** In an `int` or an `array`, a number that is written as negative stays so. See the migration guide of 4.5. */
  signedValues: acceptedIn(5, inEdtlib(/signed_aware/)),
  /** A `phy-handle` may name a node below its holder, which is then no dependency. See `edtlib.py`. */
  childPhys: acceptedIn(5, inEdtlib(/"phy-handle"|"dependency-mode"/)),
  /** A binding may have `examples`. See `edtlib.py`. */
  bindingExamples: { since: [4, 2, 99], sign: inEdtlib(/"examples"/), certainFrom: [4, 4] },
  /** A binding's property may have `min` and `max`. See `edtlib.py`. */
  bindingBounds: acceptedIn(5, inEdtlib(/"min"/)),
  /** A binding's property may have `min-len` and `max-len`. See `edtlib.py`. */
  bindingLengths: acceptedIn(5, inEdtlib(/"min-len"/)),
  /** A binding's property may have `dependency-mode`. See `edtlib.py`. */
  dependencyModes: acceptedIn(5, inEdtlib(/"dependency-mode"/)),
  /** A binding may have `class`. See `bindings-syntax.rst`. */
  bindingClasses: acceptedIn(5, inEdtlib(/["']class["']/)),
  /** A binding's property may be a `var-uint64`. See the release notes of 4.6. */
  wideIntegers: acceptedIn(6, inEdtlib(/var-uint64/)),
  /** `dt_compat_any_has_prop` compares its value with each element of a list. See `kconfigfunctions.py`. */
  matchesListElements: acceptedIn(5, inKconfigFunctions(/in map\(str,/)),
  /** `dt_nodelabel_array_prop_has_val` also looks into a `string-array`. See `kconfigfunctions.py`. */
  searchesStringArrays: acceptedIn(5, inKconfigFunctions(/"string-array"/)),
  /** `shields_list_contains` drops the blanks around its argument. See `kconfigfunctions.py`. */
  trimsShieldNames: { since: [4, 5], sign: inKconfigFunctions(/shield\.strip\(/), certainFrom: [4, 6] },
  /** Kconfig takes `depends on A if B`. See `kconfiglib.py`. */
  conditionalDependencies: acceptedIn(5, { file: 'scripts/kconfig/kconfiglib.py', pattern: /_parse_depends/ }),
  /** C has `PARTITION_ID()` and its family, whose offsets never count from address 0. See `flash_map.h`. */
  partitionMacros: acceptedIn(5, { file: 'include/zephyr/storage/flash_map.h', pattern: /define PARTITION_ID\(/ }),

  /** `BOARD_QUALIFIERS` has no leading slash. See the migration guide to 4.4. */
  bareQualifiers: { since: [4, 4], sign: { file: 'boards/Kconfig', pattern: /\)\/\$\(BOARD_QUALIFIERS\)/ } },
  /** The application is a snippet root only when it says so. See the migration guide to 4.4. */
  noApplicationSnippets: {
    since: [4, 4],
    sign: { file: 'cmake/modules/snippets.cmake', pattern: /^(?![^]*\$\{APPLICATION_SOURCE_DIR\})/ },
  },
  /** A toolchain's variant may name its compiler, as in `zephyr/gnu` and `host/llvm`. See `FindHostTools.cmake`. */
  variantCompilers: {
    since: [4, 4],
    sign: { file: 'cmake/modules/kconfig.cmake', pattern: /TOOLCHAIN_VARIANT_COMPILER/ },
  },
  /** A board's `<board>_<revision>.conf` is no longer read. See the migration guide to 4.5. */
  noRevisionConf: { since: [4, 5], sign: { file: 'cmake/modules/kconfig.cmake', pattern: /^(?![^]*\}\.conf\))/ } },
} satisfies Record<string, Row>;

export type ReleaseFact = keyof typeof FACTS;

const answers = new WeakMap<Zephyr, Map<ReleaseFact, boolean>>();

/** With no Zephyr, today's rules apply. A sign's file is read when its fact is first asked about. */
export function releaseHas(files: FileHost, zephyr: Zephyr | undefined, fact: ReleaseFact): boolean {
  if (!zephyr) return true;
  const known = memo(answers, zephyr, () => new Map<ReleaseFact, boolean>());
  return memo(known, fact, () => holds(files, zephyr, FACTS[fact]));
}

function holds(files: FileHost, { base, version }: Zephyr, { since, sign, certainFrom }: Row): boolean {
  if (certainFrom && compareVersions(version, certainFrom) >= 0) return true;
  const source = sign && files.read(path.join(base, sign.file));
  if (source) return sign.pattern?.test(source.text) ?? true;
  return compareVersions(version, since) >= 0;
}
