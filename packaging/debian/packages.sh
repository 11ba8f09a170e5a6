# The two Debian packages. This is a part of packaging/build.

maintainer="${DEBFULLNAME:-The rman project} <${DEBEMAIL:-nobody@rman.invalid}>"
# What rman-man takes over from man-db, each with the section of its page.
commands="man.1 apropos.1 whatis.1 manpath.1 lexgrog.1 man-recode.1 mandb.8 catman.8"

# Usage: program_package BINARY PROCESSOR
# Debian's package "rman" is another program, and owns /usr/bin/rman and rman(1).
program_package() {
    local root=$stage/rman-nroff-$2 architecture=amd64
    [ "$2" = x86_64 ] || architecture=arm64
    lay_out "$1" "$root/usr" rman-nroff
    mv "$root/usr/share/zsh/"{site-functions,vendor-completions}
    rm "$root"/usr/share/doc/rman-nroff/LICENSE-*
    gzip -9n "$root"/usr/share/man/man?/*
    pack "$root" rman-nroff "$architecture"
}

man_package() {
    local root=$stage/rman-man page
    mkdir -p "$root"/usr/{bin,share/man/man{1,8}}
    for page in $commands; do
        ln -s rman-nroff "$root/usr/bin/${page%.*}"
        ln -sr "$root/usr/share/man/man1/rman-nroff.1.gz" "$root/usr/share/man/man${page#*.}/$page.gz"
    done
    pack "$root" rman-man all
}

# Usage: pack ROOT PACKAGE ARCHITECTURE. It adds the package's files in packaging/debian.
pack() {
    local root=$1 own=packaging/debian/$2 doc=$1/usr/share/doc/$2 script
    local values="s/@VERSION@/$version/; s/@COMMANDS@/$commands/"
    mkdir -p "$doc" "$root/DEBIAN"
    {
        cat LICENSE-MIT
        echo $'\nAt your choice, the terms of /usr/share/common-licenses/Apache-2.0 apply instead.\n'
        cat NOTICES.md
    } >"$doc/copyright"
    printf '%s (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' \
        "$2" "$version" "$version" "$maintainer" "$(date -uRd "@$SOURCE_DATE_EPOCH")" | gzip -9n >"$doc/changelog.gz"
    install -Dm644 "$own.lintian-overrides" "$root/usr/share/lintian/overrides/$2"
    for script in "$own".{preinst,postrm}; do
        [ ! -e "$script" ] || sed "$values" "$script" | install -m755 /dev/stdin "$root/DEBIAN/${script##*.}"
    done
    (cd "$root" && find usr -type f | LC_ALL=C sort | xargs md5sum) >"$root/DEBIAN/md5sums"
    {
        printf 'Package: %s\nVersion: %s\nArchitecture: %s\nMaintainer: %s\n' "$2" "$version" "$3" "$maintainer"
        find "$root/usr" -type f -printf '%s\n' | awk '{ size += $1 } END { printf "Installed-Size: %d\n", size / 1024 + 1 }'
        sed "$values" "$own.control"
    } >"$root/DEBIAN/control"
    dpkg-deb --root-owner-group -Zxz --threads-max=1 --build "$root" "$dist/$2_${version}_$3.deb" >/dev/null
}
