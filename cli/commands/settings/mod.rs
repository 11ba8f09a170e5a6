//! Builds the typed settings that the other folders use (`Library`, `Finder`, `Renderer`) from the
//! options and the environment.

#[cfg(feature = "print")]
pub mod print;
pub mod roff;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::sync::Arc;

use rman::{Emphasis, MarkupOptions};
use rman_charset::Charset;
use rman_manpath::SearchScope;

use super::options::{Arguments, Opt, table};
use crate::edition::IS_FULL;
use crate::format::markup::{Markup, PrintDevice};
use crate::format::render::Renderer;
use crate::format::roff_settings::{charset_named, device_named};
use crate::lookup::finder::{Finder, Lookup};
use crate::lookup::library::{Library, section_list};
use crate::lookup::pattern::Syntax;
use crate::output::palette::Coloring;
use crate::output::report::{self, Failure};
use crate::output::terminal;

pub fn library(arguments: &Arguments) -> Arc<Library> {
    library_at(arguments.value(Opt::Manpath), arguments)
}

/// Like [`library`], with an explicit manpath in place of `-M`.
pub fn library_at(manpath: Option<&OsString>, arguments: &Arguments) -> Arc<Library> {
    let mut search = SearchScope::from_environment();
    search.config_file = arguments.value(Opt::ConfigFile).map(Into::into);
    if let Some(absent) = search.config_file.take_if(|file| !file.exists()) {
        report::warn(format_args!("warning: {} does not exist", absent.display()));
        search.home = None;
    }
    if let Some(systems) = arguments.text(Opt::Systems) {
        search.systems = systems;
    }
    if let Some(locale) = arguments.text(Opt::Locale).filter(|locale| !locale.is_empty()) {
        search.locales = vec![locale];
    }
    let mut library = Library::new(search);
    if let Some(manpath) = manpath {
        library.set_manpath(manpath.clone());
    }
    library.is_debugging = arguments.has(Opt::Debug);
    Arc::new(library)
}

pub fn finder(arguments: &Arguments) -> Finder {
    let syntax = arguments.last_of(&[Opt::Regex, Opt::Wildcard]);
    let full_text = arguments.has(Opt::FullText);
    let lookup = Lookup {
        sections: sections(arguments),
        extension: arguments.text(Opt::Extension),
        match_case: arguments.last_of(&[Opt::MatchCase, Opt::IgnoreCase]) == Some(Opt::MatchCase),
        all: arguments.has(Opt::All) || syntax.is_some() || full_text,
        syntax: syntax.map(|opt| if opt == Opt::Regex { Syntax::Regex } else { Syntax::Wildcard }),
        names_only: arguments.has(Opt::NamesOnly),
        full_text,
        installed_only: arguments.has(Opt::Where) || arguments.has(Opt::WhereCat),
        local_files: arguments.has(Opt::Local),
        no_subpages: arguments.has(Opt::NoSubpages),
        keeps_stubs: arguments.has(Opt::Where) || arguments.has(Opt::Recode),
        from_help: None,
    };
    Finder::new(library(arguments), lookup)
}

/// The sections that `-S` lists.
pub fn sections(arguments: &Arguments) -> Option<Vec<String>> {
    arguments.text(Opt::Sections).map(|list| section_list(&list))
}

/// The renderer for the device that the options ask for.
pub fn renderer(arguments: &Arguments, library: &Arc<Library>) -> Result<Renderer, Failure> {
    renderer_for(groff_device(arguments), arguments, library)
}

