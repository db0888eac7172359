/** Gives the shape of each kind of YAML file that a project has. */
import type { MapShape, Shape } from './yaml-shape';

// Only the keys that a build is worked out from, and those of the same names that may stand beside them.

const TEXTS: Shape = { each: 'text' };

const named = (keys: MapShape['keys'] = {}, needs = ['name']): MapShape => ({ keys: { name: 'name', ...keys }, needs });

/** West leaves the other sections of the file to whoever wants them. */
export const MANIFEST: MapShape = {
  keys: {
    manifest: {
      keys: {
        projects: { each: named({ path: 'text', groups: TEXTS, import: 'anything' }) },
        self: { keys: { path: 'text', import: 'anything' } },
        'group-filter': TEXTS,
      },
    },
  },
  needs: ['manifest'],
  takesEmpty: true,
  others: 'anything',
};

export const MODULE: MapShape = {
  keys: {
    name: 'name',
    build: {
      keys: {
        cmake: 'text',
        kconfig: 'text',
        'kconfig-ext': 'flag',
        'sysbuild-kconfig': 'text',
        depends: TEXTS,
        settings: {
          keys: {
            board_root: 'text',
            dts_root: 'text',
            soc_root: 'text',
            arch_root: 'text',
            snippet_root: 'text',
            module_ext_root: 'text',
          },
        },
      },
    },
  },
};

const VARIANT: MapShape = {
  keys: {
    name: 'text',
    cpucluster: 'text',
    qualifier: 'text',
    get variants() {
      return { each: VARIANT };
    },
  },
  needs: ['name'],
};

const BOARD_ENTRY = named(
  {
    extend: 'name',
    socs: { each: named({ variants: { each: VARIANT } }) },
    variants: { each: VARIANT },
    revision: {
      keys: { format: 'text', default: 'text', exact: 'flag', revisions: { each: { keys: { name: 'text' } } } },
      needs: ['format'],
    },
  },
  ['name', 'extend'],
);

export const BOARD: MapShape = {
  keys: { board: BOARD_ENTRY, boards: { each: BOARD_ENTRY } },
  needs: ['board', 'boards'],
};

const SOCS: Shape = { each: named({ extend: 'name', cpuclusters: { each: named() } }, ['name', 'extend']) };
const SERIES: Shape = { each: named({ socs: SOCS }) };

export const SOC: MapShape = {
  keys: { family: { each: named({ series: SERIES, socs: SOCS }) }, series: SERIES, socs: SOCS },
};

export const ARCHITECTURES: MapShape = { keys: { archs: { each: named({ path: 'text' }) } }, needs: ['archs'] };

export const SHIELD: MapShape = { keys: { shield: named(), shields: { each: named() } }, needs: ['shield', 'shields'] };

const APPEND: Shape = {
  keys: { EXTRA_DTC_OVERLAY_FILE: 'texts', EXTRA_CONF_FILE: 'texts', SB_EXTRA_CONF_FILE: 'texts' },
};

export const SNIPPET = named({ append: APPEND, boards: { keys: {}, others: { keys: { append: APPEND } } } });

export const TWISTER: MapShape = { keys: { tests: { keys: {}, others: { keys: {} } } } };
