//! The host functions that have no effect.

use haldi_core::QualifiedName;
use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::{Abort, HostFunction, Reply, Value, calendar, convert::reply, handles, literals};

pub(super) fn lookup(name: &QualifiedName) -> Option<HostFunction> {
    let (arity, run): (u16, fn(&[Value]) -> Reply) = match (&*name.module, &*name.name) {
        ("Prelude", name) => match name {
            "showInt" => (1, |a| Ok(a[0].to_int()?.to_string().into())),
            "showFloat" => (1, |a| Ok(literals::show_float(a[0].to_float()?).into())),
            "showCharLiteral" => (1, |a| Ok(literals::show_char(a[0].to_char()?).into())),
            "showStringLiteral" => (1, |a| Ok(literals::show_string(&a[0].to_text()?).into())),
            "parseNatural" => (1, |a| Ok(literals::parse_natural(&a[0].to_text()?).into())),
            "parseFloat" => (1, |a| Ok(literals::parse_float(&a[0].to_text()?).into())),
            "parseCharLiteral" => (1, |a| Ok(literals::parse_char(&a[0].to_text()?).into())),
            "parseStringLiteral" => (1, |a| Ok(literals::parse_string(&a[0].to_text()?).into())),

            "floatTruncate" => (1, |a| whole(a[0].to_float()?.trunc())),
            "floatRound" => (1, |a| whole(a[0].to_float()?.round())),
            "floatPower" => (2, |a| power(a[0].to_float()?, a[1].to_float()?)),
            "floatExp" => (1, |a| real("exp", f64::exp, a)),
            "floatLog" => (1, |a| real("log", f64::ln, a)),
            "floatSqrt" => (1, |a| real("sqrt", f64::sqrt, a)),
            "floatSin" => (1, |a| real("sin", f64::sin, a)),
            "floatCos" => (1, |a| real("cos", f64::cos, a)),
            "floatTan" => (1, |a| real("tan", f64::tan, a)),
            "floatAsin" => (1, |a| real("asin", f64::asin, a)),
            "floatAcos" => (1, |a| real("acos", f64::acos, a)),
            "floatAtan" => (1, |a| real("atan", f64::atan, a)),
            "floatSinh" => (1, |a| real("sinh", f64::sinh, a)),
            "floatCosh" => (1, |a| real("cosh", f64::cosh, a)),
            "floatTanh" => (1, |a| real("tanh", f64::tanh, a)),
            "floatAsinh" => (1, |a| real("asinh", f64::asinh, a)),
            "floatAcosh" => (1, |a| real("acosh", f64::acosh, a)),
            "floatAtanh" => (1, |a| real("atanh", f64::atanh, a)),
            _ => return None,
        },

        ("System.IO", "stdin") => (0, |_| Ok(handles::STDIN.into())),
        ("System.IO", "stdout") => (0, |_| Ok(handles::STDOUT.into())),
        ("System.IO", "stderr") => (0, |_| Ok(handles::STDERR.into())),
        ("System.IO", "handleNumber") => (1, |a| reply(a[0].to_int().cloned())),
        ("System.Environment", "isWindows") => (0, |_| Ok(cfg!(windows).into())),

        ("Curry.Compiler.Distribution", "curryRuntimeMajorVersion") => {
            (0, |_| version(env!("CARGO_PKG_VERSION_MAJOR")))
        }
        ("Curry.Compiler.Distribution", "curryRuntimeMinorVersion") => {
            (0, |_| version(env!("CARGO_PKG_VERSION_MINOR")))
        }

        ("Data.Time", "prim_toUTCTime") => (1, |a| calendar::to_utc(&a[0])),
        ("Data.Time", "prim_toClockTime") => (1, |a| calendar::to_clock_time(&a[0])),
        _ => return None,
    };
    Some(HostFunction::Pure { arity, run })
}

fn version(part: &str) -> Reply {
    reply(literals::parse_natural(part).ok_or(Abort::Fail))
}

fn whole(number: f64) -> Reply {
    let problem = || Abort::Raise(format!("{} cannot be rounded", literals::show_float(number)));
    reply(BigInt::from_f64(number).ok_or_else(problem))
}

fn real(name: &str, function: fn(f64) -> f64, arguments: &[Value]) -> Reply {
    let argument = arguments[0].to_float()?;
    finite(function(argument), || format!("{name} {}", operand(argument)))
}

/// By way of the logarithm where there is one, to agree with PAKCS in the last digit.
fn power(base: f64, exponent: f64) -> Reply {
    let result = if base > 0.0 { (base.ln() * exponent).exp() } else { base.powf(exponent) };
    finite(result, || format!("{} ** {}", operand(base), operand(exponent)))
}

fn finite(result: f64, call: impl FnOnce() -> String) -> Reply {
    match result {
        _ if result.is_finite() => Ok(result.into()),
        _ if result.is_nan() => Err(Abort::Raise(format!("{} is undefined", call()))),
        _ => Err(Abort::Raise(format!("{} is beyond the range of Float", call()))),
    }
}

fn operand(number: f64) -> String {
    let shown = literals::show_float(number);
    if number < 0.0 { format!("({shown})") } else { shown }
}
