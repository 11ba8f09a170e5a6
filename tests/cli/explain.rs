//! `--explain`, and the builtins of the shell.

use serde_json::Value;

use crate::site::{Site, assert_has, assert_lacks};
use crate::terminal::Terminal;

/// Writes a page whose entries are given as `tag` or `tag: text`.
pub fn write_page(site: &Site, name: &str, synopsis: &str, sections: &[(&str, &[&str])]) {
    let mut text = format!(".TH {name} 1\n.SH NAME\n{name} \\- the {name} tool\n");
    text += &format!(".SH SYNOPSIS\n{synopsis}\n");
    for (heading, entries) in sections {
        text += &format!(".SH {heading}\n");
        for entry in *entries {
            let (tag, about) = entry.split_once(": ").unwrap_or((entry, "Does it."));
            text += &format!(".TP\n{tag}\n{about}\n");
        }
    }
    site.write(&format!("man/man1/{name}.1"), text);
}

fn site() -> Site {
    let site = Site::new();
    let options: &[&str] = &[
        "-x, --extract: Take the members out.",
        "-v, --verbose",
        "--version",
        "-f, --file=NAME",
        "--color[=WHEN]",
        "--style=WORD",
        "-p, --style=slash",
        "-0 ... -9",
    ];
    write_page(&site, "pack", "pack {c|x}[vf] [FILE...]", &[("OPTIONS", options)]);
    write_page(
        &site,
        "vc",
        "vc [-C dir] <command>",
        &[("OPTIONS", &["-C dir"]), ("COMMANDS", &["sync"])],
    );
    write_page(&site, "vc-save", "vc save [-a] [-m text]", &[("OPTIONS", &["-a", "-m text"])]);
    write_page(&site, "vc-agent", "vc-agent [-a]", &[("OPTIONS", &["-a"])]);
    write_page(
        &site,
        "limit",
        "limit [-s sig] seconds command [arg...]",
        &[("OPTIONS", &["-s sig"])],
    );
    write_page(&site, "procs", "procs [options]", &[("OPTIONS", &["a", "o format", "-e", "-NUM"])]);
    write_page(
        &site,
        "seek",
        "seek [path] [test]",
        &[("TESTS", &["-name pattern", "-exec command ;"])],
    );
    write_page(&site, "copy", "copy [operand]", &[("OPERANDS", &["if=FILE"])]);
    let builtins: &[&str] =
        &["cd [-P] [dir]: Changes the directory. With -P links are resolved.", "eval [word]"];
    write_page(&site, "bash", "bash [file]", &[("VARIABLES", &["PS1"]), ("BUILTINS", builtins)]);
    site
}

/// Each word with its value in parentheses, and its entry or page in brackets.
fn explained(line: &str) -> String {
    explained_in(&site(), line)
}

