import { type CommandWords, type OptionWords, quoted, type Values } from "./definitions";

function action({ files, words }: Values): string {
  const list = `(${words.join(" ")})`;
  if (words.length === 0) return files ? "_files" : " ";
  return files ? `{_alternative "words:word:${list}" files:file:_files}` : list;
}

function optionSpecs({ flags, description, values }: OptionWords): string[] {
  const explanation = `[${description.replace(/[[\]\\:]/g, "\\$&")}]`;
  return flags.map((flag) =>
    values ? `*${flag}=${explanation}:value:${action(values)}` : flag + explanation,
  );
}

function commandCase({ name, options, values }: CommandWords): string[] {
  const specs = [...options.flatMap(optionSpecs), `*:argument:${action(values)}`];
  return [`    ${name}) _arguments -S \\`, ...specs.map((spec) => `      ${quoted(spec)} \\`), "      ;;"];
}

export function zshScript(commands: readonly CommandWords[]): string[] {
  return [
    "#compdef nextor",
    "_nextor() {",
    "  local -a names=(",
    ...commands.map(({ name, summary }) => `    ${quoted(`${name}:${summary}`)}`),
    "  )",
    "  if ((CURRENT == 2)); then",
    "    _describe command names",
    "    return",
    "  fi",
    "  shift words",
    "  ((CURRENT--))",
    "  case $words[1] in",
    ...commands.flatMap(commandCase),
    "  esac",
    "}",
    "# As a file in fpath, this runs at the first Tab.",
    'if [[ $funcstack[1] == _nextor ]]; then _nextor "$@"; else compdef _nextor nextor; fi',
  ];
}
