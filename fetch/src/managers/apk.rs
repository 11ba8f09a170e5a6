//! Alpine, which keeps the pages of `NAME` in a package `NAME-doc`. rman only names that package.

use std::fs;
use std::path::Path;

const DATABASE: &str = "/lib/apk/db/installed";

pub(crate) fn is_present() -> bool {
    Path::new(DATABASE).is_file()
}

/// The command that installs the pages of a program.
pub(crate) fn install_command(program: &Path) -> Option<String> {
    let database = fs::read_to_string(DATABASE).ok()?;
    // BusyBox's commands are links that no package lists.
    let origin = origin_of(&database, program)
        .or_else(|| origin_of(&database, &program.canonicalize().ok()?))?;
    Some(format!("apk add {origin}-doc"))
}

/// The source package of a file. In the database `P:` starts a package, `o:` names its source,
/// `F:` is a directory, and `R:` a file in that.
fn origin_of<'d>(database: &'d str, file: &Path) -> Option<&'d str> {
    let (mut origin, mut directory) = (None, Path::new("/").to_owned());
    for line in database.lines() {
        match line.split_once(':') {
            Some(("P" | "o", name)) => origin = Some(name),
            Some(("F", name)) => directory = Path::new("/").join(name),
            Some(("R", name)) if directory.join(name) == file => return origin,
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_leads_to_the_source_package_that_lists_it() {
        let database = "P:tea\nF:bin\nR:tea\n\nP:kettle-utils\no:kettle\nF:usr/bin\nR:boil\n";
        let origins = ["/bin/tea", "/usr/bin/boil", "/bin/boil"]
            .map(|file| origin_of(database, Path::new(file)));
        assert_eq!(origins, [Some("tea"), Some("kettle"), None]);
    }
}
