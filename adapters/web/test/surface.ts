// Prints each export of the package, with the members of types and the values of unions.
// usage: node surface.js INDEX.d.ts

import ts from 'typescript';

const [index = ''] = process.argv.slice(2);
const program = ts.createProgram([index], { strict: true, module: ts.ModuleKind.NodeNext });
const checker = program.getTypeChecker();
const file = program.getSourceFile(index);
const module = file && checker.getSymbolAtLocation(file);
if (!module) throw new Error(`${index} is no module`);

const isOurs = (symbol: ts.Symbol) =>
  symbol.declarations?.some((node) => !program.isSourceFileDefaultLibrary(node.getSourceFile()));

function printParts(name: string, type: ts.Type): void {
  if (type.isStringLiteral()) console.log(`npm ${name}: ${type.value}`);
  if (type.isUnion()) for (const part of type.types) printParts(name, part);
}

for (const exported of checker.getExportsOfModule(module)) {
  console.log(`npm ${exported.name}`);
  const type = checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(exported));
  printParts(exported.name, type);
  for (const member of type.getProperties().filter(isOurs)) {
    // The names of symbols, such as that of an iterator, end in a counter.
    const name = `${exported.name}.${member.name.replace(/@\d+$/, '')}`;
    console.log(`npm ${name}`);
    printParts(name, checker.getTypeOfSymbol(member));
  }
}
