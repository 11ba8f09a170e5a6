# The archives, as a part of .ci/release.

as_root 'cd /dist && sha256sum --check --quiet *.sha256'

# A first hour with the slim build, in a system without pages.
as_root 'cd /dist && tar -xf rman-slim-*-x86_64-*.tar.gz -C /usr/local --strip-components=1'
expect "'rman --fetch ls' gets it" 'rman ls'
expect 'list directory contents' 'rman --fetch ls'
expect 'pattern scanning' 'rman --fetch awk'
isolation=(unshare --net)
expect 'list directory contents' 'rman ls'
expect 'list directory contents' 'rman -k directory'
expect 'cannot get grep from the repositories' 'rman --fetch grep'
expect 'the full build' 'rman --search=directory'
isolation=()

as_root 'cd /dist && tar -xf rman-[0-9]*-x86_64-*.tar.gz -C /usr/local --strip-components=1'
expect 'ls(1)' 'rman --search="list a directory"'
expect '%PDF' 'rman -Tpdf ls | head -c 4'

as_root 'apt-get install -qy --no-install-recommends qemu-user'
for archive in target/dist/*-aarch64-*.tar.gz; do
    [ -e "$archive" ] || { echo "SKIPPED aarch64: there is no binary"; break; }
    expect 'the same' "tar -xf /dist/${archive##*/} --strip-components=1 &&
        qemu-aarch64 bin/rman ls >ls.txt && rman ls | cmp - ls.txt && echo the same"
done
as_root 'rm /usr/local/bin/rman'
