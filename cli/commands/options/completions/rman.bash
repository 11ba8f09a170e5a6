# Completion for rman, from `rman --generate=bash`.
_rman() {
    local line=${COMP_LINE:0:COMP_POINT} word last=() section=() before=() after=()
    # bash splits words at colons and equals signs, so the line is split anew, but not at an escaped
    # space.
    line=${line//'\ '/$'\x1f'}
    local current=${line##* } previous= words options choices
    _rman_job ''
    read -ra words <<<"${line%"$current"}"
    for word in "${words[@]:1}"; do
        _rman_takes_value "$previous" || _rman_job "${word%%=*}"
        case $previous:$word in
            *:-l|*:--local-file) last=(-l) ;;
            *:-*) ;;
            *) _rman_takes_value "$previous" || before+=("$word") ;;
        esac
        previous=$word
    done
    read -ra words <<<"${COMP_LINE:COMP_POINT}"
    for word in "${words[@]}"; do
        [[ $word == -* ]] || after+=("$word")
    done
    COMPREPLY=()
    if [[ $current == -?* && $current != --* && " $choices" == *" $current"* ]]; then
        mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
        return
    elif [[ $current == --*=* ]] || _rman_takes_value "$previous"; then
        [[ $current == --*=* ]] && previous=${current%%=*} current=${current#*=}
        mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$previous=$current")
        COMPREPLY=("${COMPREPLY[@]#*=}")
        [[ " $choices" == *" $previous="* ]] && return
    fi
    case $previous in
        --option|--heading) last+=("$previous=" -- "${before[@]}" "${after[@]}") ;;
        @PATH_OPTIONS@) compopt -o default; return ;;
        @VALUE_OPTIONS@) return ;;
        *)
            if [[ $current == -* ]]; then
                mapfile -t COMPREPLY < <(compgen -W "$options" -- "$current")
                return
            elif [[ $current == */* || $last ]]; then
                compopt -o default
                return
            fi
            for word in "${before[@]}"; do
                [[ $word == [0-9]* ]] && section=(-S "$word")
            done
            last=("${section[@]}" -- "${before[@]}") ;;
    esac
    # Without -r, read removes the backslashes that an earlier completion added.
    IFS= read current <<<"${current//$'\x1f'/ }"
    mapfile -t COMPREPLY < <("$1" --complete="$current" "${last[@]}" 2>/dev/null)
    COMPREPLY=("${COMPREPLY[@]#"${current%"${current##*:}"}"}")
    # What comes from a page is text, whatever characters it has.
    for word in "${!COMPREPLY[@]}"; do
        printf -v "COMPREPLY[word]" %q "${COMPREPLY[word]}"
    done
}
# If a word starts a job, sets the options of that job, and those with their few values.
_rman_job() {
    case $1 in
@JOBS@
    esac
}
_rman_takes_value() {
    case $1 in
        @PATH_OPTIONS@|@VALUE_OPTIONS@) return 0 ;;
    esac
    return 1
}
complete -F _rman rman
