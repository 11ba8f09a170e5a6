# Whether the line has a subcommand or, with arguments, one of those. An option's value is none.
function @FUNCTION@_after
    set -l before ''
    for word in (commandline -opc)[2..-1]
        if contains -- $before @VALUED@
            set word ''
        else if contains -- $word @SUBCOMMANDS@
            not set -q argv[1]; or contains -- $word $argv
            return
        end
        set before $word
    end
    return 1
end
function @FUNCTION@_has_own_options
    @FUNCTION@_after @SEPARATE@
end
