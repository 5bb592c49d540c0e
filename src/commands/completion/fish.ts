import { type CommandWords, quoted, type Values } from "./definitions";

const offer = ({ files, words }: Values): string =>
  `${files ? "-F" : "-f"}${words.length > 0 ? ` -a ${quoted(words.join(" "))}` : ""}`;

const flagOption = (flag: string): string =>
  flag.startsWith("--") ? `-l ${flag.slice(2)}` : `-s ${flag.slice(1)}`;

function commandLines({ name, options, values }: CommandWords): string[] {
  const complete = `complete -c nextor -n '__nextor_runs ${name}'`;
  // Forcing files for the arguments would force them for every option's value too.
  const forArguments = offer(values).replace(/^-F ?/, "");
  return [
    ...(forArguments ? [`${complete} ${forArguments}`] : []),
    ...options.map(({ flags, description, values: value }) =>
      [
        complete,
        ...flags.map(flagOption),
        `-d ${quoted(description)}`,
        ...(value ? ["-r", offer(value)] : []),
      ].join(" "),
    ),
  ];
}

export function fishScript(commands: readonly CommandWords[]): string[] {
  return [
    "function __nextor_runs -a name",
    "  set -l words (commandline -opc)",
    '  test "$words[2]" = "$name"',
    "end",
    ...commands.map(
      ({ name, summary }) => `complete -c nextor -n __nextor_runs -f -a ${name} -d ${quoted(summary)}`,
    ),
    ...commands.flatMap(commandLines),
  ];
}
