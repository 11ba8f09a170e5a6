#compdef rman
# Completion for rman, from `rman --generate=zsh`.
local context state state_descr line
local -A opt_args
local -a found own specs
local word
# The last word that starts a job decides which options are on offer.
for word in '' ${${words[2,CURRENT-1]}%%=*}; do
    case $word in
@JOBS@
    esac
done
_arguments -s -S $specs '*:page:->page' && return
(( $+opt_args[-l] || $+opt_args[--local-file] )) && own=(-l)
case $state in
    option|heading) own+=(--$state= -- ${(Q)line}) ;;
    page)
        [[ -n $own || $PREFIX == */* ]] && { _files; return }
        own=(-- $words[CURRENT-1])
        [[ $words[CURRENT-1] == [0-9]* ]] && own=(-S $words[CURRENT-1]) ;;
    *) return 1 ;;
esac
found=(${(f)"$($words[1] --complete=${(Q)PREFIX} $own 2>/dev/null)"})
compadd -a found
