//! Going through the members of each kind of archive.

use std::collections::HashMap;
use std::io::{self, BufRead, ErrorKind, Read, Seek};

use rman_manpath::decompressed;

use super::limits::{Allowance, refusal};
use super::members::Members;

/// The longest target of a symbolic link, in formats that store it as the member's contents.
const LONGEST_LINK: u64 = 4096;
const FILE_TYPE_BITS: u32 = 0o170000;
const REGULAR_FILE: u32 = 0o100000;
const SYMBOLIC_LINK: u32 = 0o120000;

pub(super) fn read(size: u64, mut archive: impl BufRead + Seek) -> io::Result<Members> {
    let (allowance, members) = (&Allowance::for_archive(size), &mut Members::default());
    let (format, result) = match archive.fill_buf()? {
        [b'!', b'<', b'a', b'r', b'c', b'h', b'>', ..] => ("deb", deb(archive, allowance, members)),
        [0xed, 0xab, 0xee, 0xdb, ..] => ("rpm", rpm(archive, allowance, members)),
        [b'P', b'K', 3 | 5, 4 | 6, ..] => ("zip", zip(archive, allowance, members)),
        [b'A', b'D', b'B', b'.' | b'd' | b'c', ..] => {
            return Err(refusal("rman reads version 2 of the apk format, and this is version 3"));
        }
        _ => ("tar", tar(archive, allowance, members)),
    };
    // The crates' own messages may quote the archive's bytes.
    let damage = |message| Err(io::Error::new(ErrorKind::InvalidData, message));
    match result {
        Ok(()) => Ok(std::mem::take(members)),
        Err(error) if error.kind() == ErrorKind::Unsupported || error.raw_os_error().is_some() => {
            Err(error)
        }
        Err(_) if format == "tar" && members.count() == 0 => {
            damage("not a directory, a .deb, an .rpm, a zip file or a tar archive".into())
        }
        Err(_) => damage(format!("the {format} archive is damaged or cut short")),
    }
}

/// A `.deb` is an ar archive, whose member `data.tar` holds the package's files.
fn deb(stream: impl Read, allowance: &Allowance, members: &mut Members) -> io::Result<()> {
    let mut archive = ar::Archive::new(stream);
    while let Some(entry) = archive.next_entry().transpose()? {
        if entry.header().identifier().starts_with(b"data.tar") {
            return tar(io::BufReader::new(entry), allowance, members);
        }
    }
    Err(ErrorKind::UnexpectedEof.into())
}

/// Alpine's and Arch's packages are tar archives too.
fn tar(stream: impl BufRead, allowance: &Allowance, members: &mut Members) -> io::Result<()> {
    let mut archive = tar::Archive::new(allowance.limit(decompressed(stream)?));
    // An `.apk` is several archives in a row.
    archive.set_ignore_zeros(true);
    for entry in archive.entries()? {
        let mut entry = entry?;
        allowance.admit(entry.size())?;
        let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let target =
            String::from_utf8_lossy(&entry.link_name_bytes().unwrap_or_default()).into_owned();
        match entry.header().entry_type() {
            tar::EntryType::Regular => members.add_file(&path, entry.size(), &mut entry)?,
            tar::EntryType::Symlink => members.add_link(&path, &target)?,
            tar::EntryType::Link => members.add_link(&path, &format!("/{target}"))?,
            _ => members.add_other()?,
        }
    }
    Ok(())
}

/// An `.rpm` has a lead of 96 bytes and two headers, and then a compressed cpio archive.
fn rpm(mut stream: impl BufRead, allowance: &Allowance, members: &mut Members) -> io::Result<()> {
    skip(&mut stream, 96)?;
    for alignment in [8, 1] {
        let mut start = [[0; 4]; 4];
        stream.read_exact(start.as_flattened_mut())?;
        let [_, _, tags, bytes] = start.map(|word| u64::from(u32::from_be_bytes(word)));
        skip(&mut stream, (16 * tags + bytes).next_multiple_of(alignment))?;
    }
    let mut payload = io::BufReader::new(allowance.limit(decompressed(stream)?));
    if payload.fill_buf()?.starts_with(b"07070X") {
        return Err(refusal("rman cannot read the payload of this version of the rpm format"));
    }
    cpio(payload, allowance, members)
}

fn cpio(mut stream: impl Read, allowance: &Allowance, members: &mut Members) -> io::Result<()> {
    // Of several names of one file, only the last has the contents.
    let mut earlier_names: HashMap<u32, Vec<String>> = HashMap::new();
    loop {
        let mut member = cpio::NewcReader::new(&mut stream)?;
        let entry = member.entry().clone();
        let (path, size) = (entry.name(), u64::from(entry.file_size()));
        if entry.is_trailer() {
            return Ok(());
        }
        allowance.admit(size)?;
        match entry.mode() & FILE_TYPE_BITS {
            REGULAR_FILE if size == 0 && entry.nlink() > 1 => {
                members.add_other()?;
                let is_page = Members::wants(path);
                earlier_names.entry(entry.ino()).or_default().extend(is_page.then(|| path.into()));
            }
            REGULAR_FILE => {
                members.add_file(path, size, &mut member)?;
                for name in earlier_names.remove(&entry.ino()).unwrap_or_default() {
                    members.add_link(&name, &format!("/{path}"))?;
                }
            }
            SYMBOLIC_LINK => members.add_link(path, &link_target(&mut member)?)?,
            _ => members.add_other()?,
        }
        member.finish()?;
    }
}

fn zip(stream: impl Read + Seek, allowance: &Allowance, members: &mut Members) -> io::Result<()> {
    let mut archive = zip::ZipArchive::new(stream)?;
    for index in 0..archive.len() {
        let path = archive.by_index_raw(index)?.name_raw().to_vec();
        let path = String::from_utf8_lossy(&path);
        if !Members::wants(&path) {
            members.add_other()?;
            continue;
        }
        let member = archive.by_index(index).map_err(|error| match error {
            zip::result::ZipError::Io(error) => error,
            _ => refusal("a page in it is encrypted, or compressed with other than deflate"),
        })?;
        let (size, is_link) = (member.size(), member.is_symlink());
        allowance.admit(size)?;
        match is_link {
            true => members.add_link(&path, &link_target(member)?)?,
            false => members.add_file(&path, size, allowance.limit(member))?,
        }
    }
    Ok(())
}

fn link_target(member: impl Read) -> io::Result<String> {
    let mut target = Vec::new();
    member.take(LONGEST_LINK).read_to_end(&mut target)?;
    Ok(String::from_utf8_lossy(&target).into_owned())
}

fn skip(stream: impl Read, count: u64) -> io::Result<()> {
    let skipped = io::copy(&mut stream.take(count), &mut io::sink())?;
    if skipped == count { Ok(()) } else { Err(ErrorKind::UnexpectedEof.into()) }
}
