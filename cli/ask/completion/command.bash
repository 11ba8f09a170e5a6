# Completion for @NAME@, which rman made from its manual page.
@FUNCTION@() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}
    local subcommands='@SUBCOMMANDS@' subcommand= options= words= attached= word
    local valued='@VALUED@' before=
    # bash splits --name=value at its equals sign.
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD-2]} attached=1
    [[ $current == = ]] && current= attached=1
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ $before == = || $before && " $valued " == *" $before "* && $word != = ]]; then
            word=
        elif [[ $word && -z $subcommand && " $subcommands " == *" $word "* ]]; then
            subcommand=$word
        fi
        before=$word
    done
    [[ -z $subcommand && -z $attached ]] && words=$subcommands
@GENERAL@
    case $subcommand in
@CASES@    esac
    [[ $current == -* ]] && words=$options
    COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F @FUNCTION@ @NAME@
