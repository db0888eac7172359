// Writes out the licence of every package that has a part in dist/.
import fs from 'node:fs';
import path from 'node:path';

const INTRODUCTION = `Devicetree & Kconfig includes the packages below, each under its own licence.
The source of each is in the npm package of that name and version, and in its repository.`;
const RULE = '='.repeat(80);

/** The files of which something is left in the output. Tree shaking drops others whole. */
export function bundledFiles(metafiles) {
  return metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .flatMap(([file, { bytesInOutput }]) => (bytesInOutput > 0 ? file : []));
}

/** Files outside `node_modules` are our own. It throws for a package that has no licence text. */
export function noticesFor(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...new Set([...folders].map(noticeOf))].sort();
  return `${[INTRODUCTION, ...notices].join(`\n\n${RULE}\n`)}\n`;
}

function noticeOf(folder) {
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8').replaceAll('\r', '').trim();
  const { name, version, license, repository } = JSON.parse(read('package.json'));
  const textsOf = (pattern) =>
    fs
      .readdirSync(folder)
      .filter((file) => pattern.test(file))
      .sort()
      .map(read)
      .filter(Boolean);
  const licences = textsOf(/^(licen[cs]e|copying)\b/i);
  if (licences.length === 0) throw new Error(`${name} ${version} is bundled, but ${folder} has no licence text.`);
  const source = repository?.url ?? repository;
  const heading = [`${name} ${version}`, license && `Licence: ${license}`, source && `Repository: ${source}`, RULE];
  return [heading.filter(Boolean).join('\n'), ...licences, ...textsOf(/^(third-?party-?)?notices?\b/i)].join('\n\n');
}
