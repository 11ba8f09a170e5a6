# Completion for rman, from `rman --generate=fish`.
function __rman_pages
    set -l section (commandline -opc | string match -r '^[0-9].*')[-1]
    set -l prefix (commandline -ct)
    set -l before (commandline -opc)[2..]
    rman --sections=$section --complete="$prefix" -- $before[-1] 2>/dev/null
end
function __rman_parts --argument-names option
    set -l words (commandline -op)[2..]
    set -l current (commandline -ct)
    set -l pages (string match -v -- '-*' $words | string match -v -- "$current")
    set -q pages[1]; and rman --complete= $option= (string match -r -- '^(?:-l|--local-file)$' $words) -- $pages 2>/dev/null
end
# Whether the job on the command line is started by one of the arguments, or with '' by nothing.
function __rman_job_is
    set -l job ''
    for word in (commandline -opc | string replace -r '=.*' '')[2..]
        contains -- $word @JOB_OPTIONS@; and set job $word
    end
    contains -- $job $argv
end
complete -c rman -n 'not __fish_contains_opt -s l local-file; and not string match -q -- "*/*" (commandline -ct)' -f -a '(__rman_pages)'
@JOBS@
