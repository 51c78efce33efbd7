wamgen completions fish | source
