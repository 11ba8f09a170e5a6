# Completion for rman, from `rman --generate=fish`.
function __rman_pages
    set -l section (commandline -opc | string match -r '^[0-9].*')[-1]
    set -l prefix (commandline -ct)
    rman --sections=$section --complete="$prefix" 2>/dev/null
end
complete -c rman -n 'not __fish_contains_opt -s l local-file; and not string match -q -- "*/*" (commandline -ct)' -f -a '(__rman_pages)'
@OPTIONS@
