//! The external actions by name, and how [`SystemWorld`] performs each.
//!
//! Those of the bundled library have names of our choice. Those of packages are named as the
//! packages declare them.

use std::{
    fs,
    io::SeekFrom,
    process, thread,
    time::{Duration, SystemTime},
};

use haldi_core::QualifiedName;
use jiff::tz::TimeZone;

use super::{
    Abort, Reply, SystemWorld, Value, calendar,
    convert::{mismatch, reply},
    files::Mode,
    handles::{HandleId, STDIN, STDOUT},
    input::Input,
    system,
};

/// The number of arguments, and what to do with exactly that many.
type Effect = (u16, fn(&mut SystemWorld, &[Value]) -> Reply);

pub(super) fn lookup(effect: &QualifiedName) -> Option<Effect> {
    match &*effect.module {
        "Prelude" => prelude(&effect.name),
        "System.IO" => handles(&effect.name),
        "System.Environment" => environment(&effect.name),
        "System.Directory" => directory(&effect.name),
        module => others(module, &effect.name),
    }
}

fn prelude(name: &str) -> Option<Effect> {
    Some(match name {
        "putChar" => (1, |w, a| reply(w.handles.write_char(STDOUT, a[0].to_char()?))),
        "getChar" => (0, |w, _| reply(w.handles.read(STDIN, Input::read_char))),
        "getLine" => (0, |w, _| reply(w.handles.read(STDIN, Input::read_line))),
        "readFile" => (1, |w, a| w.read_file(&a[0])),
        "writeFile" => (2, |w, a| w.write_file(&a[0], Mode::Write, &a[1].to_text()?)),
        "appendFile" => (2, |w, a| w.write_file(&a[0], Mode::Append, &a[1].to_text()?)),
        _ => return None,
    })
}

fn handles(name: &str) -> Option<Effect> {
    Some(match name {
        "hPutChar" => (2, |w, a| reply(w.handles.write_char(id(a)?, a[1].to_char()?))),
        "hGetChar" => (1, |w, a| reply(w.handles.read(id(a)?, Input::read_char))),
        "hGetLine" => (1, |w, a| reply(w.handles.read(id(a)?, Input::read_line))),
        "hGetContents" => (1, |w, a| reply(w.handles.read_rest(id(a)?))),
        "hIsEOF" => (1, |w, a| reply(w.handles.read(id(a)?, Input::is_at_end))),
        "openFile" => (2, |w, a| w.open_file(&a[0], Mode::of(&a[1])?)),
        "hClose" => (1, |w, a| reply(w.handles.close(id(a)?))),
        "hFlush" => (1, |w, a| reply(w.handles.flush(id(a)?))),
        "hSeek" => (3, |w, a| reply(w.handles.seek(id(a)?, seek_position(&a[1], &a[2])?))),
        "hWaitForInputs" => (2, |w, a| wait_for_inputs(w, &a[0], &a[1])),
        "hIsReadable" => (1, |w, a| Ok(w.handles.is(id(a)?, |h| h.input.is_some()).into())),
        "hIsWritable" => (1, |w, a| Ok(w.handles.is(id(a)?, |h| h.output.is_some()).into())),
        "hIsTerminalDevice" => (1, |w, a| Ok(w.handles.is(id(a)?, |h| h.is_terminal).into())),
        _ => return None,
    })
}

fn environment(name: &str) -> Option<Effect> {
    Some(match name {
        "getArgs" => (0, |w, _| Ok(w.arguments.clone().into())),
        "getProgName" => (0, |w, _| Ok(w.program_name.clone().into())),
        "getEnv" => (1, |w, a| Ok(w.variable(&a[0].to_text()?).into())),
        "setEnv" => (2, |w, a| reply(w.set_variable(&a[0].to_text()?, Some(&a[1].to_text()?)))),
        "unsetEnv" => (1, |w, a| reply(w.set_variable(&a[0].to_text()?, None))),
        "getHostname" => (0, |_, _| system::host_name()),
        _ => return None,
    })
}

