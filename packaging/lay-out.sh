# The files that go with the binary. This is a part of packaging/build.

# Usage: lay_out BINARY PREFIX NAME. The pages and the completions call the command by that name.
lay_out() {
    local share=$2/share name=$3
    local in_script="s/\\brman\\( \\|\$\\)/$name\\1/g"
    # The name of the other page, the files that rman stores and the variables stay as they are.
    local in_roff=${name//-/\\\\-}
    local in_page="s/\\brman\\( \\|'\\|\"\\|\$\\)/$in_roff\\1/g; s/^\\.TH RMAN /.TH ${in_roff^^} /"
    install -Dm755 "$1" "$2/bin/$name"
    rewritten "$in_page" man/rman.1 "$share/man/man1/$name.1"
    rewritten "$in_page" man/rman-config.5 "$share/man/man5/rman-config.5"
    rewritten "$in_script" completions/rman.bash "$share/bash-completion/completions/$name"
    rewritten "$in_script" completions/_rman "$share/zsh/site-functions/_$name"
    rewritten "$in_script" completions/rman.fish "$share/fish/vendor_completions.d/$name.fish"
    install -Dm644 README.md CONTRIBUTING.md NOTICES.md LICENSE-MIT LICENSE-APACHE -t "$share/doc/$name"
    install -Dm644 docs/*.{md,svg,png} -t "$share/doc/$name/docs"
}

# Usage: rewritten SED_SCRIPT FROM TO
rewritten() {
    sed "$1" "$2" | install -Dm644 /dev/stdin "$3"
}
