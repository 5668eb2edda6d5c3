//! Host functions called by name, as the machine calls them.

use std::{
    collections::VecDeque,
    io::{self, ErrorKind, Read, Write},
    sync::{Arc, Mutex},
};

use expect_test::{Expect, expect};
use itertools::Itertools;
use tempfile::TempDir;

use super::*;

#[derive(Clone, Default)]
struct Captured(Arc<Mutex<Vec<u8>>>);

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Input that arrives in pieces, and would block after each.
struct Typed(VecDeque<&'static [u8]>);

impl Read for Typed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.front_mut() {
            None => Ok(0),
            Some([]) => self.0.pop_front().map_or(Ok(0), |_| Err(ErrorKind::WouldBlock.into())),
            Some(piece) => piece.read(buffer),
        }
    }
}

fn argument(word: &str) -> Value {
    if let Some(character) = literals::parse_char(word) {
        return character.into();
    }
    if let Some(inner) = word.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        return inner.split(',').map(argument).collect_vec().into();
    }
    if let Some(term) = word.strip_prefix('@') {
        let mut parts = term.split(',');
        return Value::constructor("M", parts.next().unwrap(), parts.map(argument).collect());
    }
    (word.parse().map(Value::Int).ok())
        .or_else(|| word.parse().map(Value::Float).ok())
        .unwrap_or_else(|| word.strip_prefix('=').unwrap_or(word).to_owned().into())
}

fn render(value: &Value) -> String {
    let all = |values: &[Value], separator| values.iter().map(render).join(separator);
    match value {
        Value::Bool(truth) => truth.to_string(),
        Value::Int(number) => number.to_string(),
        Value::Float(number) => format!("{number:?}"),
        Value::Char(character) => format!("{character:?}"),
        Value::String(text) => format!("{text:?}"),
        Value::List(elements) => format!("[{}]", all(elements, ",")),
        Value::Tuple(components) => format!("({})", all(components, ",")),
        Value::Constructor(name, fields) => format!("{} {}", name.name, all(fields, " ")),
    }
}

/// Each line is a function and its arguments, separated by ` | `. `@C,1` is a constructor with a
/// field, `=1` a string. The replies follow `->`, and anything printed comes last.
#[track_caller]
fn check_with(stdin: impl Read + Send + 'static, script: Expect) {
    let directory = TempDir::new().unwrap();
    let printed = Captured::default();
    let console = Console::redirected(stdin, printed.clone(), printed.clone());
    let mut world = SystemWorld::new(console, "Main".into(), vec!["-v".into()])
        .in_directory(directory.path().into());
    let mut actual = String::new();
    for line in script.data().lines().map(str::trim).filter(|line| line.contains(" ->")) {
        let call = line.split(" ->").next().unwrap();
        let mut words = call.split(" | ");
        let (module, name) = words.next().unwrap().rsplit_once('.').unwrap();
        let name = QualifiedName { module: module.into(), name: name.into() };
        let arguments = words.map(argument).collect_vec();
        let reply = match lookup(&name) {
            Some(HostFunction::Pure { run, .. }) => run(&arguments),
            _ => world.perform(&name, &arguments),
        };
        let reply = reply.map_or_else(|abort| format!("{abort:?}"), |value| render(&value));
        actual += &format!("{call} -> {}\n", reply.trim_end());
    }
    let printed = String::from_utf8(printed.0.lock().unwrap().clone()).unwrap();
    if !printed.is_empty() {
        actual += &format!("printed {printed:?}\n");
    }
    script.assert_eq(&actual);
}

#[track_caller]
fn check(script: Expect) {
    check_with(io::empty(), script);
}

