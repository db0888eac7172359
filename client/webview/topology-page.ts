import type { Topology } from '../../server/src/lsp/extensions';
import { startExported } from './topology/exported';
import { startPreview } from './topology/preview';
import { followTheme } from './topology/theme';

const embedded = document.getElementById('topology')?.textContent;
followTheme();
if (embedded) startExported(JSON.parse(embedded) as Topology);
else startPreview();
