/** What the compiled sources of a build say together: which devices exist, and in which order they start. */
import { asToken } from '../c/names';
import type { Node } from '../devicetree/node';
import type { Configuration } from '../kconfig/configuration';
import type { CompiledFile } from '../project/configure/compilation';
import { lazy } from '../text/memo';
import type { Source } from '../text/source';
import { gapBehind } from './generated/gaps';
import type { TreeMacros } from './generated/tree-macros';
import type { Start, UnitFacts } from './unit-facts';

export interface ReadFile {
  readonly source: Source;
  readonly compiled: CompiledFile;
  /** They are absent for a file that could not be read, which then decides nothing. */
  readonly facts: UnitFacts | undefined;
  /** This is the header or the macro that could not be had. */
  readonly unknown: string | undefined;
}

export interface Device extends Start {
  readonly node: Node;
  readonly file: ReadFile;
}

const INIT_LEVELS = ['EARLY', 'PRE_KERNEL_1', 'PRE_KERNEL_2', 'POST_KERNEL', 'APPLICATION', 'SMP'];

const MAY_DEFINE_DEVICES = /DEVICE\w*_(DEFINE|INIT)|DT_\w*(DEFINE|FOREACH)|DT_DRV_COMPAT/;

export function describeStart({ level, priority, option }: Start): string {
  return `${level}${priority === undefined ? '' : ` ${priority}`}${option ? `, ${option}` : ''}`;
}

export class Program {
  /** The files that are sure to be compiled, and that could be read. */
  readonly sureFiles: readonly (ReadFile & { readonly facts: UnitFacts })[];
  readonly devices = new Map<Node, Device>();
  readonly nodesByOrdinal = lazy(
    () => new Map(Array.from(this.tree.order.ordinals(), ([node, ordinal]) => [ordinal, node])),
  );

  constructor(
    readonly tree: TreeMacros,
    readonly configuration: Configuration,
    readonly files: readonly ReadFile[],
    /** Gives the texts of the files that may be compiled as well, for all that we know. */
    private readonly otherTexts: () => readonly string[],
  ) {
    this.sureFiles = files.flatMap(({ facts, ...file }) => (facts && file.compiled.isSure ? { ...file, facts } : []));
    for (const file of this.sureFiles) {
      for (const device of file.facts.devices) {
        const { node, suffix } = tree.split(device.node);
        if (node && !suffix) this.devices.set(node, { ...device, node, file });
      }
    }
  }

  /** Whether no file defines the node's device, not even one that we could not read. */
  lacksDevice(node: Node): boolean {
    if (this.devices.has(node)) return false;
    // A driver may also define the devices of its node's children.
    const words = [node, ...node.ancestors].flatMap(({ compatibles }) => compatibles.map(asToken));
    const mayBeIn = (text: string): boolean =>
      MAY_DEFINE_DEVICES.test(text) &&
      (words.some((word) => text.includes(word)) || !text.includes('define DT_DRV_COMPAT'));
    const mayDefine = ({ source, facts }: ReadFile): boolean =>
      facts ? facts.devices.some((device) => this.tree.split(device.node).node === node) : mayBeIn(source.text);
    return !this.files.some(mayDefine) && !this.otherTexts().some(mayBeIn);
  }

  /** The names, as C spells them, of the properties that the drivers read on this node and that it lacked. */
  propertiesLackedBy({ path }: Node): string[] {
    const gaps = this.sureFiles.flatMap(({ facts }) =>
      facts.undeclared.flatMap(({ name }) => gapBehind(this.tree, name) ?? []),
    );
    return gaps.flatMap(({ node, name, detail, isChild }) =>
      node?.path === path && !detail && !isChild ? asToken(name) : [],
    );
  }

  /** Of two with the same level and priority, the one that is needed starts first. False where that is not known. */
  startsBefore(a: Start, b: Start): boolean {
    const [first, second] = [INIT_LEVELS.indexOf(a.level), INIT_LEVELS.indexOf(b.level)];
    if (first !== second) return first >= 0 && first < second;
    return a.priority !== undefined && b.priority !== undefined && a.priority < b.priority;
  }
}
