/** Exports a topology as an SVG picture, or as one HTML file that needs nothing else. */
import { createHash } from 'node:crypto';
import path from 'node:path';
import { escaped, svgOf } from '../../../drawing/svg';
import { headlineOf } from '../../../drawing/wording';
import type { Topology } from '../features/topology/topology';
import { UsageError, type Shell } from './command';

export function topologyAsSvg(topology: Topology): string {
  return svgOf(withoutFolders(topology));
}

/** Gives the preview's own page, with everything inside it. Its policy lets it run that, and fetch nothing. */
export function topologyAsHtml(topology: Topology, shell: Shell): string {
  // A browser hashes the text with its line ends made alike.
  const textOf = (name: string): string => shell.files.scan(shippedFile(name, shell)).replace(/\r\n?/g, '\n');
  const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const [style, script] = [textOf('topology-page.css'), textOf('topology-page.js')];
  const policy = `default-src 'none'; base-uri 'none'; style-src ${hashOf(style)}; script-src ${hashOf(script)}`;
  const data = JSON.stringify(withoutFolders(topology)).replaceAll('<', '\\u003c');
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(headlineOf(topology).title)}</title>
<style>${style}</style>
</head>
<body>
<script type="application/json" id="topology">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}

function shippedFile(name: string, { installation, files }: Shell): string {
  const file = path.join(installation.pages, name);
  if (!files.isFile(file)) throw new UsageError(`${file} is missing. Install dtk again.`);
  return file;
}

/** An export is passed around, so it names files without saying where its author keeps them. */
function withoutFolders(topology: Topology): Topology {
  const known = new Set<string>();
  const text = JSON.stringify(topology, (key, value: unknown) => {
    if (typeof value !== 'string' || (key !== 'file' && key !== 'application')) return value;
    known.add(path.dirname(value));
    return path.basename(value);
  });
  const prefixes = [...known].filter((folder) => folder !== path.dirname(folder)).sort((a, b) => b.length - a.length);
  return JSON.parse(text, (key, value: unknown) =>
    typeof value === 'string' && (key === 'message' || key === 'broken')
      ? prefixes.reduce((rest, folder) => rest.replaceAll(folder + path.sep, ''), value)
      : value,
  ) as Topology;
}