/// Like [`explained`]. A guess ends in a tilde.
fn explained_in(site: &Site, line: &str) -> String {
    let run = site.run(&format!("rman -Tjson --explain {}", shell_words::quote(line)));
    let show = |step: &Value| {
        let text = |key: &str| step[key].as_str();
        let page = text("name").filter(|_| text("role").unwrap().ends_with("command"));
        let found = if step["found"] == true { text("entry").or(page) } else { Some("?") };
        let value = text("value").map(|value| format!("({value})")).unwrap_or_default();
        text("word").unwrap().to_owned()
            + &value
            + &found.map(|own| format!("[{own}]")).unwrap_or_default()
            + if step["guess"] == true { "~" } else { "" }
    };
    let steps: Vec<Value> = serde_json::from_str(&run.out).unwrap();
    steps.iter().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_cluster_ends_at_the_letter_that_takes_a_value() {
    assert_eq!(explained("pack -xfv"), "pack[pack] -x[-x, --extract] -f(v)[-f, --file=NAME]");
    assert_eq!(explained("pack -f -x a"), "pack[pack] -f(-x)[-f, --file=NAME] a");
    assert_eq!(explained("pack -p7"), "pack[pack] -p[-p, --style=slash] -7[-0 ... -9]");
}

#[test]
fn long_options_may_be_shortened_or_negated() {
    assert_eq!(explained("pack --fi a"), "pack[pack] --fi(a)[-f, --file=NAME]");
    assert_eq!(explained("pack --no-color a"), "pack[pack] --no-color[--color[=WHEN]] a");
    assert_eq!(explained("pack --color=never"), "pack[pack] --color(never)[--color[=WHEN]]");
    assert_has(&site().run("rman --explain 'pack --ver'").out, "may be --verbose or --version");
}

#[test]
fn letters_need_no_dash_where_the_page_says_so() {
    assert_eq!(explained("pack xf a v"), "pack[pack] x[-x, --extract] f(a)[-f, --file=NAME] v");
    assert_eq!(explained("procs ao pid -20"), "procs[procs] a[a] o(pid)[o format] -20[-NUM]");
    assert_eq!(explained("pack -x fv"), "pack[pack] -x[-x, --extract] fv");
    assert_eq!(explained("vc-agent a"), "vc-agent[vc-agent] a");
    assert_eq!(explained("copy if=a"), "copy[copy] if(a)[if=FILE]");
}

#[test]
fn a_subcommand_has_a_page_or_an_entry() {
    assert_eq!(
        explained("vc -C d save -am t"),
        "vc[vc] -C(d)[-C dir] save[vc-save] -a[-a] -m(t)[-m text]"
    );
    assert_eq!(explained("vc sync pack"), "vc[vc] sync[sync] pack");
    assert_eq!(explained("vc agent"), "vc[vc] agent");
}

#[test]
fn the_command_that_another_runs_is_explained() {
    assert_eq!(
        explained("limit -s 9 5 procs -e"),
        "limit[limit] -s(9)[-s sig] 5 procs[procs] -e[-e]"
    );
    assert_eq!(explained("sudo -u bob procs -e"), "sudo[?] -u[?] bob procs[procs] -e[-e]");
    assert_eq!(
        explained(r"seek -exec procs -e \; -name a"),
        "seek[seek] -exec[-exec command ;] procs[procs] -e[-e] -name(a)[-name pattern]"
    );
}

#[test]
fn a_value_is_known_by_the_form_of_its_tag() {
    let site = site();
    let tags: &[&str] =
        &["-n, --lines=", "-j [jobs]", "--arg name value", "-perm mode", "-perm /mode"];
    write_page(&site, "tool", "tool [script] [arguments]", &[("OPTIONS", tags)]);
    let text = site.out("rman --explain 'tool -n 1 -j 2 --arg a b -perm /3 -j file -j'");
    for line in [
        "-n 1  [",
        "-j 2  [",
        "--arg a b  [",
        "-perm /3  [-perm /mode]",
        "file - an operand",
        "-j - an operand",
    ] {
        assert_has(&text, line);
    }
}

#[test]
fn subcommands_keep_their_options_apart() {
    let site = site();
    let commands: &[&str] =
        &["attach [-s id]: With -s it waits.", "start [-d] [-s name]", "aa", "bb", "cc"];
    write_page(&site, "mux", "mux [command]", &[("SESSIONS", commands)]);
    assert_has(
        &site.out("rman --explain 'mux start -s a'"),
        "-s a - listed above, but not described",
    );
    assert_has(
        &site.run("rman --explain 'mux atach'").out,
        "not found in mux(1); did you mean attach?",
    );
}

#[test]
fn a_command_in_the_form_of_one_option_makes_no_other_operand_a_subcommand() {
    let site = site();
    let commands: &[&str] = &["aa", "bb", "cc", "dd", "ee"];
    write_page(&site, "view", "view page\n.br\nview --run command", &[("COMMANDS", commands)]);
    assert_has(&site.out("rman --explain 'view tea'"), "tea - an operand");
}

#[test]
fn a_line_that_was_mangled_on_its_way_is_pointed_out() {
    assert_has(&site().run("rman --explain 'pack –x'").out, "its dash is not the hyphen");
    assert_has(&site().run("rman --explain pack -l").err, "quote it");
}

#[test]
fn the_shells_own_syntax_is_told_apart() {
    assert_eq!(
        explained("A=1 procs 2>&1 | copy -- -e && ! vc"),
        "A=1 procs[procs] 2>&1 | copy[copy] -- -e && ! vc[vc]"
    );
    assert_eq!(
        explained("for a in -e; do vc $(procs); done"),
        "for a in -e ; do vc[vc] $(procs) procs[procs] ; done"
    );
}

#[test]
fn options_in_preformatted_text_count() {
    let site = site();
    site.write(
        "man/man1/sum.1",
        ".TH SUM 1\n.SH USAGE\n.nf\nUsage: sum\n  -c, --check   read sums\n",
    );
    assert_has(&site.out("rman --explain 'sum -c'"), "-c  [-c, --check]\n        read sums\n");
}

#[test]
fn what_is_not_found_is_said_and_nothing_is_run() {
    let site = site();
    let run = site.run("rman --explain 'pack -xq >made; touch $(touch made)'");
    assert_eq!(run.status, 16);
    assert_has(
        &run.out,
        "pack(1) - the pack tool\n    -x  [-x, --extract]\n        Take the members out.\n",
    );
    assert_has(&run.out, "-q - not found in pack(1)");
    assert_has(&run.out, "touch - not found: it has no manual page here");
    assert!(!site.path("made").exists());
    assert_has(
        &site.run(r#"rman --explain 'pack "a'"#).err,
        "the \" at character 6 is never closed",
    );
}

#[test]
fn a_builtin_is_explained_from_the_shells_page() {
    let text = site().out("rman --explain 'cd -P'");
    assert_has(&text, "built into the shell; see bash(1)");
    assert_has(&text, "-P - from the text of bash(1)\n        With -P links are resolved.");
}

#[test]
fn a_builtin_opens_in_the_page_of_the_users_shell() {
    let site = site();
    let run = site.run("rman cd");
    assert_eq!(
        (run.status, &*run.err),
        (0, "cd is built into the shell; this is its entry in bash(1).\n")
    );
    assert_has(&run.out, "Changes the directory.");
    assert_lacks(&run.out, "eval");
    write_page(&site, "zshbuiltins", "zsh", &[("BUILTINS", &["cd: The Z way.", "eval"])]);
    assert_has(&site.out("SHELL=/bin/zsh rman cd"), "The Z way.");
    Terminal::start(&site, "rman --browse cd").shows("Changes the directory.").press("q").ends();
}

#[test]
fn only_a_builtin_is_taken_for_one() {
    let site = site();
    for line in ["rman PS1", "rman -w cd", "rman 3 cd"] {
        assert_eq!(site.run(line).status, 16, "{line}");
    }
}

#[test]
fn a_misspelt_subcommand_gets_a_suggestion() {
    assert_has(&site().run("rman vc svae").err, "Did you mean vc-save(1)?");
    let (site, expected) = (site(), "Did you mean vc-save(1)?");
    assert_eq!(Terminal::start(&site, "rman vc svae").shows(expected).ends(), Some(16));
}

#[test]
fn an_option_of_a_builtin_is_shown_alone() {
    let site = site();
    let set = "set [-ab] [+ab]: Switches.\n.RS\n.TP\n-a\nExports all.\n.TP\n-b\nRings.\n.RE";
    write_page(&site, "bash", "bash", &[("BUILTINS", &["eval", set])]);
    let run = site.run("rman --option=-a set");
    assert_has(&run.out, "Exports all.");
    assert_lacks(&run.out, "Rings.");
    let run = site.run("rman --option=-Z set");
    assert_eq!((run.status, &*run.out), (16, ""));
    assert_has(&run.err, "set in bash(1) has no option '-Z'");
    assert_eq!(
        explained_in(&site, "bash -a x; set +b"),
        "bash[bash] -a[-a] x ; set[set [-ab] [+ab]] +b[-b]"
    );
}

#[test]
fn either_name_of_a_tag_with_or_is_found() {
    let site = site();
    write_page(&site, "gate", "gate", &[("FLAGS", &["G_NOW or G_FAST: Hurries.", "G_SLOW"])]);
    assert_has(&site.out("rman --option=G_FAST gate"), "Hurries.");
}

#[test]
fn a_subcommand_has_aliases_and_short_forms() {
    let site = site();
    let commands: &[&str] = &["open-desk [-k]: (alias: open)", "sh[ut]", "address", "addrlabel"];
    write_page(&site, "mux", "mux command", &[("COMMANDS", commands)]);
    assert_eq!(explained_in(&site, "mux open -k"), "mux[mux] open[open-desk [-k]] -k");
    assert_eq!(explained_in(&site, "mux sh; mux addre"), "mux[mux] sh[sh[ut]] ; mux[mux] addre");
    let objects: &[&str] = &["address", "addrlabel\n.PP\nAny object may be abbreviated.\n.TP\nvan"];
    write_page(&site, "post", "post OBJECT COMMAND", &[("OBJECTS", objects)]);
    write_page(&site, "post-address", "post address", &[]);
    assert_eq!(explained_in(&site, "post addre"), "post[post] addre[post-address]");
    assert_eq!(explained_in(&site, "post a"), "post[post] a[post-address]~");
}

#[test]
fn a_subcommand_has_the_options_of_the_sections_that_name_it() {
    let site = site();
    let sections: [(_, &[&str]); 3] = [
        ("COMMANDS", &["kiln fire", "kiln cool"]),
        ("OPTIONS 'kiln fire'", &["-f, --force"]),
        ("Options for cool", &["-f SPEED"]),
    ];
    write_page(&site, "kiln", "kiln {fire,cool} ...", &sections);
    assert_eq!(
        explained_in(&site, "kiln cool -f 3 --force"),
        "kiln[kiln] cool[kiln cool] -f(3)[-f SPEED] --force[?]"
    );
    assert_eq!(explained_in(&site, "kiln --force"), "kiln[kiln] --force[-f, --force]~");
}

#[test]
fn a_value_does_not_hide_the_subcommand() {
    let site = site();
    let options: &[&str] = &["-t, --target", "--mode [slow|fast]"];
    write_page(
        &site,
        "pot",
        "pot [-t=shelf] command",
        &[("OPTIONS", options), ("COMMANDS", &["fill"])],
    );
    assert_eq!(
        explained_in(&site, "pot --target a --mode fast fill"),
        "pot[pot] --target(a)[-t, --target] --mode(fast)[--mode [slow|fast]] fill[fill]"
    );
}

#[test]
fn a_tag_may_be_a_pattern_or_an_operator() {
    let site = site();
    let teas = "--teas list: Limits.\n.RS\n.TP\n--teas =black\nAn example.\n.RE";
    let tags =
        ["-W", "-Wl,option", "-l name", "-older file", "-olderXY file", "expr1 -o expr2", teas];
    write_page(&site, "cc", "cc", &[("OPTIONS", &tags)]);
    assert_eq!(
        explained_in(&site, "cc -Wl,-z -oldermt a -o --teas =green"),
        "cc[cc] -Wl(,-z)[-Wl,option] -oldermt(a)[-olderXY file] -o[expr1 -o expr2] \
         --teas(=green)[--teas list]"
    );
}

#[test]
fn what_is_inside_a_value_is_explained() {
    let site = site();
    let sections: [(_, &[&str]); 3] = [
        ("OPTIONS", &["-o opts", "-e text", "-s option: See hang.conf(5)."]),
        ("HANGING OPTIONS", &["level", "nails=count"]),
        ("FORMATS", &["%Y", "%d", "%%"]),
    ];
    write_page(&site, "hang", "hang [+FORMAT]", &sections);
    site.write("man/man5/hang.conf.5", ".TH A 5\n.SH KEYS\n.TP\nHeight\nHow high.\n");
    assert_eq!(
        explained_in(&site, "hang -o level,nails=2,odd -e level -s height=2 +%Y%%Y%-d"),
        "hang[hang] -o(level,nails=2,odd)[-o opts] level[level] nails=2[nails=count] \
         -e(level)[-e text] -s(height=2)[-s option] height=2[Height] +%Y%%Y%-d %Y[%Y] %%[%%] %-d[%d]"
    );
}

#[test]
fn a_quoted_command_line_is_looked_into() {
    let site = site();
    write_page(&site, "far", "far host [command]", &[]);
    let options: &[&str] = &["-c command: Passes it to the shell.", "-q command: Sends a query."];
    write_page(&site, "as", "as user", &[("OPTIONS", options)]);
    for (line, expected) in [
        ("RUN sh -c 'procs -e' vc", "sh[?] -c[?] 'procs -e' procs[procs] -e[-e] vc"),
        ("$ far h 'vc | procs'", "far[far] h 'vc | procs' vc[vc] | procs[procs]"),
        ("as -c vc -q vc", "as[as] -c(vc)[-c command] vc[vc] -q(vc)[-q command]"),
        ("command -v vc", "command[?] -v[?] vc"),
    ] {
        assert_eq!(explained_in(&site, line), expected);
    }
}

#[test]
fn a_guess_is_shown_as_one() {
    assert_eq!(explained("./pack -x; /bin/vc"), "./pack[pack]~ -x[-x, --extract]~ ; /bin/vc[vc]");
    assert_eq!(explained("pack -qx"), "pack[pack] -q[?] -x[-x, --extract]~");
    let text = site().run("rman --explain 'vc save -C d --odd a'").out;
    assert_has(&text, "-C d  [-C dir] - a guess\n");
    assert_has(&text, "a - an operand, or the value of --odd");
}

#[test]
fn the_shells_constructs_are_no_missing_commands() {
    let text = site().out("rman --explain 'f() { ((a > 1)) && [[ a < b ]]; }; f >&log'");
    assert_has(&text, "< - true if the first text sorts before the second");
    assert_has(&text, "f - runs the function of this name");
    assert_has(&text, ">&log - writes the output and the errors to the file");
}

#[test]
fn a_terminal_gets_first_sentences_and_all_gives_whole_entries() {
    let site = site();
    let entry = format!("-a: First. {}Last.", "More of it. ".repeat(50));
    write_page(&site, "long", "long", &[("OPTIONS", &[&entry])]);
    let mut terminal = Terminal::start(&site, "rman --explain 'long -a end'");
    assert_lacks(&terminal.shows("First.").shows("end - an operand").screen().contents(), "More");
    assert_lacks(&site.out("rman --explain 'long -a'"), "Last.");
    assert_has(&site.out("rman --all --explain 'long -a'"), "Last.");
}

#[test]
fn a_value_may_be_a_space_and_may_be_optional_by_a_second_tag() {
    assert_eq!(explained("pack -f' ' '-x y'"), "pack[pack] -f( )[-f, --file=NAME] '-x y'");
    let site = Site::new();
    write_page(&site, "du", "du [option]", &[("OPTIONS", &["--size, --size=human", "--all"])]);
    assert_eq!(
        explained_in(&site, "du --size --all"),
        "du[du] --size[--size, --size=human] --all[--all]"
    );
}
