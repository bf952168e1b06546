# Completion for bash and zsh: source this file from ~/.bashrc or ~/.zshrc, with millrace on the PATH.
eval "$(millrace completion)"
