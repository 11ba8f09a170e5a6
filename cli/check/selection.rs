//! Which findings are shown, and which fail the run.

use rman::{Finding, Level};
use rman_lint::Rule;

use crate::output::report::Failure;

const LEVELS: [Level; 3] = [Level::Error, Level::Warning, Level::Style];

pub struct Selection {
    /// The rules and levels that `--disable` names.
    disabled: Vec<String>,
    /// The lowest level of finding that fails the run (`--fail-on`).
    failing_level: Level,
    is_pedantic: bool,
}

impl Default for Selection {
    fn default() -> Self {
        Self { disabled: Vec::new(), failing_level: Level::Warning, is_pedantic: false }
    }
}

impl Selection {
    pub fn new(
        disabled: Vec<String>,
        failing_level: Option<String>,
        is_pedantic: bool,
    ) -> Result<Self, Failure> {
        let known = || Rule::ALL.iter().map(|rule| rule.name()).chain(LEVELS.map(Level::name));
        if let Some(unknown) = disabled.iter().find(|name| known().all(|known| known != *name)) {
            let nearest = known().find(|known| strsim::jaro_winkler(known, unknown) > 0.9);
            let hint = nearest.map_or("--rules lists them".into(), |nearest| {
                format!("the nearest is '{nearest}'")
            });
            return Err(Failure::usage(format_args!("there is no rule '{unknown}'; {hint}")));
        }
        let level = failing_level.unwrap_or_else(|| Level::Warning.name().into());
        let failing_level =
            LEVELS.into_iter().find(|known| known.name() == level).ok_or_else(|| {
                Failure::usage(format_args!(
                    "--fail-on needs error, warning or style, not '{level}'"
                ))
            })?;
        Ok(Self {
            disabled,
            failing_level,
            is_pedantic: is_pedantic || failing_level == Level::Style,
        })
    }

    pub fn wants(&self, rule: &str, level: Level) -> bool {
        !self.disabled.iter().any(|name| name == rule || name == level.name())
    }

    pub fn shows(&self, finding: &Finding) -> bool {
        (self.is_pedantic || !finding.is_pedantic()) && self.wants(finding.rule, finding.level)
    }

    pub fn fails(&self, finding: &Finding) -> bool {
        finding.level >= self.failing_level
    }
}
