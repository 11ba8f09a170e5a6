//! The calendar date of a timestamp.

/// A moment in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Date {
    pub(crate) year: i32,
    /// From 1 for January.
    pub(crate) month: i32,
    pub(crate) day: i32,
    /// From 0 for Sunday.
    pub(crate) weekday: i32,
    /// Since midnight.
    pub(crate) seconds: i32,
}

impl Date {
    /// Moments before 1970 and after 9999 are taken for the nearest one between.
    pub(crate) fn from_timestamp(timestamp: i64) -> Self {
        let timestamp = timestamp.clamp(0, 253_402_300_799);
        let (mut days, seconds) = ((timestamp / 86_400) as i32, (timestamp % 86_400) as i32);
        let weekday = (days + 4) % 7;
        let (mut year, mut month) = (1970, 1);
        while days >= month_length(year, month) {
            days -= month_length(year, month);
            (year, month) = if month == 12 { (year + 1, 1) } else { (year, month + 1) };
        }
        Self { year, month, day: days + 1, weekday, seconds }
    }
}

fn month_length(year: i32, month: i32) -> i32 {
    match month {
        2 => 28 + i32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timestamp_gives_its_day() {
        let date = Date::from_timestamp(1_700_000_000);
        assert_eq!(date, Date { year: 2023, month: 11, day: 14, weekday: 2, seconds: 80_000 });
    }
}
