/** Describes the messages between the extension and its pages. */
import type {
  Explanation,
  Menu,
  MenuQuery,
  NodeSettings,
  Place as FilePlace,
  Refusal,
  Topology,
} from '../../server/src/lsp/extensions';

export type Place = NonNullable<Explanation['lines'][number]['location']>;
export type Story = Explanation | Refusal;

/** Every page that tells a story sends these messages. */
type FromStory = { readonly type: 'open'; readonly place: Place } | { readonly type: 'explain'; readonly name: string };

export type FromStoryPage = FromStory | { readonly type: 'ready' };

export type FromConfigurationPage =
  | FromStory
  | { readonly type: 'query'; readonly query: MenuQuery }
  | { readonly type: 'set'; readonly name: string; readonly value: string | null }
  | { readonly type: EditCommand | 'pickBoard' | 'openFragment' };

export type EditCommand = 'undo' | 'redo' | 'save';

export interface EditState {
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  readonly isUnsaved: boolean;
}

export type ToEditingPage =
  | { readonly type: 'outcome'; readonly text: string; readonly isRefusal: boolean }
  | { readonly type: 'edits'; readonly state: EditState };

export type ToConfigurationPage =
  | ToEditingPage
  | { readonly type: 'menu'; readonly menu: Menu; readonly query: MenuQuery }
  | { readonly type: 'story'; readonly name: string; readonly story: Story };

export type FromTopologyPage =
  | { readonly type: 'ready' | 'pickBoard' }
  | { readonly type: EditCommand }
  | { readonly type: 'open'; readonly place: FilePlace; readonly takesFocus: boolean }
  | { readonly type: 'setStatus'; readonly path: string; readonly isEnabled: boolean }
  | { readonly type: 'select'; readonly path: string | undefined }
  | {
      readonly type: 'setProperty';
      readonly path: string;
      readonly name: string;
      readonly value: string | boolean | null;
    }
  | { readonly type: 'pickPin'; readonly path: string; readonly slot: string }
  | { readonly type: 'setFlags'; readonly path: string; readonly slot: string; readonly to: string }
  | { readonly type: 'usePin'; readonly pin: string }
  | { readonly type: 'turnOn'; readonly option: string }
  | { readonly type: 'addDevice'; readonly path: string };

export type ToTopologyPage =
  | ToEditingPage
  | { readonly type: 'topology'; readonly uri: string; readonly answer: Topology | Refusal }
  | { readonly type: 'settings'; readonly path: string; readonly answer: NodeSettings | Refusal }
  | { readonly type: 'failure'; readonly text: string }
  | { readonly type: 'cursor'; readonly path: string | null };

/** This is what VS Code keeps for the topology's page while the window reloads. */
export interface TopologyPageState {
  /** This is a file of the build. */
  uri?: string;
  tab?: string;
  selected?: string;
  showsDisabled?: boolean;
}
