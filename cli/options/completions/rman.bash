# Completion for rman, from `rman --generate=bash`.
_rman() {
    local line=${COMP_LINE:0:COMP_POINT} word section=()
    # bash splits words at colons, which the names of Perl's pages have.
    local current=${line##* } previous=${COMP_WORDS[COMP_CWORD-1]}
    COMPREPLY=()
    case $previous in
        @PATH_OPTIONS@) compopt -o default; return ;;
        @VALUE_OPTIONS@) return ;;
    esac
    case $current in
        -*) mapfile -t COMPREPLY < <(compgen -W '@OPTIONS@' -- "$current"); return ;;
        */*) compopt -o default; return ;;
    esac
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        case $word in
            -l|--local-file) compopt -o default; return ;;
            [0-9]*) section=(-S "$word") ;;
        esac
    done
    mapfile -t COMPREPLY < <("$1" "${section[@]}" --complete="$current" 2>/dev/null)
    COMPREPLY=("${COMPREPLY[@]#"${current%"${current##*:}"}"}")
    # A page's name is text, whatever characters it has.
    for word in "${!COMPREPLY[@]}"; do
        printf -v "COMPREPLY[word]" %q "${COMPREPLY[word]}"
    done
}
complete -F _rman rman
