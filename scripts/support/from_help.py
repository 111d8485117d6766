#!/usr/bin/env python3
"""Prints the man page, the bash completion or a desktop entry, made from what the program says of itself, so they cannot drift.

Usage: from_help.py man|bash|TEMPLATE PROGRAM
"""
import re
import subprocess
import sys
from pathlib import Path

OPTION = re.compile(r"^  (--[\w-]+) ?(\S*)\s+(.*)((?:\n {30}.*)*)", re.M)

COMPLETION = """# bash completion for adjugate
_adjugate() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} choices=
    case ${{COMP_WORDS[COMP_CWORD - 1]}} in
{cases}
    *)
        [[ $COMP_CWORD == 1 ]] && choices="render bench info"
        [[ $word == -* ]] && choices="{options}"
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}}
complete -o default -F _adjugate adjugate"""


def output_of(program: str, option: str) -> str:
    return subprocess.run([program, option], check=True, capture_output=True, text=True).stdout


def completion(program: str) -> str:
    choices = {"--scene": [line.split()[0] for line in output_of(program, "--list-scenes").splitlines()]}
    options = OPTION.findall(output_of(program, "--help"))
    for name, value, _, listed in options:
        if listed or re.fullmatch(r"[a-z\d]+(\|[a-z\d]+)+", value):
            choices[name] = re.findall(r"[\w-]+", listed or value)
    cases = [f'    {name}) choices="{" ".join(words)}" ;;' for name, words in choices.items()]
    return COMPLETION.format(cases="\n".join(cases), options=" ".join(option[0] for option in options))


def manual(program: str) -> str:
    summary, usage, description, *groups = output_of(program, "--help").split("\n\n")
    lines = [f'.TH ADJUGATE 1 "" "{output_of(program, "--version").strip()}"', ".SH NAME",
             "adjugate - a real-time 3D renderer that needs no GPU", ".SH SYNOPSIS"]
    for line in usage.splitlines()[1:]:
        command, meaning = re.split(r"  +", line.strip())
        lines += [".TP", f".B {command}", meaning]
    lines += [".SH DESCRIPTION", summary, description, ".SH OPTIONS"]
    for group in groups:
        lines.append(".SS " + group.split(":\n")[0])
        for name, value, meaning, listed in OPTION.findall(group):
            lines += [".TP", f"\\fB{name}\\fR \\fI{value}\\fR", "\\&" + meaning + (": " if listed else "") + " ".join(listed.split())]
    lines += [".SH SEE ALSO", "The manual, and a model to try, are in share/doc/adjugate and share/adjugate."]
    return "\n".join(lines).replace("-", "\\-")


def desktop_entry(template: str, program: str) -> str:
    types = [word for line in output_of(program, "--list-formats").splitlines() for word in line.split()[1:] if word != "-"]
    return Path(template).read_text().replace("@MIME_TYPES@", "".join(f"{word};" for word in dict.fromkeys(types))).rstrip()


if __name__ == "__main__":
    makers = {"man": manual, "bash": completion}
    print(makers[sys.argv[1]](sys.argv[2]) if sys.argv[1] in makers else desktop_entry(sys.argv[1], sys.argv[2]))
