//! The trace of a robot. It has the container of any trace, but a brick cannot be replayed, so it
//! holds all that the brick has told.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::Path,
};

use serde::{Deserialize, Serialize};

use crate::{OpenError, Setup, Trace, chunks, file::create};

/// How the first chunk starts.
const MARK: &[u8] = br#"{"robot":"#;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RobotSetup {
    pub robot: Setup,
    pub build_id: u32,
    /// The program's time in milliseconds, from which the stream counts on.
    pub start: u64,
}

#[derive(Debug)]
pub struct RobotTrace {
    pub setup: RobotSetup,
    /// As the executor has sent it.
    pub stream: Vec<u8>,
}

pub(crate) fn is_robot_setup(chunk: &[u8]) -> bool {
    chunk.starts_with(MARK)
}

impl RobotTrace {
    /// `None` for any other file, even another kind of trace.
    pub fn open(path: &Path) -> Result<Option<RobotTrace>, OpenError> {
        if !fs::metadata(path).is_ok_and(|it| it.is_file()) || !Trace::is_at(path) {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        File::open(path)?.read_to_end(&mut bytes)?;
        let mut chunks = chunks::decode(&bytes)?.into_iter();
        let Some((offset, first)) = chunks.next().filter(|it| is_robot_setup(&it.1)) else {
            return Ok(None);
        };
        let setup = serde_json::from_slice(&first).ok();
        let setup = setup.filter(|it: &RobotSetup| it.robot.is_closed());
        let stream = chunks.flat_map(|(_, content)| content).collect();
        Ok(Some(RobotTrace { setup: setup.ok_or(OpenError::Damaged(offset))?, stream }))
    }
}

pub struct RobotRecorder(File);

impl RobotRecorder {
    /// Replaces an earlier trace, but no other file.
    pub fn create(path: &Path, setup: &RobotSetup) -> io::Result<RobotRecorder> {
        let mut recorder = RobotRecorder(create(path)?);
        recorder.0.write_all(&chunks::preamble())?;
        recorder.append(&serde_json::to_vec(setup)?)?;
        Ok(recorder)
    }

    pub fn append(&mut self, stream: &[u8]) -> io::Result<()> {
        self.0.write_all(&chunks::encode(stream))
    }
}
