import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadForWindows, windowsDisk } from '../fixtures/windows';

test('spells paths with forward slashes on Windows', () => {
  const { FileHost, Interpreter } = loadForWindows();
  const disk = windowsDisk({
    'app/CMakeLists.txt': `
      file(TO_CMAKE_PATH "$ENV{SHARED}" shared)
      include(\${shared}/part.cmake)
      file(GLOB found \${CMAKE_CURRENT_SOURCE_DIR}/*.conf)
      file(RELATIVE_PATH way \${CMAKE_SOURCE_DIR} \${shared}/part.cmake)
      file(TO_NATIVE_PATH \${way} native)
      file(WRITE \${CMAKE_BINARY_DIR}/made.conf text)`,
    'app/prj.conf': '',
    'shared/part.cmake': 'get_filename_component(top ${CMAKE_CURRENT_LIST_DIR}/../.. ABSOLUTE)',
  });
  const environment = new Map([['SHARED', 'C:\\Work\\shared']]);
  const cmake = new Interpreter({
    files: new FileHost(disk),
    folder: 'c:\\Work\\app',
    binaryFolder: 'c:\\Work\\build',
    environment,
  });
  cmake.run(() => cmake.include('c:\\Work\\app\\CMakeLists.txt'));
  assert.deepEqual(
    ['top', 'found', 'way', 'native', 'WIN32', 'UNIX'].map((name) => cmake.get(name)),
    ['C:/', 'c:/Work/app/prj.conf', '../shared/part.cmake', '..\\shared\\part.cmake', '1', undefined],
  );
  assert.deepEqual([...cmake.filesRead], ['c:\\Work\\app\\CMakeLists.txt', 'c:\\Work\\shared\\part.cmake']);
  assert.equal(cmake.writtenFile('C:\\Work\\build\\made.conf'), 'text');
});
