//! The clock times and calendar times of the package `time`.

use std::time::SystemTime;

use jiff::{Span, Timestamp, civil, tz::TimeZone};

use super::{Abort, Reply, Value, convert::mismatch};

const MODULE: &str = "Data.Time";

pub(super) fn clock_time(time: SystemTime) -> Reply {
    Ok(from_seconds(Timestamp::try_from(time).map_err(out_of_range)?.as_second()))
}

pub(super) fn to_utc(clock_time: &Value) -> Reply {
    to_calendar_time(clock_time, &TimeZone::UTC)
}

pub(super) fn to_calendar_time(clock_time: &Value, zone: &TimeZone) -> Reply {
    let [seconds] = fields(clock_time)?;
    let instant = Timestamp::from_second(seconds).map_err(out_of_range)?;
    let offset = zone.to_offset(instant);
    let time = offset.to_datetime(instant);
    let fields = [i64::from(time.year())]
        .into_iter()
        .chain([time.month(), time.day(), time.hour(), time.minute(), time.second()].map(i64::from))
        .chain([i64::from(offset.seconds())]);
    Ok(Value::constructor(MODULE, "CalendarTime", fields.map(Value::from).collect()))
}

/// A field may exceed its usual range: month 13 is January of the next year.
pub(super) fn to_clock_time(calendar_time: &Value) -> Reply {
    let [year, month, day, hour, minute, second, offset] = fields(calendar_time)?;
    let steps = [
        Span::new().try_years(year),
        Span::new().try_months(month.saturating_sub(1)),
        Span::new().try_days(day.saturating_sub(1)),
        Span::new().try_hours(hour),
        Span::new().try_minutes(minute),
        Span::new().try_seconds(second.saturating_sub(offset)),
    ];
    let instant = steps
        .into_iter()
        .try_fold(civil::DateTime::ZERO, |time, step| time.checked_add(step?))
        .and_then(|time| TimeZone::UTC.to_timestamp(time))
        .map_err(out_of_range)?;
    Ok(from_seconds(instant.as_second()))
}

fn from_seconds(seconds: i64) -> Value {
    Value::constructor(MODULE, "CTime", vec![seconds.into()])
}

fn fields<const N: usize>(time: &Value) -> Result<[i64; N], Abort> {
    let (_, fields) = time.to_constructor()?;
    let numbers: Vec<i64> = fields.iter().map(Value::to_small).collect::<Result<_, _>>()?;
    numbers.try_into().map_err(|_| mismatch("a time"))
}

fn out_of_range(_: jiff::Error) -> Abort {
    Abort::Raise("the time is outside the years -9999 to 9999".to_owned())
}
