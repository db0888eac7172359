import { C_FILE } from '../c/units';
import type { Diagnostic } from '../rules/diagnose';
import { READERS } from '../rules/encoding/readers';
import { encodingReport } from '../rules/encoding/report';
import type { FileHost } from '../text/file-host';
import { isSchemaFile } from '../state/binding-surroundings';

/** Whether the real tools can read a C file, a binding or a schema as it is saved. */
export function companionEncodingReport(files: FileHost, file: string): Diagnostic[] {
  return encodingReport(
    files,
    file,
    C_FILE.test(file) ? READERS.code : isSchemaFile(file) ? READERS.schema : READERS.binding,
  );
}
