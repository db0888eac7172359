import type { Explanation, Menu, MenuQuery, Refusal } from '../../server/src/lsp/extensions';

export type Place = NonNullable<Explanation['lines'][number]['location']>;
export type Story = Explanation | Refusal;

/** What both pages send. */
export type FromStory =
  { readonly type: 'open'; readonly place: Place } | { readonly type: 'explain'; readonly name: string };

export type FromStoryPage = FromStory | { readonly type: 'ready' };

export type FromConfigurationPage =
  | FromStory
  | { readonly type: 'query'; readonly query: MenuQuery }
  | { readonly type: 'set'; readonly name: string; readonly value: string | null }
  | { readonly type: 'undo' | 'redo' | 'save' | 'pickBoard' | 'openFragment' };

export interface EditState {
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  readonly isUnsaved: boolean;
}

export type ToConfigurationPage =
  | { readonly type: 'menu'; readonly menu: Menu; readonly query: MenuQuery }
  | { readonly type: 'story'; readonly name: string; readonly story: Story }
  | { readonly type: 'outcome'; readonly text: string; readonly isRefusal: boolean }
  | { readonly type: 'edits'; readonly state: EditState };
