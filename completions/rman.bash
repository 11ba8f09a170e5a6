# Completion for rman, from `rman --generate=bash`.
_rman() {
    local line=${COMP_LINE:0:COMP_POINT} word section=()
    # bash splits words at colons, which the names of Perl's pages have.
    local current=${line##* } previous=${COMP_WORDS[COMP_CWORD-1]}
    COMPREPLY=()
    case $previous in
        -C|--config-file|-M|--manpath|--site|--install-links|--remove-links) compopt -o default; return ;;
        --search|-R|--recode|--heading|--option|-L|--locale|-m|--systems|-S|-s|--sections|-e|--extension|-E|--encoding|-p|--preprocessor|--link|--fail-on|--disable|-P|--pager|-r|--prompt|--max-width|--as|--generate|--complete) return ;;
    esac
    case $current in
        -*) mapfile -t COMPREPLY < <(compgen -W '-f --whatis -k --apropos -K --global-apropos --search -l --local-file -w --where --path --location -W --where-cat --location-cat -c --catman -R --recode --outline --heading --option -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -e --extension -i --ignore-case -I --match-case --regex --wildcard --names-only -a --all -u --update --no-subpages -E --encoding -7 --ascii --nh --no-hyphenation --nj --no-justification --tidy -p --preprocessor -T --troff-device -t --troff -X --gxditview -Z --ditroff --warnings --strict -H --html --site --fragment --link --lint --fail-on --disable --references --fix --diff --rules -P --pager -r --prompt --browse --color --max-width --as --install-links --remove-links --generate --complete -D --default -d --debug -h --help --usage -V --version' -- "$current"); return ;;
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