fn directory(name: &str) -> Option<Effect> {
    Some(match name {
        "prim_doesFileExist" => (1, |w, a| Ok(w.resolve(&a[0])?.is_file().into())),
        "prim_doesDirectoryExist" => (1, |w, a| Ok(w.resolve(&a[0])?.is_dir().into())),
        "prim_fileSize" => (1, |w, a| w.file_size(&a[0])),
        "prim_getModificationTime" => (1, |w, a| w.modification_time(&a[0])),
        "getCurrentDirectory" => (0, |w, _| w.current_directory()),
        "prim_setCurrentDirectory" => (1, |w, a| w.change_directory(&a[0])),
        "prim_getDirectoryContents" => (1, |w, a| w.directory_contents(&a[0])),
        "prim_createDirectory" => (1, |w, a| reply(w.on_path("create", &a[0], fs::create_dir))),
        "prim_removeDirectory" => (1, |w, a| reply(w.on_path("remove", &a[0], fs::remove_dir))),
        "prim_removeFile" => (1, |w, a| reply(w.on_path("remove", &a[0], fs::remove_file))),
        "prim_renameFile" | "prim_renameDirectory" => (2, |w, a| w.rename(&a[0], &a[1])),
        _ => return None,
    })
}

fn others(module: &str, name: &str) -> Option<Effect> {
    Some(match (module, name) {
        ("System.CPUTime", "getCPUTime") => (0, |_, _| system::processor_time()),
        ("System.CPUTime", "getElapsedTime") => (0, |w, _| Ok(w.elapsed_time())),
        ("Curry.Compiler.Distribution", "getInstallDir") => (0, |_, _| system::install_directory()),

        ("Data.Time", "getClockTime") => (0, |_, _| calendar::clock_time(SystemTime::now())),
        ("Data.Time", "prim_toCalendarTime") => {
            (1, |_, a| calendar::to_calendar_time(&a[0], &TimeZone::system()))
        }

        ("System.Process", "getPID") => (0, |_, _| Ok(i64::from(process::id()).into())),
        ("System.Process", "prim_system") => (1, |w, a| w.run_command(&a[0].to_text()?)),
        ("System.Process", "prim_sleep") => (1, |w, a| sleep(w, a[0].to_small()?)),
        ("System.Process", "prim_exitWith") => (1, |w, a| exit(w, a[0].to_small()?)),

        ("System.IOExts", "prim_execCmd") => (1, |w, a| w.start_command(&a[0].to_text()?)),
        ("System.IOExts", "prim_connectToCmd") => {
            (1, |w, a| w.connect_to_command(&a[0].to_text()?))
        }
        _ => return None,
    })
}

/// The handle that is the first argument.
fn id(arguments: &[Value]) -> Result<HandleId, Abort> {
    arguments[0].to_small()
}

fn seek_position(mode: &Value, offset: &Value) -> Result<SeekFrom, Abort> {
    match mode.to_constructor()?.0 {
        "AbsoluteSeek" => offset.to_small().map(SeekFrom::Start),
        "RelativeSeek" => offset.to_small().map(SeekFrom::Current),
        "SeekFromEnd" => offset.to_small().map(SeekFrom::End),
        _ => Err(mismatch("a SeekMode")),
    }
}

fn wait_for_inputs(world: &mut SystemWorld, handles: &Value, milliseconds: &Value) -> Reply {
    let ids: Vec<_> = handles.to_list()?.iter().map(Value::to_small).collect::<Result<_, _>>()?;
    let timeout = u64::try_from(milliseconds.to_int()?).ok().map(Duration::from_millis);
    Ok(world.handles.wait(&ids, timeout)?.map_or(-1, |position| position as i64).into())
}

fn sleep(world: &mut SystemWorld, seconds: i64) -> Reply {
    world.handles.flush_all();
    thread::sleep(Duration::from_secs(seconds.try_into().unwrap_or(0)));
    Ok(().into())
}

fn exit(world: &mut SystemWorld, code: i32) -> Reply {
    world.handles.flush_all();
    Err(Abort::Exit(code))
}