#[test]
fn floats_are_shown_with_the_fewest_digits() {
    check(expect![[r#"
        Prelude.showFloat | 0.0001 -> "0.0001"
        Prelude.showFloat | 0.00001 -> "1.0e-5"
        Prelude.showFloat | -1.5e-7 -> "-1.5e-7"
        Prelude.showFloat | 1e14 -> "100000000000000.0"
        Prelude.showFloat | 1e15 -> "1.0e+15"
        Prelude.showFloat | 1234567890123456.5 -> "1234567890123456.5"
        Prelude.showFloat | -0.0 -> "-0.0"
        Prelude.showFloat | -inf -> "-Infinity"
    "#]]);
}

#[test]
fn a_function_without_a_real_result_raises_an_error() {
    check(expect![[r#"
        Prelude.floatSqrt | 2.0 -> 1.4142135623730951
        Prelude.floatSqrt | -1.0 -> Raise("sqrt (-1.0) is undefined")
        Prelude.floatLog | 0.0 -> Raise("log 0.0 is beyond the range of Float")
        Prelude.floatPower | -2.0 | 3.0 -> -8.0
        Prelude.floatPower | -2.0 | 0.5 -> Raise("(-2.0) ** 0.5 is undefined")
        Prelude.floatRound | -2.5 -> -3
        Prelude.floatTruncate | -1.7 -> -1
        Prelude.floatTruncate | 1e20 -> 100000000000000000000
        Prelude.floatRound | NaN -> Raise("NaN cannot be rounded")
    "#]]);
}

#[test]
fn literals_are_parsed_whole_or_not_at_all() {
    check(expect![[r#"
        Prelude.parseStringLiteral | "\65\x42\o103\^A\SOH\SO\&H\DEL\   \!" -> Just "ABC\u{1}\u{1}\u{e}H\u{7f}!"
        Prelude.parseStringLiteral | "\q" -> Nothing
        Prelude.parseStringLiteral | "\1114112" -> Nothing
        Prelude.parseStringLiteral | "a"b" -> Nothing
        Prelude.parseStringLiteral | " -> Nothing
        Prelude.parseCharLiteral | ='\'' -> Just '\''
        Prelude.parseCharLiteral | ='ab' -> Nothing
        Prelude.parseNatural | =007 -> Just 7
        Prelude.parseNatural | =1_0 -> Nothing
        Prelude.parseNatural | = -> Nothing
        Prelude.parseFloat | =1.5E+3 -> Just 1500.0
        Prelude.parseFloat | =inf -> Nothing
    "#]]);
}

#[test]
fn what_is_shown_reads_back() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let end = *random.choice(&['9', '\u{FF}', char::MAX]).unwrap();
        let text: String = (0..random.usize(..8)).map(|_| random.char(..=end)).collect();
        assert_eq!(literals::parse_string(&literals::show_string(&text)), Some(text));
        let character = random.char(..=end);
        assert_eq!(literals::parse_char(&literals::show_char(character)), Some(character));
        let number = f64::from_bits(random.u64(..f64::MAX.to_bits()));
        assert_eq!(literals::parse_float(&literals::show_float(number)), Some(number));
    }
}

#[test]
fn an_argument_of_the_wrong_type_is_an_error() {
    check(expect![[r#"
        Prelude.showInt | text -> Raise("an external function expected an Int as its argument")
        Prelude.readFile | 1 -> Raise("an external function expected a String as its argument")
        Prelude.readFile -> Raise("the external action Prelude.readFile is not available")
        System.IO.hClose | 99999999999999999999 -> Raise("99999999999999999999 is out of range")
        Data.Time.prim_toUTCTime | @CTime -> Raise("an external function expected a time as its argument")
        Elsewhere.launch -> Raise("the external action Elsewhere.launch is not available")
    "#]]);
}

#[test]
fn calendar_times() {
    check(expect![[r#"
        Data.Time.prim_toUTCTime | @CTime,951827696 -> CalendarTime 2000 2 29 12 34 56 0
        Data.Time.prim_toUTCTime | @CTime,-1 -> CalendarTime 1969 12 31 23 59 59 0
        Data.Time.prim_toUTCTime | @CTime,999999999999 -> Raise("the time is outside the years -9999 to 9999")
        Data.Time.prim_toClockTime | @CalendarTime,2000,2,29,12,34,56,0 -> CTime 951827696
        Data.Time.prim_toClockTime | @CalendarTime,1970,1,1,1,0,0,3600 -> CTime 0
        Data.Time.prim_toClockTime | @CalendarTime,1969,13,2,0,0,0,0 -> CTime 86400
    "#]]);
}

#[test]
fn input_is_utf8_or_else_latin1() {
    check_with(
        &b"\xC3\xA9\xE9x\nlast"[..],
        expect![[r#"
            Prelude.getChar -> 'é'
            Prelude.getChar -> 'é'
            Prelude.getLine -> "x"
            System.IO.hIsEOF | 0 -> false
            Prelude.getLine -> "last"
            System.IO.hIsEOF | 0 -> true
            Prelude.getLine -> Raise("cannot read from standard input: the input has ended")
        "#]],
    );
}

#[test]
fn a_read_that_would_block_loses_nothing() {
    check_with(
        Typed([&b"ab"[..], b"c\n\xC3", b"\xA9rest"].into()),
        expect![[r#"
            Prelude.getLine -> Postponed
            Prelude.getLine -> "abc"
            Prelude.getChar -> Postponed
            Prelude.getChar -> 'é'
            System.IO.hGetContents | 0 -> Postponed
            System.IO.hGetContents | 0 -> "rest"
        "#]],
    );
}

#[test]
fn files_through_handles() {
    check(expect![[r#"
        System.IO.openFile | f | @WriteMode -> 3
        System.IO.hPutChar | 3 | 'é' -> ()
        System.IO.hGetChar | 3 -> Raise("cannot read from `f`: it is not open for reading")
        System.IO.hClose | 3 -> ()
        System.IO.hClose | 3 -> ()
        System.IO.hPutChar | 3 | 'x' -> Raise("the handle is closed")
        Prelude.appendFile | f | abc -> ()
        System.IO.openFile | f | @ReadMode -> 4
        System.IO.hIsWritable | 4 -> false
        System.IO.hGetChar | 4 -> 'é'
        System.IO.hIsEOF | 4 -> false
        System.IO.hSeek | 4 | @RelativeSeek | 1 -> ()
        System.IO.hGetChar | 4 -> 'b'
        System.IO.hSeek | 4 | @SeekFromEnd | -3 -> ()
        System.IO.hGetContents | 4 -> "abc"
        System.IO.hIsReadable | 4 -> false
        System.IO.hSeek | 1 | @AbsoluteSeek | 0 -> Raise("cannot seek in standard output: it is not a file")
        System.IO.openFile | missing | @ReadMode -> Raise("cannot open `missing`: it does not exist")
    "#]]);
}

#[test]
fn directories() {
    check(expect![[r#"
        System.Directory.prim_createDirectory | d -> ()
        System.Directory.prim_createDirectory | d -> Raise("cannot create `d`: it exists already")
        System.Directory.prim_setCurrentDirectory | d -> ()
        Prelude.writeFile | b | text -> ()
        System.Directory.prim_setCurrentDirectory | b -> Raise("cannot enter `b`: it is not a directory")
        System.Directory.prim_setCurrentDirectory | .. -> ()
        System.Directory.prim_renameFile | d/b | d/a -> ()
        System.Directory.prim_getDirectoryContents | d -> [".","..","a"]
        System.Directory.prim_fileSize | d/a -> 4
        System.Directory.prim_doesFileExist | d -> false
        System.Directory.prim_doesDirectoryExist | d -> true
        System.Directory.prim_doesDirectoryExist | = -> false
        Prelude.readFile | d -> Raise("cannot read `d`: it is a directory")
        System.Directory.prim_removeDirectory | d -> Raise("cannot remove `d`: it is not empty")
        System.Directory.prim_removeFile | d/a -> ()
        System.Directory.prim_removeDirectory | d -> ()
    "#]]);
}

#[test]
fn the_environment_is_the_programs_own() {
    check(expect![[r#"
        System.Environment.getArgs -> ["-v"]
        System.Environment.getProgName -> "Main"
        System.Environment.setEnv | HALDI_OWN | yes -> ()
        System.Environment.getEnv | HALDI_OWN -> "yes"
        System.Environment.unsetEnv | PATH -> ()
        System.Environment.getEnv | PATH -> ""
        System.Environment.setEnv | a=b | c -> Raise("\"a=b\" cannot name an environment variable")
    "#]]);
    assert_eq!(std::env::var_os("HALDI_OWN"), None);
}

#[cfg(unix)]
#[test]
fn commands_run_in_the_programs_world() {
    check(expect![[r#"
        System.Environment.setEnv | GREETING | hello -> ()
        Prelude.writeFile | f | there -> ()
        System.Process.prim_system | echo $GREETING; cat f; exit 3 -> 3
        System.IOExts.prim_execCmd | read x; echo "<$x>"; echo oops >&2 -> (3,4,5)
        System.IO.hWaitForInputs | [4,5] | 0 -> -1
        System.IO.hPutChar | 3 | 'a' -> ()
        System.IO.hClose | 3 -> ()
        System.IO.hWaitForInputs | [4] | -1 -> 0
        System.IO.hGetContents | 4 -> "<a>\n"
        System.IO.hGetContents | 5 -> "oops\n"
        System.IOExts.prim_connectToCmd | cat -> 6
        System.IO.hPutChar | 6 | 'b' -> ()
        System.IO.hGetChar | 6 -> 'b'
        System.Process.prim_exitWith | 2 -> Exit(2)
        printed "hello\nthere"
    "#]]);
}
