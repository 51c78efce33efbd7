#compdef wamgen

eval "$(wamgen completions zsh)" && _wamgen "$@"
