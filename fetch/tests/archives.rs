//! Reading each kind of archive, sound or hostile. The tests build the archives themselves.

use std::io::{Cursor, Write};

use rman_fetch::archive::{self, Page};

const PAGE: &[u8] = b".TH TEA 1\n.SH NAME\ntea \\- brew\n";

enum Member<'m> {
    File(&'m str, &'m [u8]),
    Link(&'m str, &'m str),
}
use Member::{File, Link};

const PACKAGE: &[Member] = &[
    File("./usr/bin/tea", b"#!/bin/sh\n"),
    File("./usr/share/doc/tea/example.1", PAGE),
    File("./usr/share/man/de/man1/tea.1", PAGE),
    Link("./usr/share/man/man1/chai.1", "tea.1"),
    File("./usr/share/man/man1/tea.1", PAGE),
    Link("./usr/share/man/man8/mate.8", "/usr/share/man/man1/tea.1"),
];

/// The names are written as they stand, which the crate's own setters would refuse.
fn tar(members: &[Member]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for member in members {
        let mut header = tar::Header::new_old();
        let (path, target, kind, bytes) = match *member {
            File(path, bytes) => (path, "", tar::EntryType::Regular, bytes),
            Link(path, target) => (path, target, tar::EntryType::Symlink, &[][..]),
        };
        header.as_old_mut().name[..path.len()].copy_from_slice(path.as_bytes());
        header.as_old_mut().linkname[..target.len()].copy_from_slice(target.as_bytes());
        header.set_entry_type(kind);
        header.set_size(bytes.len() as u64);
        header.set_cksum();
        builder.append(&header, bytes).unwrap();
    }
    builder.into_inner().unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// An `.apk` is a gzip stream for the metadata, without tar's end mark, and one for the files.
fn apk(members: &[Member]) -> Vec<u8> {
    [gzip(&tar(&[File(".PKGINFO", b"pkgname = tea\n")])[..1024]), gzip(&tar(members))].concat()
}

fn deb(members: &[Member]) -> Vec<u8> {
    let mut builder = ar::Builder::new(Vec::new());
    for (name, bytes) in [("debian-binary", b"2.0\n".into()), ("data.tar.gz", gzip(&tar(members)))]
    {
        builder.append(&ar::Header::new(name.into(), bytes.len() as u64), &bytes[..]).unwrap();
    }
    builder.into_inner().unwrap()
}

fn rpm(members: &[Member]) -> Vec<u8> {
    let entries = members.iter().map(|member| match *member {
        File(path, bytes) => (cpio::NewcBuilder::new(path).mode(0o100644), Cursor::new(bytes)),
        Link(path, to) => (cpio::NewcBuilder::new(path).mode(0o120777), Cursor::new(to.as_bytes())),
    });
    let payload = cpio::write_cpio(entries, Vec::new()).unwrap();
    let header = b"\x8e\xad\xe8\x01\0\0\0\0\0\0\0\0\0\0\0\x03abc";
    [b"\xed\xab\xee\xdb", &[0; 92][..], header, &[0; 5], header, &gzip(&payload)].concat()
}

fn zip(members: &[Member]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    for member in members {
        match *member {
            File(path, bytes) => {
                writer.start_file(path, options).unwrap();
                writer.write_all(bytes).unwrap();
            }
            Link(path, target) => writer.add_symlink(path, target, options).unwrap(),
        }
    }
    writer.finish().unwrap().into_inner()
}

type Packer = fn(&[Member]) -> Vec<u8>;
const FORMATS: [Packer; 5] = [tar, apk, deb, rpm, zip];

/// Each page's place, and for a link its target; or else the error.
fn listing(archive: &[u8]) -> Result<Vec<String>, String> {
    let pages = archive::read(archive.len() as u64, Cursor::new(archive));
    let line = |(place, page)| match page {
        Page::File(_) => format!("{place}"),
        Page::Link(target) => format!("{place} -> {target}"),
    };
    pages.map(|pages| pages.into_iter().map(line).collect()).map_err(|error| error.to_string())
}

#[test]
fn every_format_gives_the_same_pages() {
    let wanted =
        ["man1/chai.1 -> man1/tea.1", "man1/tea.1", "man8/mate.8 -> man1/tea.1", "de/man1/tea.1"];
    for pack in FORMATS {
        assert_eq!(listing(&pack(PACKAGE)).unwrap(), wanted);
    }
}

#[test]
fn an_archive_without_a_hierarchy_gives_the_files_that_are_pages() {
    let packed = gzip(PAGE);
    let members =
        [File("t/doc/tea.1", PAGE), File("t/pot.5.gz", &packed), File("t/libt.so.1", b"\x7fELF")];
    assert_eq!(listing(&tar(&members)).unwrap(), ["man1/tea.1", "man5/pot.5.gz"]);
}

#[test]
fn no_path_or_link_leaves_the_hierarchy() {
    let members = [
        File("../../../man/man1/up.1", PAGE),
        File("/etc/man/man1/../../passwd", b"x"),
        Link("usr/share/man/man5", "/etc"),
        File("usr/share/man/man5/through.5", PAGE),
        Link("usr/share/man/man1/secret.1", "/etc/passwd"),
        Link("usr/share/man/man1/self.1", "self.1"),
    ];
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("bad.tar");
    std::fs::write(&path, tar(&members)).unwrap();
    let root = archive::unpacked(&path, Some(directory.path())).unwrap();
    let sections = std::fs::read_dir(&root).unwrap().map(|section| section.unwrap().path());
    let files =
        sections.flat_map(|section| section.read_dir().unwrap()).map(|file| file.unwrap().path());
    let mut files: Vec<_> = files.map(|file| file.canonicalize().unwrap()).collect();
    files.sort();
    assert_eq!(
        files,
        ["man1/up.1", "man5/through.5"].map(|file| root.join(file).canonicalize().unwrap())
    );
}

#[test]
fn a_size_over_the_limit_is_refused_by_its_header() {
    for (path, size, cause) in
        [("zeros", 1 << 32, "times its size"), ("man1/a.1", 17 << 20, "over 16 MiB")]
    {
        let mut header = tar::Header::new_gnu();
        header.set_path(path).unwrap();
        header.set_size(size);
        header.set_cksum();
        let refusal = listing(header.as_bytes()).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn too_many_pages_are_refused() {
    let names: Vec<_> = (0..30_002).map(|number| format!("man1/{number}.1")).collect();
    let members: Vec<_> = names.iter().map(|name| File(name, b"")).collect();
    assert!(listing(&tar(&members)).unwrap_err().contains("more than 30000 pages"));
}

#[test]
fn an_archive_that_is_cut_inside_a_page_is_refused() {
    let long = PAGE.repeat(50);
    for pack in FORMATS {
        let archive = pack(&[File("man/man1/tea.1", &long)]);
        let refusal = listing(&archive[..archive.len() * 2 / 3 - 10]).unwrap_err();
        assert!(refusal.contains("cut short"), "{refusal}");
    }
}

#[test]
fn damage_to_any_byte_gives_pages_or_an_error() {
    for pack in FORMATS {
        let archive = pack(&PACKAGE[3..5]);
        let mut refused = 0;
        for (at, byte) in
            (0..archive.len()).flat_map(|at| [0, b'/', b'9', 0xff].map(|byte| (at, byte)))
        {
            let mut damaged = archive.clone();
            damaged[at] = byte;
            refused += usize::from(listing(&damaged).is_err());
        }
        assert!(refused > 100);
    }
}
