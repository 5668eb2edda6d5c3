//! What can be seen of a simulated brick, and what can be done to it by hand.

use std::{fmt, str::FromStr};

use haldi_rcx::Ending;
use itertools::Itertools;

use super::script::Reading;
use crate::{
    image::{OUT_PORTS, direction_name},
    lnp::Packet,
};

/// Times are the program's, in milliseconds. Ports and slots count from 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Notice {
    Received(Packet),
    Sent(Packet),
    Loaded {
        slot: u8,
        bytes: usize,
    },
    /// A slot was run that does not hold the simulator's own program.
    Foreign {
        slot: u8,
    },
    Started,
    Display(String),
    Sensor {
        time: u32,
        reading: Reading,
    },
    Direction {
        time: u32,
        port: u8,
        direction: i16,
    },
    Speed {
        time: u32,
        port: u8,
        speed: i16,
    },
    /// `None` after a crash.
    Ended(Option<Ending>),
}

/// Readings and commands are written as `Control.Embedded` writes them on the machine.
impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let motor = |port: &u8| OUT_PORTS[usize::from(*port) % OUT_PORTS.len()];
        match self {
            Notice::Received(packet) => write!(f, "> {:02X}", packet.frame().iter().format(" ")),
            Notice::Sent(packet) => write!(f, "< {:02X}", packet.frame().iter().format(" ")),
            Notice::Loaded { slot, bytes } => write!(f, "slot {} has {bytes} bytes", slot + 1),
            Notice::Foreign { slot } => write!(
                f,
                "slot {} is not run: it is no `--debug` build of the simulator's own program",
                slot + 1
            ),
            Notice::Started => write!(f, "the program starts"),
            Notice::Display(text) => write!(f, "the display shows `{text}`"),
            Notice::Sensor { time, reading } => {
                write!(f, "{time:6} ms  In_{} {}", reading.port + 1, reading.value)
            }
            Notice::Direction { time, port, direction } => {
                write!(f, "{time:6} ms  MotorDir {} {}", motor(port), direction_name(*direction))
            }
            Notice::Speed { time, port, speed } => {
                write!(f, "{time:6} ms  MotorSpeed {} {speed}", motor(port))
            }
            Notice::Ended(Some(ending)) => write!(f, "end: {}", ending.description()),
            Notice::Ended(None) => write!(f, "end: the program has crashed"),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Control {
    /// The key that starts and stops the program.
    Run,
    /// The key that lets a held program go on without a debugger.
    View,
    Sense(Reading),
    /// Puts something between the tower and the brick, or takes it away.
    Block(bool),
    Quit,
}

impl FromStr for Control {
    type Err = String;

    fn from_str(line: &str) -> Result<Control, String> {
        match line.split_whitespace().collect_vec()[..] {
            ["run"] => Ok(Control::Run),
            ["view"] => Ok(Control::View),
            ["block"] => Ok(Control::Block(true)),
            ["unblock"] => Ok(Control::Block(false)),
            ["quit"] => Ok(Control::Quit),
            [port, value] => Reading::parse(port, value).map(Control::Sense),
            _ => Err("expected a reading such as `In_2 55`, or `run`, `view`, `block`, `unblock` \
                      or `quit`"
                .to_owned()),
        }
    }
}
