# These use the tools that scripts/lint installs, so that a commit is checked as CI checks it.
repos:
  - repo: local
    hooks:
      - {id: clang-format, name: clang-format, language: system, entry: clang-format -i, types_or: [c, c++, cuda]}
      - {id: ruff-format, name: ruff format, language: system, entry: build/python/bin/ruff format, types: [python]}
      - {id: ruff, name: ruff check, language: system, entry: build/python/bin/ruff check, types: [python]}
      - {id: shellcheck, name: shellcheck, language: system, entry: shellcheck, types: [shell]}
