eval "$(wamgen completions bash)"
