# Completion for rman, from `rman --generate=bash`.
_rman() {
    local line=${COMP_LINE:0:COMP_POINT} word last=() section=() before=() after=()
    # bash splits words at colons and equals signs, so the line is split anew.
    local current=${line##* } previous= words
    read -ra words <<<"${line%"$current"}"
    for word in "${words[@]:1}"; do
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
    [[ $current == --*=* ]] && previous=${current%%=*} current=${current#*=}
    COMPREPLY=()
    case $previous in
        --option|--heading) last+=("$previous=" -- "${before[@]}" "${after[@]}") ;;
        -C|--config-file|-M|--manpath|--site|--install-links|--remove-links) compopt -o default; return ;;
        --search|--explain|-R|--recode|--heading|--option|-L|--locale|-m|--systems|-S|-s|--sections|-e|--extension|-E|--encoding|-p|--preprocessor|--link|--fail-on|--disable|-P|--pager|-r|--prompt|--max-width|--as|--generate|--complete) return ;;
        *)
            if [[ $current == -* ]]; then
                mapfile -t COMPREPLY < <(compgen -W '-f --whatis -k --apropos -K --global-apropos --search --explain -l --local-file -w --where --path --location -W --where-cat --location-cat -c --catman -R --recode --outline --heading --option -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -e --extension -i --ignore-case -I --match-case --regex --wildcard --names-only -a --all -u --update --no-subpages -E --encoding -7 --ascii --nh --no-hyphenation --nj --no-justification --tidy -p --preprocessor -T --troff-device -t --troff -X --gxditview -Z --ditroff --warnings --strict -H --html --site --fragment --link --lint --fail-on --disable --references --fix --diff --rules -P --pager -r --prompt --browse --color --max-width --as --install-links --remove-links --generate --complete -D --default -d --debug -h --help --usage -V --version' -- "$current")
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
    mapfile -t COMPREPLY < <("$1" --complete="$current" "${last[@]}" 2>/dev/null)
    COMPREPLY=("${COMPREPLY[@]#"${current%"${current##*:}"}"}")
    # What comes from a page is text, whatever characters it has.
    for word in "${!COMPREPLY[@]}"; do
        printf -v "COMPREPLY[word]" %q "${COMPREPLY[word]}"
    done
}
_rman_takes_value() {
    case $1 in
        -C|--config-file|-M|--manpath|--site|--install-links|--remove-links|--search|--explain|-R|--recode|--heading|--option|-L|--locale|-m|--systems|-S|-s|--sections|-e|--extension|-E|--encoding|-p|--preprocessor|--link|--fail-on|--disable|-P|--pager|-r|--prompt|--max-width|--as|--generate|--complete) return 0 ;;
    esac
    return 1
}
complete -F _rman rman
