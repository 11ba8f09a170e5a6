#compdef rman
# Completion for rman, from `rman --generate=zsh`.
local context state state_descr line
local -A opt_args
local -a pages section
_arguments -s -S \
    @OPTIONS@ \
    '*:page:->page' && return
[[ $state == page ]] || return 1
if (( $+opt_args[-l] || $+opt_args[--local-file] )) || [[ $PREFIX == */* ]]; then
    _files
else
    [[ $words[CURRENT-1] == [0-9]* ]] && section=(-S $words[CURRENT-1])
    pages=(${(f)"$($words[1] $section --complete=$PREFIX 2>/dev/null)"})
    compadd -a pages
fi
