//! The configuration of systems without man-db: macOS, the BSDs and those with mandoc.

use std::fs;
use std::path::{Path, PathBuf};

use super::ManpathConfig;
use crate::Contents;

impl ManpathConfig {
    /// Reads the configuration files that exist below a system's root directory. Unknown directives
    /// are ignored.
    pub(super) fn add_other_systems(&mut self, root: &Path) {
        let file = |name: &str| vec![root.join(name)];
        let lists = [file("etc/manpaths"), files_in(&root.join("etc/manpaths.d"))].concat();
        for text in lists.iter().map(|path| read(path)) {
            self.mandatory.extend(
                text.lines().map(str::trim).filter(|line| line.starts_with('/')).map(PathBuf::from),
            );
        }
        let settings = [file("etc/man.conf"), files_in(&root.join("usr/local/etc/man.d"))].concat();
        for text in settings.iter().map(|path| read(path)) {
            text.lines().for_each(|line| self.add_man_conf_line(line.trim()));
        }
    }

    fn add_man_conf_line(&mut self, line: &str) {
        let Some((name, value)) = line.split_once([' ', '\t']) else { return };
        let mut words = value.split_ascii_whitespace();
        match name {
            // mandoc writes this in lower case, and FreeBSD and macOS in capitals.
            "manpath" | "MANPATH" => self.mandatory.push(value.trim().into()),
            "MANPATH_MAP" => self.program_maps.extend(
                words
                    .next()
                    .zip(words.next())
                    .map(|(programs, root)| (programs.into(), root.into())),
            ),
            "MANSECT" if self.sections.is_empty() => {
                self.sections.extend(value.trim().split(':').map(String::from))
            }
            // This directive is NetBSD's.
            "_default" => self.mandatory.extend(words.flat_map(expand_braces).map(PathBuf::from)),
            _ => {}
        }
    }
}

fn read(path: &Path) -> String {
    let bytes = Contents::read_regular(path).map(|file| file.bytes).unwrap_or_default();
    rman_charset::decode(&bytes, None, None).unwrap_or_default().into_owned()
}

fn files_in(directory: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    files.sort();
    files
}

/// Expands one pair of braces: `/usr/{share,pkg}/man` gives two paths.
fn expand_braces(pattern: &str) -> Vec<String> {
    let parts =
        pattern.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)));
    match parts {
        Some((before, (choices, after))) => {
            choices.split(',').map(|choice| format!("{before}{choice}{after}")).collect()
        }
        None => vec![pattern.into()],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn config(files: &[(&str, &str)]) -> ManpathConfig {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let mut config = ManpathConfig::default();
        config.add_other_systems(root.path());
        config
    }

    #[test]
    fn macos_lists_its_roots_in_a_file_and_a_directory() {
        let files = [
            ("etc/manpaths", "/a\n\n/b\n"),
            ("etc/manpaths.d/40-x", "/d"),
            ("etc/manpaths.d/10-x", "/c\n"),
        ];
        assert_eq!(config(&files).mandatory, ["/a", "/b", "/c", "/d"].map(Path::new));
    }

    #[test]
    fn mandoc_has_manpath_lines_among_others() {
        assert_eq!(
            config(&[("etc/man.conf", "output width 78\nmanpath /a\n# manpath /b\n")]).mandatory,
            [Path::new("/a")]
        );
    }

    #[test]
    fn freebsd_s_ports_add_files_of_their_own() {
        let config = config(&[
            ("etc/man.conf", "MANSECT 1:8\nMANPATH_MAP /bin /m\n"),
            ("usr/local/etc/man.d/x.conf", "MANPATH\t/x\n"),
        ]);
        assert_eq!(
            (config.mandatory, config.sections),
            (vec!["/x".into()], vec!["1".into(), "8".into()])
        );
        assert_eq!(config.program_maps, [("/bin".into(), "/m".into())]);
    }

    #[test]
    fn netbsd_s_default_has_braces() {
        let config =
            config(&[("etc/man.conf", "_subdir cat1 man1\n_default /usr/{share,pkg}/man/\n")]);
        assert_eq!(config.mandatory, ["/usr/share/man", "/usr/pkg/man"].map(Path::new));
    }
}
