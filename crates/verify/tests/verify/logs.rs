//! Logs as they are written, well or badly.

use expect_test::expect;
use haldi_verify::{Log, LogError};

use crate::run::{verdict, watching};

fn check(formula: &str, log: impl AsRef<[u8]>) -> Result<bool, LogError> {
    let mut monitors = watching(formula);
    Log::new("log", 1000).check(log.as_ref(), &mut monitors)?;
    Ok(verdict(&monitors).unwrap())
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let log = "{\"é\": true}\n{\"b\": true}\n";
    let marked = format!("\u{feff}{log}");
    let variants: [Vec<u8>; _] = [
        log.into(),
        log.trim_end().into(),
        log.replace('\n', "\r\n").into(),
        format!("\n{}", log.replace('\n', " \n\t\r\n\n")).into(),
        log.replace('{', "\u{feff}{").into(),
        log.replace('é', "\\u00e9").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for variant in variants {
        assert!(check("é & X (b & !X true)", &variant).unwrap(), "{variant:?}");
    }
}

#[test]
fn fields_are_propositions() {
    let line = r#"{"a": true, "b": false, "c": null, "n": 2.0, "s": "x", "db": {"up": true},
                   "at": [1, "y"], "all": [[1], [2]], "f(3)": true}"#;
    let formula =
        r#"a & !b & !c & !n & n(2) & s("x") & db.up & at(1, "y") & all(1) & all(2) & f(3)"#;
    assert!(check(formula, line.replace('\n', "")).unwrap());
}

#[test]
fn a_log_has_two_ends() {
    let one_step = r#"{"a": true}"#;
    for (formula, expected) in
        [("X true", false), ("Y true", false), ("a U b", false), ("a W b", true)]
    {
        assert_eq!(check(formula, one_step).unwrap(), expected, "{formula}");
    }
    assert!(check("G a", "").unwrap());
    assert!(!check("F a", "").unwrap());
}

#[test]
fn a_bad_line_is_reported_by_number() {
    let deep = format!("{{\"a\": {}", "[".repeat(500));
    let long = format!("{{\"a\": \"{}\"}}", "x".repeat(1000));
    let lines: [&[u8]; _] = [
        b"[1]",
        b"{\"a\": true",
        b"{\"\xc3\xa9\": True}",
        b"{} {}",
        b"{}\r{}\r",
        b"{\"a\": NaN}",
        b"{\"\xe9\": true}",
        deep.as_bytes(),
        long.as_bytes(),
    ];
    let error =
        |line: &[u8]| format!("{}\n", check("a", [b"{}\r\n\n", line].concat()).unwrap_err());
    expect![[r#"
        line 3: expected a JSON object, such as {"ready": true}
        line 3: the object is not closed; each must be on one line
        line 3: invalid JSON in column 7: expected value
        line 3: invalid JSON in column 4: trailing characters
        line 3: lines end in a lone CR; save the log with LF or CRLF
        line 3: invalid JSON in column 7: JSON has no NaN or Infinity; write null or a string
        line 3: the line is not UTF-8 text
        line 3: invalid JSON in column 133: recursion limit exceeded
        line 3 is too long
    "#]]
    .assert_eq(&lines.map(error).concat());
}
