/** Reads a plan's devicetree inputs, each on top of the last, and keeps every layer for as long as it is true. */
import { BoardReader } from '../devicetree/board-reader';
import { readLayer, type Foundation, type Layer } from '../devicetree/layer';
import { initialState } from '../preprocessor/preprocess';
import type { Input, Plan } from '../project/plan';
import { Answers } from '../text/answers';
import type { FileHost } from '../text/file-host';
import { lazy } from '../text/memo';
import { Source } from '../text/source';

/** This is a layer, with all that it was made from. */
interface Made {
  readonly layer: Layer;
  readonly input: Input;
  readonly below: Layer | undefined;
  readonly answers: Answers;
}

export class Layers {
  private readonly foundation: Foundation;
  private layers: readonly Layer[] | undefined;
  /** At first these are the layers of the earlier builds. */
  private made: readonly Made[];
  /** It keeps a part of the board between two readings, so they share their answers. */
  private readonly linuxBoard = lazy(() => {
    const answers = new Answers(this.files);
    const reader = new BoardReader(this.foundation, { files: answers.files, includePaths: this.plan.includePaths });
    return { answers, reader };
  });

  /** The earlier builds have the same search paths and macros as this one. */
  constructor(
    private readonly files: FileHost,
    private readonly plan: Plan,
    earlier: readonly Layers[],
  ) {
    this.foundation = { preprocessor: initialState(plan.defines) };
    this.made = [...new Set(earlier.flatMap(({ made }) => made))];
  }

  /** Returns the same list as last time if nothing has changed. */
  current(): readonly Layer[] {
    const { files, layers } = this;
    const isFresh = ({ sources }: Layer): boolean => [...sources].every((source) => files.read(source.path) === source);
    if (layers?.every(isFresh)) return layers;
    // Where an include is found changes only with the host's generation, and then the build is a new one.
    const usable = this.made.filter(({ layer, answers }) => isFresh(layer) && (layers ?? answers.areSame));
    const made: Made[] = [];
    for (const input of this.plan.inputs) {
      const below = made.map(({ layer }) => layer);
      const fits = (each: Made): boolean =>
        each.below === below.at(-1) && each.input.file === input.file && each.input.role === input.role;
      made.push(usable.find(fits) ?? { input, below: below.at(-1), ...this.read(input, below) });
    }
    this.made = made;
    return (this.layers = made.map(({ layer }) => layer));
  }

  /** It stands for the last layer of a plan that has no input. */
  empty(): Layer {
    const { files, plan, foundation } = this;
    return readLayer(new Source('', ''), foundation, { files, includePaths: plan.includePaths }, false);
  }

  private read({ file, role }: Input, layers: readonly Layer[]): Pick<Made, 'layer' | 'answers'> {
    const { plan, foundation } = this;
    const linuxBoard = plan.isLinux && role === 'board' ? this.linuxBoard() : undefined;
    const answers = linuxBoard?.answers ?? new Answers(this.files);
    const scope = { files: answers.files, includePaths: plan.includePaths };
    const source = answers.files.readOrEmpty(file);
    const below = layers.at(-1) ?? foundation;
    if (linuxBoard) return { answers, layer: linuxBoard.reader.read(source) };
    // Linux compiles each input by itself, so an overlay has none of the board's macros.
    if (plan.isLinux)
      return { answers, layer: readLayer(source, { ...foundation, merged: below.merged }, scope, true, 'dtc') };
    // A board may leave its .dts empty, and start the tree in the overlay of each revision.
    const startsTree = role === 'board' && layers.every(({ document }) => document.statements.length === 0);
    return { answers, layer: readLayer(source, below, scope, startsTree) };
  }
}
