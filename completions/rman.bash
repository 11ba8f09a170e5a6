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
        -C|--config-file|-M|--manpath|--site|--stylesheet|--output|--snapshot|--install-links|--remove-links) compopt -o default; return ;;
        --search|--explain|-R|--recode|--heading|--option|-L|--locale|-m|--systems|-S|-s|--sections|-e|--extension|-E|--encoding|--width|-p|--preprocessor|--link|--title|--paper|--font|--fail-on|--disable|--against-help|-P|--pager|-r|--prompt|--max-width|--as|--generate|--complete) return ;;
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
        '') options='-f --whatis -k --apropos -K --global-apropos --search --explain --fetch -w --where --path --location -W --where-cat --location-cat -c --catman -R --recode --outline --examples --heading --option -l --local-file --from-help -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -e --extension -i --ignore-case -I --match-case --regex --wildcard --names-only -a --all -u --update --no-subpages -E --encoding -7 --ascii --nh --no-hyphenation --nj --no-justification --width --tidy --color -p --preprocessor -T --troff-device -t --troff -X --gxditview -Z --ditroff --warnings --strict -H --html --site --fragment --link --paper --font --lint --fix --diff --rules --watch --compare --snapshot --lsp -P --pager -r --prompt --browse --max-width --as --install-links --remove-links --generate --complete -D --default -d --debug -h --help --usage -V --version' choices='--color=auto --color=always --color=never -Tascii --troff-device=ascii -Tlatin1 --troff-device=latin1 -Tutf8 --troff-device=utf8 -Thtml --troff-device=html -Tmarkdown --troff-device=markdown -Tjson --troff-device=json -Tpdf --troff-device=pdf -Tps --troff-device=ps --paper=a3 --paper=a4 --paper=a5 --paper=b5 --paper=letter --paper=legal --paper=executive --paper=tabloid --generate=bash --generate=zsh --generate=fish --generate=man' ;;
        -w|--where|--path|--location|-W|--where-cat|--location-cat) options='-K --global-apropos -w --where --path --location -W --where-cat --location-cat -l --local-file -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -e --extension -i --ignore-case -I --match-case --regex --wildcard --names-only -a --all -u --update --no-subpages --tidy --color --browse --max-width --as -D --default -d --debug -h --help --usage -V --version' choices='--color=auto --color=always --color=never' ;;
        -R|--recode) options='-R --recode -l --local-file --from-help -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -e --extension -i --ignore-case -I --match-case -a --all -u --update --no-subpages --tidy --color --browse --max-width --as -D --default -d --debug -h --help --usage -V --version' choices='--color=auto --color=always --color=never' ;;
        -f|--whatis|-k|--apropos) options='-f --whatis -k --apropos -C --config-file -L --locale -m --systems -M --manpath -S -s --sections --regex --wildcard -u --update --tidy --color --browse --max-width --as -D --default -d --debug -h --help --usage -V --version' choices='--color=auto --color=always --color=never' ;;
        --fetch) options='--fetch --outline --examples --heading --option -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -u --update --width --tidy --color --strict --fragment --link --paper --font --browse --max-width --as -D --default -d --debug -h --help --usage -V --version' choices='--color=auto --color=always --color=never --paper=a3 --paper=a4 --paper=a5 --paper=b5 --paper=letter --paper=legal --paper=executive --paper=tabloid' ;;
        --search) options='--search -l --local-file --from-help -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -e --extension -i --ignore-case -I --match-case -a --all -u --update --no-subpages -E --encoding --tidy --color -T --troff-device --browse --max-width --as -D --default -d --debug -h --help --usage -V --version' choices='--color=auto --color=always --color=never -Tjson --troff-device=json' ;;
        --explain) options='--explain -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -a --all -u --update -E --encoding --color -T --troff-device --as -D --default -d --debug -h --help --usage -V --version' choices='--color=auto --color=always --color=never -Tjson --troff-device=json' ;;
        --lint|--fix|--diff|--rules) options='-l --local-file --from-help -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -e --extension -i --ignore-case -I --match-case --regex --wildcard --names-only -a --all -u --update --no-subpages --color -T --troff-device --lint --fail-on --disable --references --pedantic --against-help --fix --diff --rules --as -D --default -d --debug -h --help --usage -V --version' choices='--color=auto --color=always --color=never -Tjson --troff-device=json -Tsarif --troff-device=sarif --fail-on=style --fail-on=warning --fail-on=error' ;;
        --watch) options='--width --color -T --troff-device --paper --watch --output --as -D --default -d --debug -h --help --usage -V --version' choices='--color=auto --color=always --color=never -Tascii --troff-device=ascii -Tlatin1 --troff-device=latin1 -Tutf8 --troff-device=utf8 -Thtml --troff-device=html -Tmarkdown --troff-device=markdown -Tjson --troff-device=json -Tpdf --troff-device=pdf -Tps --troff-device=ps --paper=a3 --paper=a4 --paper=a5 --paper=b5 --paper=letter --paper=legal --paper=executive --paper=tabloid' ;;
        --compare) options='--color -T --troff-device --compare --as -D --default -d --debug -h --help --usage -V --version' choices='--color=auto --color=always --color=never -Tjson --troff-device=json' ;;
        --snapshot) options='--width --snapshot --snapshot-update --as -D --default -d --debug -h --help --usage -V --version' choices='' ;;
        --lsp) options='--lsp --as -D --default -d --debug -h --help --usage -V --version' choices='' ;;
        --site) options='-l --local-file --from-help -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -e --extension -i --ignore-case -I --match-case --regex --wildcard --names-only -a --all -u --update --no-subpages -p --preprocessor --warnings --strict --site --fragment --link --title --stylesheet --portable-names --front-matter --as -D --default -d --debug -h --help --usage -V --version' choices='' ;;
        --generate) options='-l --local-file --from-help -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -e --extension -i --ignore-case -I --match-case -a --all -u --update --no-subpages --as --generate -D --default -d --debug -h --help --usage -V --version' choices='--generate=bash --generate=zsh --generate=fish --generate=man' ;;
        --complete) options='--heading --option -C --config-file -L --locale -m --systems -M --manpath -S -s --sections -u --update --as --complete -D --default -d --debug -h --help --usage -V --version' choices='' ;;
        --install-links) options='--as --install-links -D --default -d --debug -h --help --usage -V --version' choices='' ;;
        --remove-links) options='--as --remove-links -D --default -d --debug -h --help --usage -V --version' choices='' ;;
    esac
}
_rman_takes_value() {
    case $1 in
        -C|--config-file|-M|--manpath|--site|--stylesheet|--output|--snapshot|--install-links|--remove-links|--search|--explain|-R|--recode|--heading|--option|-L|--locale|-m|--systems|-S|-s|--sections|-e|--extension|-E|--encoding|--width|-p|--preprocessor|--link|--title|--paper|--font|--fail-on|--disable|--against-help|-P|--pager|-r|--prompt|--max-width|--as|--generate|--complete) return 0 ;;
    esac
    return 1
}
complete -F _rman rman
