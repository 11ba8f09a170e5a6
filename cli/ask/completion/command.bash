# Completion for @NAME@, which rman made from its manual page.
@FUNCTION@() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}
    local subcommands='@SUBCOMMANDS@' subcommand= options= words= word
    # bash splits --name=value at its equals sign.
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD-2]}
    [[ $current == = ]] && current=
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ -z $subcommand && " $subcommands " == *" $word "* ]] && subcommand=$word
    done
    [[ -z $subcommand ]] && words=$subcommands
@GENERAL@
    case $subcommand in
@CASES@    esac
    [[ $current == -* ]] && words=$options
    COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F @FUNCTION@ @NAME@
