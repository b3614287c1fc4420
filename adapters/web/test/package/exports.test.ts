import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';

test('a build script finds the two modules that it should copy, by the name of the package', () => {
  for (const name of ['decoder', 'encoder']) {
    const path = createRequire(import.meta.url).resolve(`gifwright/${name}.wasm`);
    assert.equal(readFileSync(path).toString('latin1', 0, 4), '\0asm');
  }
});
