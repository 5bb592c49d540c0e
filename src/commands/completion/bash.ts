import { type CommandWords, quoted, type Values } from "./definitions";

const offer = ({ words, files }: Values): string => `words=${quoted(words.join(" "))} files=${files}`;

function commandCase({ name, options, values }: CommandWords): string[] {
  return [
    `    ${name})`,
    `      flags=${quoted(options.flatMap(({ flags }) => flags).join(" "))}`,
    "      case $previous in",
    ...options.flatMap((option) =>
      option.values ? `        ${option.flags.join("|")}) ${offer(option.values)} ;;` : [],
    ),
    `        *) ${offer(values)} ;;`,
    "      esac ;;",
  ];
}

export function bashScript(commands: readonly CommandWords[]): string[] {
  return [
    "_nextor() {",
    "  local current=$2 previous=$3 command=${COMP_WORDS[1]} flags= words= files=false",
    "  ((COMP_CWORD > 1)) || command=",
    "  case $command in",
    `    '') flags='--help --version' words=${quoted(commands.map(({ name }) => name).join(" "))} ;;`,
    ...commands.flatMap(commandCase),
    "  esac",
    "  [[ $current != -* ]] || words=$flags files=false",
    '  COMPREPLY=($(compgen -W "$words" -- "$current"))',
    "  # With no reply, bash completes file names. Its version 3 has no compopt, and always does.",
    "  if ! $files; then",
    "    compopt +o default 2>/dev/null",
    '  elif [[ -z $current ]] || compgen -f -- "$current" >/dev/null; then',
    "    COMPREPLY=()",
    "  fi",
    "  return 0",
    "}",
    "complete -o default -F _nextor nextor",
  ];
}
