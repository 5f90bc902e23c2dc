# shellcheck shell=bash
# Completes commands, options and their choices from the tool's own help.
_nodeveil() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices
  if ((COMP_CWORD == 1)); then
    choices="--help --version $("$1" --help | sed -n 's/^  \([a-z]\+\).*/\1/p')"
  elif [[ $word == -* ]]; then
    choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n 's/^  \(-.,\)\?\(--[a-z-]\+\).*/\2/p')
  else
    choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
      awk -v option="$before" '$1 == option && $2 ~ /\|/ { gsub(/^N\||\|/, " ", $2); print $2 }')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _nodeveil nodeveil