/// The renderer for a named output device, or for the user's terminal if `device` is `None`.
pub fn renderer_for(
    device: Option<String>,
    arguments: &Arguments,
    library: &Arc<Library>,
) -> Result<Renderer, Failure> {
    let is_printed = IS_FULL && device.as_deref().and_then(PrintDevice::named).is_some();
    let uses_tree = |name: &str| is_printed || Markup::named(name).is_some();
    let device = device
        .map(|name| device_named(if uses_tree(&name) { "utf8" } else { &name }))
        .transpose()?;
    // `MANROFFOPT` holds options for the formatter that man-db would run: groff if a device is
    // named, and otherwise nroff.
    let known = if device.is_some() { table::GROFF } else { table::NROFF };
    let mut roff = roff::settings(&Arguments::from_variable(known, "MANROFFOPT")?, is_printed)?;
    roff::add_options_of_man(&mut roff, arguments);
    let charset = match (device, arguments.text(Opt::Encoding)) {
        (Some((_, charset)), _) => charset,
        (None, Some(name)) => charset_named(&name)?,
        (None, None) => terminal::charset(),
    };
    // With `-E`, format for that character set's device. This also rules out cat pages, which are
    // in UTF-8 and would look worse after conversion.
    if arguments.has(Opt::Encoding) && charset != Charset::UTF8 {
        roff.change(|options| options.device(terminal::device_for(charset)));
    }
    let coloring = Coloring::parse(arguments.text(Opt::Color).as_deref())?;
    roff.driver.is_colorless |= !coloring.allows_colors();
    let shows_emphasis = device.is_some()
        || coloring.colors_output()
        || terminal::variable("MAN_KEEP_FORMATTING").is_some()
        || (io::stdout().is_terminal() && !terminal::is_dumb());
    let width = columns(arguments, Opt::Width)?;
    let max_width = width.or(columns(arguments, Opt::MaxWidth)?);
    let preprocessors = arguments.text(Opt::Preprocessors);
    Ok(Renderer {
        library: Arc::clone(library),
        charset,
        emphasis: if shows_emphasis { roff.driver.emphasis() } else { Emphasis::Plain },
        width: width.or_else(|| {
            device.is_none().then(|| terminal::width().min(max_width.unwrap_or(u32::MAX)))
        }),
        max_width,
        coloring,
        seven_bit: arguments.has(Opt::SevenBit) && device.is_none(),
        preprocessors: preprocessors.or_else(|| terminal::variable("MANROFFSEQ")),
        roff,
    })
}

/// The value of `--width` or `--max-width`.
pub fn columns(arguments: &Arguments, opt: Opt) -> Result<Option<u32>, Failure> {
    let Some(given) = arguments.options.iter().rfind(|given| given.flag.opt == opt) else {
        return Ok(None);
    };
    let (name, text) = (given.name, given.value.to_string_lossy());
    let wrong = || Failure::usage(format_args!("{name} needs a number, not '{text}'"));
    text.parse().ok().filter(|&width| width > 0).ok_or_else(wrong).map(Some)
}

/// The output device that man's options select, by groff's name for it, such as `utf8` or `ps`.
pub fn groff_device(arguments: &Arguments) -> Option<String> {
    let rivals = [Opt::Html, Opt::Preview, Opt::Device, Opt::Troff, Opt::Intermediate];
    match arguments.last_of(&rivals)? {
        Opt::Html => Some("html".into()),
        Opt::Preview => Some("X75".into()),
        _ => arguments.text(Opt::Device).filter(|name| !name.is_empty()).or(Some("ps".into())),
    }
}

/// The markup format (HTML, Markdown or JSON) that `-T` or `-H` asks for, if any.
pub fn markup(arguments: &Arguments) -> Option<Markup> {
    Markup::named(&groff_device(arguments)?)
}

/// The format for paper (PDF or PostScript) that `-T` or `-t` asks for, if any.
pub fn print_device(arguments: &Arguments) -> Option<PrintDevice> {
    PrintDevice::named(&groff_device(arguments)?)
}

/// Whether `-Tjson` was given. Any other markup format is a usage error, which names `job`.
pub fn wants_json(arguments: &Arguments, job: &str) -> Result<bool, Failure> {
    match markup(arguments) {
        None => Ok(false),
        Some(Markup::Json) => Ok(true),
        Some(_) => Err(Failure::usage(format_args!("{job} writes text, or JSON with -Tjson"))),
    }
}

/// What `--fragment` and `--link` ask for.
pub fn markup_options(arguments: &Arguments) -> MarkupOptions {
    let options = MarkupOptions::new().fragment(arguments.has(Opt::Fragment));
    match arguments.text(Opt::Link) {
        Some(template) if template.is_empty() => options.links(|_, _| None),
        Some(template) => options.link_template(&template),
        None => options,
    }
}
